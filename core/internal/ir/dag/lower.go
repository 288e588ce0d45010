package dag

import (
	"math/big"
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// Lowering turns real formulas into programs, operator by operator. It folds
// constants, multiplies out small powers, and defines what the target lacks.
type Lowering struct {
	Graph  *Graph
	Format ieee.Format
	Leaves []ID // What each Var stands for.
	Fuse   bool // Join a product and a sum, where the target can.
	Select bool // Make conditionals eager.
	Calls  bool // Keep the calls of the target's own operators, and do not go by their meanings.

	// Part may give the program for a part of the formula, in place of the usual one.
	Part func(e *expr.Expr) (ID, bool)

	// StandIn may give an approximation for an operator that the target lacks, as
	// a formula in that operator's operands.
	StandIn func(e *expr.Expr) *expr.Expr

	done     map[*expr.Expr]ID
	varying  map[*expr.Expr]bool
	defining []expr.Op // The operators being defined, which a fallback may not use.
}

// Lower is the usual Lowering of one formula.
func (g *Graph) Lower(e *expr.Expr, f ieee.Format, leaves ...ID) ID {
	return (&Lowering{Graph: g, Format: f, Leaves: leaves, Fuse: true}).Lower(e)
}

// Verbatim lowers a formula that relies on each of its roundings, and has no jumps.
func (g *Graph) Verbatim(e *expr.Expr, f ieee.Format, leaves ...ID) ID {
	lowering := Lowering{Graph: g, Format: f, Leaves: leaves, Select: true, Calls: true}
	// Many programs write the same kernel out on the same operands.
	key := application{e, f, [...]ID{None, None}}
	if copy(key.operands[:], leaves) < len(leaves) {
		return lowering.Lower(e)
	}
	id, ok := g.applied[key]
	if !ok {
		id = lowering.Lower(e)
		g.applied[key] = id
	}
	return id
}

type application struct {
	formula  *expr.Expr
	format   ieee.Format
	operands [2]ID
}

// Do applies one operator, by a fallback if the target lacks it.
func (g *Graph) Do(op expr.Op, f ieee.Format, args ...ID) ID {
	if id := g.apply(op, f, args...); id != None {
		return id
	}
	return g.Verbatim(op.Applied(), f, args...)
}

// Size is the absolute value of a program.
func (g *Graph) Size(id ID) ID { return g.Do(expr.Fabs, g.Format(id), id) }

// Lower returns a program in l.Format, or a truth value.
func (l *Lowering) Lower(e *expr.Expr) ID {
	if l.done == nil {
		l.done, l.varying = map[*expr.Expr]ID{}, map[*expr.Expr]bool{}
	}
	if e.Op == expr.Const || e.Op == expr.Call && !l.Calls || e.Op == expr.Cast {
		e = l.Graph.Reals.Of(e)
	}
	id, ok := l.done[e]
	if !ok {
		id = l.lower(e)
		l.done[e] = id
	}
	return id
}

func (l *Lowering) lower(e *expr.Expr) ID {
	g := l.Graph
	if l.Part != nil {
		if id, ok := l.Part(e); ok {
			return id
		}
	}
	switch {
	case e.Op == expr.Call:
		if args := l.operands(e); !slices.Contains(args, None) {
			return g.named(e.Name, l.Format, args)
		}
		return None
	case e.Op == expr.Var:
		return g.Convert(l.Leaves[e.Index], l.Format)
	case e.Op == expr.Array:
		return g.Tuple(l.operands(e)...)
	case e.Op == expr.If:
		return g.If(l.Lower(e.Args[0]), l.Lower(e.Args[1]), l.Lower(e.Args[2]), l.Select)
	case e.Op.Boolean():
		return g.Test(e.Op, l.operands(e)...)
	case !l.varies(e):
		if id := g.Constant(e, l.Format); id != None || len(e.Args) == 0 {
			return id
		}
	}
	if simpler := l.simpler(e); simpler != nil {
		return l.Lower(simpler)
	}
	args := l.operands(e)
	if id := g.apply(e.Op, l.Format, args...); id != None || slices.Contains(l.defining, e.Op) {
		return id
	}
	inner := Lowering{Graph: g, Format: l.Format, Leaves: args, Select: true, Calls: true, defining: append(slices.Clip(l.defining), e.Op)}
	if form := e.Op.Formulas().ByLibrary; form != nil && g.hasLibraryFor(form, l.Format) {
		return inner.Lower(form)
	}
	if l.StandIn != nil {
		if standIn := l.StandIn(g.Reals.Of(e)); standIn != nil {
			return inner.Lower(standIn)
		}
	}
	if fallbacks := e.Op.Formulas().Fallbacks; e.Op.SpecialFunction() && len(fallbacks) > 0 {
		// Its arms are dear and may raise exceptions, and its own functions may need stand-ins.
		return l.Lower(l.decided(expr.Substitute(fallbacks[0], e.Args)))
	}
	if e.Op == expr.Pow && !slices.Contains(args, None) {
		return g.powerByLogarithm(&inner, args[0], args[1])
	}
	for _, fallback := range e.Op.Formulas().Fallbacks {
		if id := inner.Lower(fallback); id != None {
			return id
		}
	}
	return None
}

func (g *Graph) hasLibraryFor(e *expr.Expr, f ieee.Format) bool {
	return !slices.ContainsFunc(expr.Postorder(e), func(part *expr.Expr) bool { return part.Op.Library() && !g.Has(part.Op, f) })
}

// decided is the arm of a conditional that compares two literals, or else e.
func (l *Lowering) decided(e *expr.Expr) *expr.Expr {
	if e.Op != expr.If {
		return e
	}
	var values [2]float64
	for i, id := range l.operands(e.Args[0]) {
		known := id != None
		if known {
			values[i], known = l.Graph.Value(id)
		}
		if !known {
			return e
		}
	}
	return l.decided(e.Args[2-int(expr.Compute(e.Args[0].Op, values[0], values[1], 0))])
}

func (l *Lowering) varies(e *expr.Expr) bool {
	if len(e.Args) == 0 {
		return e.Op == expr.Var
	}
	varies, ok := l.varying[e]
	if !ok {
		varies = slices.ContainsFunc(e.Args, l.varies)
		l.varying[e] = varies
	}
	return varies
}

func (l *Lowering) operands(e *expr.Expr) []ID {
	args := make([]ID, len(e.Args))
	for i, a := range e.Args {
		args[i] = l.Lower(a)
	}
	return args
}

// apply does op in a format, or failing that in a wider one.
func (g *Graph) apply(op expr.Op, f ieee.Format, args ...ID) ID {
	if id := g.absorbSigns(op, f, args); id != None {
		return id
	}
	if i, ok := g.Plain(op, f); ok {
		return g.Call(i, args...)
	}
	for _, in := range g.Formats {
		if i, ok := g.Plain(op, in); ok && in.Contains(f) && !in.Wide() {
			return g.Convert(g.Call(i, args...), f)
		}
	}
	return None
}

// simpler returns an equal formula that suits the target better, or nil.
func (l *Lowering) simpler(e *expr.Expr) *expr.Expr {
	if e.Op == expr.Pow && e.Args[1].Op == expr.Num {
		return power(e.Args[0], e.Args[1].Value)
	}
	if !l.Fuse || e.Op != expr.Add && e.Op != expr.Sub || !l.Graph.Fuses(l.Format) {
		return nil
	}
	product := func(e *expr.Expr) bool { return e.Op == expr.Mul && l.varies(e) }
	signed := func(x *expr.Expr) *expr.Expr {
		switch {
		case e.Op == expr.Add:
			return x
		case x.Op == expr.Num:
			return expr.Rat(new(big.Rat).Neg(x.Value))
		}
		return expr.New(expr.Neg, x)
	}
	// A difference is fused only where its sign goes into a constant.
	free := func(x *expr.Expr) bool { return e.Op == expr.Add || !l.varies(x) }
	switch a, b := e.Args[0], e.Args[1]; {
	case product(a) && free(b):
		return expr.New(expr.Fma, a.Args[0], a.Args[1], signed(b))
	case product(b) && free(b.Args[0]):
		return expr.New(expr.Fma, signed(b.Args[0]), b.Args[1], a)
	case product(b) && free(b.Args[1]):
		return expr.New(expr.Fma, b.Args[0], signed(b.Args[1]), a)
	}
	return nil
}

// power writes a small whole or half power by products and a root, or returns nil.
func power(x *expr.Expr, n *big.Rat) *expr.Expr {
	twice := new(big.Rat).Add(n, n)
	if !twice.IsInt() || twice.Num().BitLen() > 7 {
		return nil
	}
	var halves func(k int64) *expr.Expr
	halves = func(k int64) *expr.Expr {
		switch {
		case k < 0:
			return expr.New(expr.Div, expr.Int(1), halves(-k))
		case k <= 2:
			return [...]*expr.Expr{expr.Int(1), expr.New(expr.Sqrt, x), x}[k]
		case k%4 == 0:
			root := halves(k / 2)
			return expr.New(expr.Mul, root, root)
		}
		return expr.New(expr.Mul, halves(k-2+k%2), halves(2-k%2))
	}
	return halves(twice.Num().Int64())
}
