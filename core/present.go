package core

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/infix"
	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/emit"
)

// derived matches what a formula's other functions add to its symbol.
var derived = regexp.MustCompile(`_(input|(v|alt|part)\d+)$`)

// Distinguish renames the functions of formulas whose names would clash, so
// that all their code fits in one file. Call it before compiling them.
func Distinguish(formulas []*Formula) {
	first := map[string]*Formula{}
	for _, f := range formulas {
		if first[f.symbolKey()] == nil {
			first[f.symbolKey()] = f
		}
	}
	copies := map[string]int{}
	for _, f := range formulas {
		base, key := f.symbol, f.symbolKey()
		if first[key] == f && !derivedFrom(first, key) {
			continue
		}
		for first[f.symbolKey()] != nil {
			copies[key]++
			f.symbol = base + "_" + strconv.Itoa(copies[key]+1)
		}
		first[f.symbolKey()] = f
	}
}

// symbolKey is equal for symbols that the target's language cannot tell apart.
func (f *Formula) symbolKey() string {
	if f.ignoresCase {
		return strings.ToLower(f.symbol)
	}
	return f.symbol
}

// derivedFrom reports whether one of these formulas may have a function called symbol
// besides its recommended one.
func derivedFrom(formulas map[string]*Formula, symbol string) bool {
	for derived.MatchString(symbol) {
		if symbol = derived.ReplaceAllString(symbol, ""); formulas[symbol] != nil {
			return true
		}
	}
	return false
}

// Comment returns text as lines of comment in the target's language. Whatever
// the text holds, it stays a comment.
func (t *Target) Comment(text string) string { return emit.Comment(t.session.Target(), text) }

// Infix rewrites FPCore from a Result in the notation of calculators, for
// people to read. Other text comes back as it is.
func Infix(fpcore string) string {
	d, err := sexp.ReadOne(&diag.File{Text: fpcore})
	if err != nil {
		return fpcore
	}
	return infix.Write(d)
}
