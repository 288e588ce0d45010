//go:build !direct

package grammar

import (
	c "github.com/tree-sitter/tree-sitter-c/bindings/go"
	cpp "github.com/tree-sitter/tree-sitter-cpp/bindings/go"
	java "github.com/tree-sitter/tree-sitter-java/bindings/go"
	python "github.com/tree-sitter/tree-sitter-python/bindings/go"
	rust "github.com/tree-sitter/tree-sitter-rust/bindings/go"
	typescript "github.com/tree-sitter/tree-sitter-typescript/bindings/go"
)

// The grammars.
var (
	PlainC     = c.Language()
	Cpp        = cpp.Language()
	Java       = java.Language()
	Python     = python.Language()
	Rust       = rust.Language()
	TypeScript = typescript.LanguageTypescript()
)
