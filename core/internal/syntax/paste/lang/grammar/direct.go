//go:build direct

package grammar

/*
#cgo CFLAGS: -std=c11
const void *tree_sitter_c(void), *tree_sitter_cpp(void), *tree_sitter_java(void);
const void *tree_sitter_python(void), *tree_sitter_rust(void), *tree_sitter_typescript(void);
*/
import "C"

// The grammars.
var (
	PlainC     = C.tree_sitter_c()
	Cpp        = C.tree_sitter_cpp()
	Java       = C.tree_sitter_java()
	Python     = C.tree_sitter_python()
	Rust       = C.tree_sitter_rust()
	TypeScript = C.tree_sitter_typescript()
)
