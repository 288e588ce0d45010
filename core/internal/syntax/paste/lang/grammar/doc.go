// Package grammar gives tree-sitter's grammars, as the pointers that its parser takes.
//
// They come from their modules' own bindings. Those have a whole grammar in the preamble of a Go file, which cgo
// compiles five times. With the build tag direct, the files that scripts/grammars.sh writes compile each once.
package grammar
