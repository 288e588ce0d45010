package dag

import (
	"cmp"
	"maps"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/target"
)

// Catalog indexes a target's operators by what they mean. Searches share one.
type Catalog struct {
	Target   *target.Target
	Formats  []ieee.Format // The least precise first.
	Meanings []*expr.Expr  // Of each operator, in real operators only.

	does    []expr.Op
	library []bool
	own     []uint64 // A bit for each operator, shared by its formats, or 0 for one of FPCore's.
	plain   map[plainKey]int
	fused   map[fusedKey]int
	casts   map[[2]ieee.Format]int

	representations map[ieee.Format]Representation
	onBits          []bool

	pairings []pairing
	shadowed []bool
}

type plainKey struct {
	op     expr.Op
	format ieee.Format
}

// NewCatalog indexes t.
func NewCatalog(t *target.Target) *Catalog {
	c := &Catalog{Target: t, plain: map[plainKey]int{}, fused: map[fusedKey]int{}, casts: map[[2]ieee.Format]int{}}
	c.representations, c.onBits = map[ieee.Format]Representation{}, make([]bool, len(t.Operators))
	c.Formats = slices.SortedFunc(maps.Keys(t.LiteralCost), func(a, b ieee.Format) int {
		return cmp.Or(a.Sig-b.Sig, a.Exp-b.Exp, int(a.Standard-b.Standard))
	})
	c.findPairs()
	bits := map[string]uint64{}
	for i, op := range t.Operators {
		meaning := expr.Real(op.Meaning)
		does := single(meaning, len(op.Args))
		if standard, ok := op.Standard(); ok && len(op.Args) > 0 {
			does = standard
		} else if bits[op.Name] == 0 {
			bits[op.Name] = 1 << (len(bits) % 64)
		}
		c.library = append(c.library, slices.ContainsFunc(expr.Postorder(meaning), func(e *expr.Expr) bool { return e.Op.Library() }))
		c.own = append(c.own, bits[op.Name])
		c.Meanings, c.does = append(c.Meanings, meaning), append(c.does, does)
		uniform := !slices.ContainsFunc(op.Args, func(f ieee.Format) bool { return f != op.Result })
		// A whole function, such as exp2, is too slow to serve as an operator on bits.
		if _, standard := op.Standard(); uniform && !standard && !op.Wide() && (does == expr.Call || op.Domain != nil) {
			c.onBits[i] = c.recognize(op, meaning) && !op.Approximate()
		}
		switch key := (plainKey{does, op.Result}); {
		case op.Domain != nil || c.shadowed[i]:
		case does == expr.Cast:
			c.casts[[2]ieee.Format{op.Args[0], op.Result}] = i
		case does == expr.Call && uniform && len(op.Args) == 3 && op.TypicalUlps() <= 0.5 && len(expr.Postorder(meaning)) < 9:
			if negated, ok := fusedForms[meaning.String()]; ok {
				c.fused[fusedKey{negated, op.Result}] = i
			}
		case does != expr.Call && uniform:
			if old, ok := c.plain[key]; !ok || plainer(op, t.Operators[old]) {
				c.plain[key] = i
			}
		}
	}
	return c
}

// single returns the operator that a meaning applies to its arguments in order,
// or Call if it does more.
func single(meaning *expr.Expr, arity int) expr.Op {
	if meaning.Op == expr.Var && arity == 1 {
		return expr.Cast
	}
	if arity == 0 || len(meaning.Args) != arity {
		return expr.Call
	}
	for i, a := range meaning.Args {
		if a.Op != expr.Var || a.Index != i {
			return expr.Call
		}
	}
	return meaning.Op
}

// plainer reports whether a is the more natural choice of two operators with one meaning.
func plainer(a, b *target.Operator) bool {
	_, standardA := a.Standard()
	_, standardB := b.Standard()
	if standardA != standardB {
		return standardA
	}
	return a.TypicalUlps() < b.TypicalUlps()
}

// Plain finds the operator that does op in one format, for all arguments.
func (c *Catalog) Plain(op expr.Op, f ieee.Format) (int, bool) {
	i, ok := c.plain[plainKey{op, f}]
	return i, ok
}

// Commutative reports whether the target's sums and products are sure not to depend on the order of their operands.
func (c *Catalog) Commutative() bool {
	for i, op := range c.does {
		if (op == expr.Add || op == expr.Mul || op == expr.Fma) && !c.Target.Operators[i].IEEE {
			return false
		}
	}
	return true
}

// Has reports whether there is a Plain operator.
func (c *Catalog) Has(op expr.Op, f ieee.Format) bool {
	_, ok := c.Plain(op, f)
	return ok
}

// Alternatives lists the operators of the target's own that do the same as one of FPCore's.
func (c *Catalog) Alternatives(op expr.Op) (operators []int) {
	for i, does := range c.does {
		if does == op && op != expr.Call && c.own[i] != 0 && !c.shadowed[i] {
			operators = append(operators, i)
		}
	}
	return operators
}

// Algebraic reports whether an operator's meaning is a formula in all its operands, by the operators of the table alone.
func (c *Catalog) Algebraic(operator int) bool {
	op, meaning := c.Target.Operators[operator], c.Meanings[operator]
	return op.Table == 0 && len(op.Args) > 0 && len(expr.Variables(meaning)) == len(op.Args) &&
		!slices.ContainsFunc(expr.Postorder(meaning), func(e *expr.Expr) bool {
			return e.Op.Opaque() || len(e.Args) > 0 && !e.Op.Numeric() && !e.Op.Boolean() && e.Op != expr.If
		})
}

// Compound reports whether an operator is Algebraic, and does more than one of the table's.
func (c *Catalog) Compound(operator int) bool {
	return c.does[operator] == expr.Call && c.Algebraic(operator)
}

// OnBits reports whether an operator is part of a Representation.
func (c *Catalog) OnBits(operator int) bool { return c.onBits[operator] }

// InDomain reports whether an operator's domain surely holds operands with some ranges.
func (c *Catalog) InDomain(operator int, ranges []interval.Interval) bool {
	domain := c.Target.Operators[operator].Domain
	return domain == nil || NewRanges(ranges).Of(domain) == interval.Point(1)
}

// Cast finds the operator that converts between two formats.
func (c *Catalog) Cast(from, to ieee.Format) (int, bool) {
	i, ok := c.casts[[2]ieee.Format{from, to}]
	return i, ok
}

// Wider returns the next format that holds f and has arithmetic.
func (c *Catalog) Wider(f ieee.Format) (ieee.Format, bool) {
	for _, w := range c.Formats {
		if w != f && w.Contains(f) && c.Has(expr.Add, w) {
			return w, true
		}
	}
	return f, false
}

// Common returns the narrowest format that holds both a and b, or else a.
func (c *Catalog) Common(a, b ieee.Format) ieee.Format {
	for _, f := range c.Formats {
		if f.Contains(a) && f.Contains(b) {
			return f
		}
	}
	return a
}

// Ideal is the catalog of an imaginary target that has all of FPCore and the special
// functions in one format, each operator at its rough price.
func Ideal(f ieee.Format) *Catalog {
	t := &target.Target{LiteralCost: map[ieee.Format]float64{f: 0}}
	for op := range expr.Ops(func(op expr.Op) bool { return op.Numeric() && !op.Shorthand() }) {
		o := &target.Operator{Name: op.String(), Args: slices.Repeat([]ieee.Format{f}, op.Arity()), Result: f, Meaning: op.Applied(), Cost: float64(op.Price())}
		t.Operators = append(t.Operators, o)
	}
	return NewCatalog(t)
}

// An fma that takes so many times as long as a product and a sum is a call, and no instruction.
const slowFma = 4

// Fuses reports whether fma is the usual way to add a product. A slower one is still used where it gains accuracy.
func (c *Catalog) Fuses(f ieee.Format) bool {
	fma, ok := c.Plain(expr.Fma, f)
	if !ok {
		return false
	}
	mul, multiplies := c.Plain(expr.Mul, f)
	add, adds := c.Plain(expr.Add, f)
	ops := c.Target.Operators
	return !multiplies || !adds || ops[fma].Cost <= slowFma*(ops[mul].Cost+ops[add].Cost)
}
