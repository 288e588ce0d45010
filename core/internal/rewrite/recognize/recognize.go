// Package recognize finds a target's compound operators in a formula that does not spell their meanings.
//
// An e-graph matches by spelling, and has too little room to reach each multiple, reciprocal and
// regrouping of a meaning. So this package goes by values. It guesses an operator's operands from the
// arguments of a formula's functions, and evaluates the meaning on them at a few points. Then it asks
// whether some of the factors or terms of a part are linear in that value or its reciprocal, up to
// powers of the operands. What holds at those points is only proposed: measurement decides.
package recognize

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

const (
	// A part with more nodes is not looked at as a whole. The longest meanings in use have about 25.
	maxPart = 64
	// To list the operands that one operator may have at one piece takes as long as to try so many lists of them.
	listingGuesses = 40
	// So many matches of one operator at one part are proposed, as equally short ones differ in accuracy.
	matchesPerPart = 2
	// maxForms bounds the forms with one match each, and maxReplaced the matches in one form.
	maxForms, maxReplaced = 32, 16
	// A function that the target lacks is taken to be written out in so many operations.
	writtenOutLength = 30
)

// Recognizer serves one search.
type Recognizer struct {
	algebra
	g         *dag.Graph
	format    ieee.Format
	operators []*operator
}

// New prepares the operators that serve a format.
func New(g *dag.Graph, f ieee.Format) *Recognizer {
	r := &Recognizer{algebra: newAlgebra(g, f), g: g, format: f}
	r.operators = r.compoundOperators()
	return r
}

// Formula is what to look in.
type Formula struct {
	Real   *expr.Expr // Of the graph's Reals.
	Vars   int
	Ranges *dag.Ranges
	// Guesses bounds the lists of operands that are tried. Each takes a few microseconds.
	Guesses int
	// Agree reports whether the target gives the same results for two formulas.
	Agree func(a, b *expr.Expr) bool
}

// A finder is the work on one Formula. While it works, a variable past the formula's own
// stands for each call that has been found, so that algebra leaves the call whole.
type finder struct {
	*Recognizer
	Formula
	hidden    []*expr.Expr // What those variables stand for.
	benches   map[rescaling]*bench
	relations map[pairing][]relation
	matches   map[*expr.Expr][]match
}

// A match is another way to write a part, with one call.
type match struct {
	part, form *expr.Expr
	call       *expr.Expr
	operator   *operator
	saves      [measures]float64
}

// What a match may save.
const (
	length = iota
	cost
	measures
)

// Forms returns formulas that seem to equal the given one, and have calls of the target's operators.
func (r *Recognizer) Forms(in Formula) (forms []*expr.Expr) {
	if len(r.operators) == 0 {
		return nil
	}
	f := &finder{
		Recognizer: r, Formula: in,
		benches: map[rescaling]*bench{}, relations: map[pairing][]relation{}, matches: map[*expr.Expr][]match{},
	}
	all := f.within(in.Real, length)
	if len(all) == 0 {
		return nil
	}
	for _, m := range all[:min(len(all), maxForms)] {
		forms = append(forms, f.reveal(f.replace(in.Real, m.part, f.guarded(m)), nil))
	}
	for by := range measures {
		left := maxReplaced
		everywhere := func(e *expr.Expr) *expr.Expr {
			for ; left > 0; left-- {
				best := f.within(e, by)
				if len(best) == 0 || best[0].saves[by] <= 0 {
					break
				}
				e = f.replace(e, best[0].part, f.guarded(best[0]))
			}
			return e
		}
		if e := everywhere(in.Real); e != in.Real {
			forms = append(forms, f.reveal(e, everywhere))
		}
	}
	return forms
}

// within lists the matches at all parts of e, first those that save the most by one measure.
func (f *finder) within(e *expr.Expr, by int) (all []match) {
	for _, part := range expr.Postorder(e) {
		found, ok := f.matches[part]
		if !ok {
			found = f.at(part)
			f.matches[part] = found
		}
		all = append(all, found...)
	}
	slices.SortStableFunc(all, func(a, b match) int { return cmp.Compare(b.saves[by], a.saves[by]) })
	return all
}

// at lists the matches at one part that may be of use.
func (f *finder) at(part *expr.Expr) (all []match) {
	if !part.Op.Numeric() || !f.reals.Varies(part) || f.Guesses <= 0 || len(expr.Postorder(part)) > maxPart {
		return nil
	}
	var pieces []piece
	kins, before := kinsOf(f.callsIn(part)), f.weigh(part)
	// A sum may cancel, so that one operation more may buy accuracy.
	slack := 0.0
	if isSum(part) {
		slack = 1
	}
	for _, op := range f.operators {
		if op.kins&^kins != 0 {
			continue
		}
		if pieces == nil {
			pieces = f.pieces(part)
		}
		var found []match
		for _, p := range pieces {
			for _, r := range f.relate(op, p.formula) {
				m := match{part: part, form: p.whole(r.form), call: r.call, operator: op}
				for by, after := range f.weigh(m.form) {
					m.saves[by] = before[by] - after
				}
				if (m.saves[length] >= -slack || m.saves[cost] > 0) && !slices.ContainsFunc(found, func(o match) bool { return o.form == m.form }) {
					found = append(found, m)
				}
			}
		}
		slices.SortStableFunc(found, func(a, b match) int { return cmp.Compare(b.saves[length], a.saves[length]) })
		all = append(all, found[:min(len(found), matchesPerPart)]...)
	}
	return all
}

// weigh estimates a formula's length and cost on the target.
func (f *finder) weigh(e *expr.Expr) (weights [measures]float64) {
	costOf := func(op expr.Op) (float64, bool) {
		i, ok := f.g.Plain(op, f.format)
		if !ok {
			return 0, false
		}
		return f.g.Target.Operators[i].Cost, true
	}
	step, _ := costOf(expr.Mul)
	seen := map[*expr.Expr]bool{}
	var visit func(e *expr.Expr)
	visit = func(e *expr.Expr) {
		if e.Op == expr.Var && e.Index >= f.Vars {
			e = f.hidden[e.Index-f.Vars]
		}
		if seen[e] || len(e.Args) == 0 || e.Op != expr.Call && !f.reals.Varies(e) {
			return
		}
		seen[e] = true
		steps := 1.0
		price, has := costOf(e.Op)
		switch {
		case e.Op == expr.Call:
			price = f.operators[slices.IndexFunc(f.operators, func(op *operator) bool { return op.Name == e.Name })].Cost
		case !has && e.Op.Library() && (e.Op != expr.Pow || e.Args[1].Op != expr.Num):
			steps, price = writtenOutLength, writtenOutLength*step
		case !has:
			price = step
		}
		weights[length], weights[cost] = weights[length]+steps, weights[cost]+price
		for _, a := range e.Args {
			visit(a)
		}
	}
	visit(e)
	return weights
}

// hide returns a new variable that stands for e.
func (f *finder) hide(e *expr.Expr) *expr.Expr {
	f.hidden = append(f.hidden, e)
	return f.reals.Variable(f.Vars + len(f.hidden) - 1)
}

// reveal undoes hide. The operands of each call first go through improve, if that is not nil.
func (f *finder) reveal(e *expr.Expr, improve func(*expr.Expr) *expr.Expr) *expr.Expr {
	return expr.Rewrite(e, func(e *expr.Expr) *expr.Expr {
		if e.Op != expr.Var || e.Index < f.Vars {
			return e
		}
		e = f.hidden[e.Index-f.Vars]
		if e.Op == expr.Call && improve != nil {
			call := *e
			call.Args = nil
			for _, a := range e.Args {
				call.Args = append(call.Args, improve(a))
			}
			e = &call
		}
		return f.reveal(e, improve)
	})
}

// replace puts one formula in place of another, wherever e has that.
func (f *finder) replace(e, old, with *expr.Expr) *expr.Expr {
	return f.reals.Of(expr.Rewrite(e, func(e *expr.Expr) *expr.Expr {
		if e == old {
			return with
		}
		return e
	}))
}

// guarded is a match's form behind the tests that it needs: of the operator's domain, and for each
// zero of an operand at which the form has no value and the part has one.
func (f *finder) guarded(m match) *expr.Expr {
	form, call := m.form, f.hidden[m.call.Index-f.Vars]
	rangeOf := func(e *expr.Expr) (lo, hi float64) {
		in := f.Ranges.Of(f.reals.Of(f.reveal(e, nil)))
		return in.Lo, in.Hi
	}
	zero := f.reals.Number(new(big.Rat))
	var tested []*expr.Expr
	for _, operand := range call.Args {
		for _, factor := range f.product(operand).factors {
			if lo, hi := rangeOf(factor.base); factor.power < 0 || lo > 0 || hi < 0 || slices.Contains(tested, factor.base) {
				continue
			}
			tested = append(tested, factor.base)
			there := *call
			there.Args = nil
			for _, a := range call.Args {
				there.Args = append(there.Args, f.replace(a, factor.base, zero))
			}
			want := f.replace(m.part, factor.base, zero)
			got := f.reveal(f.replace(f.replace(m.form, factor.base, zero), m.call, f.hide(&there)), nil)
			// An operator may well have a value where its meaning has none, as a sinc does at 0.
			if !f.defined(got) && f.defined(f.reveal(want, nil)) && !f.Agree(got, f.reveal(want, nil)) {
				form = f.reals.New(expr.If, f.reals.New(expr.Equal, factor.base, zero), want, form)
			}
		}
	}
	if m.operator.Domain != nil {
		test := f.reals.Of(expr.Substitute(m.operator.Domain, call.Args))
		if holds, _ := rangeOf(test); holds != 1 {
			form = f.reals.New(expr.If, test, form, m.part)
		}
	}
	if form != m.form {
		return f.hide(form) // Or the part in its last arm would be matched again.
	}
	return form
}
