package dag

import (
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/target"
)

// Written is a formula as its author wrote it, with each operator in the format
// that the reader gave it, and as the target's tool chain would run it. If the target
// cannot express it, the result is None, and missing is the first part that it lacks.
func (g *Graph) Written(body *expr.Expr, result ieee.Format) (id ID, missing *expr.Expr) {
	if body.Op == expr.Array {
		results := make([]ID, len(body.Args))
		for i, e := range body.Args {
			if results[i], missing = g.Written(e, result); missing != nil {
				return None, missing
			}
		}
		return g.Tuple(results...), nil
	}
	done := g.WrittenParts(body)
	for _, e := range expr.Postorder(body) {
		if done[e] == None {
			return None, e
		}
	}
	if id = g.fold(g.Convert(done[body], result)); id == None {
		return None, body
	}
	return id, nil
}

// WrittenParts is each part of a formula as it was written, or None. An Array is no part.
func (g *Graph) WrittenParts(body *expr.Expr) map[*expr.Expr]ID {
	done := map[*expr.Expr]ID{}
	for _, e := range expr.Postorder(body) {
		args := make([]ID, len(e.Args))
		for i, a := range e.Args {
			args[i] = done[a]
		}
		done[e] = g.WrittenOn(e, args)
	}
	return done
}

// WrittenOn is one operator as it was written, on some operands.
func (g *Graph) WrittenOn(e *expr.Expr, args []ID) ID {
	id := g.fold(g.spelt(e, args))
	if id != None {
		g.noteComparisons(e.Op, id, args)
	}
	return id
}

func (g *Graph) spelt(e *expr.Expr, args []ID) ID {
	switch {
	case slices.Contains(args, None) || e.Op == expr.Array:
		return None
	case e.Op == expr.Var:
		return g.Var(e.Index)
	case e.Op == expr.Call:
		return g.named(e.Name, e.Format, g.withEntries(e, args))
	case e.Op == expr.If:
		return g.If(args[0], args[1], args[2], false)
	case e.Op.Boolean():
		return g.Test(e.Op, args...)
	case e.Op == expr.Cast:
		return g.Convert(args[0], e.Format)
	case len(args) == 0:
		return g.Constant(e, e.Format)
	}
	if id := g.named(e.Op.String(), e.Format, args); id != None {
		return id
	}
	if e.Op == expr.Neg { // Any way to negate gives the same result.
		return g.Do(e.Op, e.Format, args...)
	}
	if op, ok := g.Plain(e.Op, e.Format); ok {
		return g.Call(op, args...)
	}
	if e.Op.SpecialFunction() { // Its author called a library, which does about what the fallback does.
		return g.Lower(e.Op.Applied(), e.Format, args...)
	}
	return None
}

// named calls the operator of a name that suits the formats best: one that loses
// nothing of its operands and result, and then the narrowest.
func (g *Graph) named(name string, result ieee.Format, args []ID) ID {
	formats := make([]ieee.Format, len(args), len(args)+1)
	for i, a := range args {
		formats[i] = g.Format(a)
	}
	formats = append(formats, result)
	best, least := None, 0
	for i, op := range g.Target.Operators {
		if op.Name != name || len(op.Args) != len(args) {
			continue
		}
		if d := mismatch(op, formats); best == None || d < least {
			if id := g.Convert(g.Call(i, args...), result); id != None {
				best, least = id, d
			}
		}
	}
	return best
}

func mismatch(op *target.Operator, want []ieee.Format) (d int) {
	for i, f := range op.Formats() {
		switch {
		case f == want[i]:
		case f.Contains(want[i]):
			d += max(f.Width()-want[i].Width(), 1) // Two formats may have the same values.
		default:
			d += 1000 + want[i].Width() - f.Width()
		}
	}
	if op.Wide() && !slices.ContainsFunc(want, ieee.Format.Wide) {
		d += 100
	}
	return d
}
