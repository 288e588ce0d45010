package recognize

import (
	"math/big"
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/target"
)

// A kin is a set of families of functions. Those of one family are related by plain algebra, if their arguments are.
type kin uint8

const (
	exponential kin = 1 << iota
	logarithmic
	circular
	inverseCircular
	errorFunction
	gamma
	root
	rational // A divisor or a size.

	transcendental = root - 1
)

var families = map[expr.Op]kin{
	expr.Exp: exponential, expr.Expm1: exponential, expr.Sinh: exponential, expr.Cosh: exponential, expr.Tanh: exponential,
	expr.Log: logarithmic, expr.Log2: logarithmic, expr.Log10: logarithmic,
	expr.Asinh: logarithmic, expr.Acosh: logarithmic, expr.Atanh: logarithmic,
	expr.Sin: circular, expr.Cos: circular, expr.Tan: circular,
	expr.Asin: inverseCircular, expr.Acos: inverseCircular, expr.Atan: inverseCircular,
	expr.Erf: errorFunction, expr.Erfc: errorFunction, expr.Tgamma: gamma, expr.Lgamma: gamma,
	expr.Sqrt: root, expr.Cbrt: root, expr.Fabs: rational,
}

// A call is a function in a formula, with its argument as the first of its family would take it.
type call struct {
	kin kin
	arg *expr.Expr
}

func kinsOf(calls []call) (kins kin) {
	for _, c := range calls {
		kins |= c.kin
	}
	return kins
}

// callsIn lists the calls whose arguments vary, the innermost first.
func (r *Recognizer) callsIn(formula *expr.Expr) (calls []call) {
	add := func(k kin, arg *expr.Expr) {
		if c := (call{k, r.reals.Of(arg)}); r.reals.Varies(c.arg) && !slices.Contains(calls, c) {
			calls = append(calls, c)
		}
	}
	var visit func(e *expr.Expr)
	visit = func(e *expr.Expr) {
		switch definition := e.Op.Formulas().Definition; {
		case families[e.Op] != 0:
			add(families[e.Op], e.Args[0])
		case e.Op == expr.Div:
			add(rational, e.Args[1])
		case e.Op == expr.Atan2:
			add(inverseCircular, r.reals.New(expr.Div, e.Args...))
		case e.Op == expr.Pow && r.reals.Varies(e.Args[1]):
			add(logarithmic, e.Args[0])
			add(exponential, r.reals.New(expr.Mul, e.Args[1], r.reals.New(expr.Log, e.Args[0])))
		case e.Op == expr.Pow && e.Args[1].Op == expr.Num && e.Args[1].Value.IsInt():
			add(rational, e.Args[0])
		case e.Op == expr.Pow:
			add(root, e.Args[0])
		case e.Op.Library() && definition != nil:
			for _, inner := range expr.Postorder(definition) {
				if len(inner.Args) > 0 {
					visit(r.reals.Of(expr.Substitute(inner, e.Args)))
				}
			}
		}
	}
	for _, e := range expr.Postorder(formula) {
		visit(e)
	}
	return calls
}

// An operator is one of the target's that means more than one function.
type operator struct {
	*target.Operator
	meaning *expr.Expr
	steps   []step
	kins    kin // What a formula must have to be related to it.

	// These are found when they are first needed, and are in its own variables.
	handles     []handle
	multipliers []*expr.Expr // What its value may be multiplied by,
	addends     []*expr.Expr // and what may be added to that.
}

// A handle is where a meaning gives one operand v to a function, as scale·v^power + offset, or the same in |v|.
type handle struct {
	kin             kin
	operand, power  int
	scale, offset   *big.Rat // The offset is nil for 0.
	amongOtherTerms bool
}

// compoundOperators picks one operator of each name, in the format itself if there is one.
func (r *Recognizer) compoundOperators() (all []*operator) {
	for i, op := range r.g.Target.Operators {
		meaning := r.g.Meanings[i]
		if !meaning.Op.Entry().Convention {
			meaning = expr.Defined(meaning)
		}
		if _, standard := op.Standard(); standard || !r.g.Compound(i) && meaning == r.g.Meanings[i] || op.Wide() || r.g.OnlyForKernels(i) || r.g.Shadowed(i) {
			continue
		}
		o := &operator{Operator: op, meaning: r.reals.Of(meaning)}
		switch o.kins = kinsOf(r.callsIn(o.meaning)); {
		case o.kins&transcendental != 0:
			o.kins &= transcendental
		case o.kins&root == 0 && !worthFitting(o.meaning):
			continue
		default:
			o.kins &= root
		}
		// A few points cannot show where a formula that jumps equals another.
		if slices.ContainsFunc(expr.Postorder(o.meaning), func(e *expr.Expr) bool {
			return e.Op.Class() == expr.Rounding || e.Op == expr.Fmod || e.Op == expr.Remainder
		}) {
			continue
		}
		o.steps = stepsOf(o.meaning)
		if twin := slices.IndexFunc(all, func(o *operator) bool { return o.Name == op.Name }); twin < 0 {
			all = append(all, o)
		} else if op.Result == r.format {
			all[twin] = o
		}
	}
	return all
}

// worthFitting reports whether plain arithmetic is more than the e-graph's own rules bring out. They
// find a square, a reciprocal or a fused product in any disguise.
func worthFitting(meaning *expr.Expr) bool {
	operations, uses := 0, 0
	for _, e := range expr.Postorder(meaning) {
		operations += min(len(e.Args), 1)
		for _, a := range e.Args {
			if a.Op == expr.Var || a.Op == expr.Num {
				uses++
			}
		}
	}
	const fusedOperations = 3
	return meaning.Op != expr.If && (operations > fusedOperations || operations > 1 && uses > len(expr.Variables(meaning))+1 ||
		operations == fusedOperations && uses > len(expr.Variables(meaning)))
}

// study finds an operator's handles, multipliers and addends.
func (r *Recognizer) study(op *operator) {
	if op.multipliers != nil {
		return
	}
	for _, c := range r.callsIn(op.meaning) {
		terms := r.sum(c.arg)
		for _, t := range terms {
			if t = t.signed(); len(t.factors) == 1 && t.factors[0].base.Op == expr.Var {
				h := handle{kin: c.kin, operand: t.factors[0].base.Index, power: t.factors[0].power, scale: t.scale, offset: terms.offset()}
				h.amongOtherTerms = len(terms) > 2 || len(terms) == 2 && h.offset == nil
				op.handles = append(op.handles, h)
			}
		}
	}
	add := func(list *[]*expr.Expr, p product) {
		if e := r.ofProduct(product{big.NewRat(1, 1), p.factors}); !slices.Contains(*list, e) {
			*list = append(*list, e)
		}
	}
	add(&op.multipliers, whole(1))
	add(&op.addends, whole(1))
	if op.kins == 0 {
		return // Any polynomial would be a multiple of another, but for such terms.
	}
	for v := range op.Args {
		operand := r.product(r.reals.Variable(v))
		add(&op.addends, operand)
		add(&op.multipliers, operand)
		add(&op.multipliers, whole(1).times(operand, -1))
	}
	// What the meaning has beside its functions can be undone.
	dear := func(f factor) bool { return kinsOf(r.callsIn(f.base))&op.kins != 0 }
	general := op.meaning
	for general.Op == expr.If { // Its other arm is for a special case.
		general = slices.MaxFunc(general.Args[1:], func(a, b *expr.Expr) int { return len(expr.Postorder(a)) - len(expr.Postorder(b)) })
	}
	p := r.product(general)
	plain := product{p.scale, slices.DeleteFunc(slices.Clone(p.factors), dear)}
	add(&op.multipliers, plain)
	add(&op.multipliers, whole(1).times(plain, -1))
	for _, term := range r.sum(r.ofProduct(p.times(plain, -1))) {
		if !slices.ContainsFunc(term.factors, dear) && len(op.addends) < maxAddends {
			add(&op.addends, term)
		}
	}
	op.addends = op.addends[:min(len(op.addends), maxAddends)]
}
