package core

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// A wording is a formula that one operator can serve.
type wording struct {
	args      []program.Arg
	body, pre *expr.Expr
}

func ownMeaning(op *target.Operator, meaning *expr.Expr) wording {
	w := wording{body: meaning, pre: op.Domain}
	for i, name := range op.ArgNames {
		w.args = append(w.args, program.Arg{Name: name, Format: op.Args[i]})
	}
	return w
}

// positive narrows a precondition to positive arguments.
func (w wording) positive() wording {
	for v := range w.args {
		w.pre = expr.New(expr.And, w.pre, expr.New(expr.Greater, expr.Variable(v), expr.Int(0)))
	}
	return w
}

// disguises are a multiple, the reciprocal, the negation, a scaled argument and a sum with another argument.
// Where it can, each changes the meaning's last operation, so that the meaning is no part of it.
func (w wording) disguises() []wording {
	e, three := w.body, expr.Int(3) // No power of two, which would be exact.
	multiple, reciprocal, negation := expr.New(expr.Mul, three, e), expr.New(expr.Div, expr.Int(1), e), expr.New(expr.Neg, e)
	other := expr.Variable(len(w.args))
	sum := expr.New(expr.Add, other, e)
	switch a := e.Args; e.Op {
	case expr.Div:
		multiple, reciprocal = expr.New(expr.Div, expr.New(expr.Mul, three, a[0]), a[1]), expr.New(expr.Div, a[1], a[0])
		negation = expr.New(expr.Div, expr.New(expr.Neg, a[0]), a[1])
		if a[0].Op == expr.Num {
			multiple.Args[0], negation.Args[0] = expr.Rat(new(big.Rat).Mul(three.Value, a[0].Value)), expr.Rat(new(big.Rat).Neg(a[0].Value))
		}
	case expr.Mul:
		multiple = expr.New(expr.Mul, expr.New(expr.Mul, three, a[0]), a[1])
	case expr.Sub:
		negation = expr.New(expr.Sub, a[1], a[0])
		fallthrough
	case expr.Add:
		sum = expr.New(e.Op, expr.New(expr.Add, other, a[0]), a[1])
	}
	scaled := func(e *expr.Expr) *expr.Expr {
		return expr.Rewrite(e, func(e *expr.Expr) *expr.Expr {
			if e.Op == expr.Var && e.Index == 0 {
				return expr.New(expr.Mul, three, e)
			}
			return e
		})
	}
	stretched := wording{w.args, scaled(e), nil}
	if w.pre != nil {
		stretched.pre = scaled(w.pre)
	}
	extra := program.Arg{Name: "w", Format: w.args[0].Format}
	for slices.ContainsFunc(w.args, func(a program.Arg) bool { return a.Name == extra.Name }) {
		extra.Name += "w"
	}
	all := []wording{{w.args, multiple, w.pre}, {w.args, negation, w.pre}, stretched, {append(slices.Clip(w.args), extra), sum, w.pre}}
	if e.Op == expr.Div && e.Args[0].Op == expr.Num {
		return all // The reciprocal would be simpler than the meaning.
	}
	return append(all, wording{w.args, reciprocal, w.pre})
}

// text writes a formula in the wording's arguments, with no formats of its own.
func (w wording) text(e *expr.Expr) string { return fpcore.WriteExpr(w.args, new(expr.Reals).Of(e)) }

// String is the formula in infix, with what it shares written out each time.
func (w wording) String() string {
	var tree func(e *expr.Expr) *expr.Expr
	tree = func(e *expr.Expr) *expr.Expr {
		copied := &expr.Expr{Op: e.Op, Index: e.Index, Value: e.Value}
		for _, a := range e.Args {
			copied.Args = append(copied.Args, tree(a))
		}
		return copied
	}
	return Infix(fpcore.WriteExpr(w.args, tree(w.body)))
}

// source is the wording as FPCore, in the formats of an operator.
func (w wording) source(op *target.Operator) string {
	var args []string
	for _, a := range w.args {
		args = append(args, fmt.Sprintf("(! :precision %s %s)", a.Format, a.Name))
	}
	pre := "TRUE"
	if w.pre != nil {
		pre = w.text(w.pre)
	}
	return fmt.Sprintf("(FPCore (%s) :precision %s :pre %s %s)", strings.Join(args, " "), op.Result, pre, w.text(w.body))
}
