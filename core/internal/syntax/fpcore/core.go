// Package fpcore reads and writes FPCore 2.0.
//
// Reading checks a core and reduces it to a DAG of operators with fixed arity,
// so that no later stage meets a name, a scope or a rounding context.
package fpcore

import (
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
)

// Core is one checked formula, with its lets and calls inlined. In Body and
// Alts, every node that is a number has a Format; a Var has its argument's.
// With several results, Body, Spec and each of Alts is an expr.Array of as many.
type Core struct {
	Name      string // Its :name, or else its identifier; may be empty.
	Ident     string // The identifier that other cores call it by; may be empty.
	Args      []program.Arg
	Precision ieee.Format
	Body      *expr.Expr
	Pre       *expr.Expr // Nil without a :pre.
	Spec      *expr.Expr // What Body is meant to compute: its :spec, or else Body itself.
	Alts      []*expr.Expr
	Span      diag.Span
	Warnings  []string // What was passed over, such as an :alt that cannot be read.
}
