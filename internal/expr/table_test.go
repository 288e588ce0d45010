package expr

import (
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/chassis-fp/chassis/internal/ieee"
)

// lacks lists the parts that an entry neither has nor can derive.
func lacks(e Entry) (parts []string) {
	need := func(part string, has bool) {
		if !has {
			parts = append(parts, part)
		}
	}
	need("Class", e.Class != 0)
	if e.Class == Structure {
		return parts
	}
	defined := e.Definition != ""
	need("Name", e.Name != "")
	need("Float or Definition", e.Float != nil || defined)
	if e.Class < Arithmetic || e.Class > Special {
		return parts
	}
	need("Arity", e.Arity >= 1 && e.Arity <= 3)
	need("MPFR or Definition", e.MPFR != "" || defined)
	need("Derivatives or Definition", len(e.Derivatives) == e.Arity || e.Slope != "" || defined && e.Derivatives == nil)
	need("Series or Definition", e.Series == Builtin || e.Series == ByDerivative && len(e.Derivatives) == 1 || e.Series == ByDefinition && defined)
	if e.MPFR != "" {
		need("Domain", e.Domain.Lo < e.Domain.Hi)
		need("Range", e.Range.Lo < e.Range.Hi)
	} else {
		need("MPFR, without which Domain, Range and Shape are not read", e.Domain == Span{} && e.Range == Span{} && e.Shape == Irregular)
	}
	return parts
}

func TestNoEntryLacksAPart(t *testing.T) {
	for op := range firstOpaque {
		assert.Empty(t, strings.Join(lacks(*op.Entry()), "; "), "entry %d, %q, lacks these parts", op, op)
		if found, ok := Lookup(op.String(), op.Arity()); ok {
			assert.Equal(t, op, found, "two entries are called %q", op)
		}
		assert.True(t, !op.Entry().Extension || op.Numeric(), "the extension %q must take numbers to a number", op)
	}
}

func TestADefinitionHasTheOperandsOfItsEntry(t *testing.T) {
	for op := range Ops(func(op Op) bool { return op.Numeric() && op.Formulas().Definition != nil }) {
		operands := 0
		for _, v := range Variables(op.Formulas().Definition) {
			operands = max(operands, v+1)
		}
		assert.Equal(t, operands, op.Arity(), "the Arity of %q is not that of its Definition", op)
	}
}

func TestAMissingPartIsNamed(t *testing.T) {
	for part, drop := range map[string]func(*Entry){
		"Name": func(e *Entry) { e.Name = "" }, "Arity": func(e *Entry) { e.Arity = 0 },
		"Float or Definition": func(e *Entry) { e.Float = nil }, "MPFR or Definition": func(e *Entry) { e.MPFR = "" },
		"Domain": func(e *Entry) { e.Domain = Span{} }, "Range": func(e *Entry) { e.Range = Span{} },
		"Derivatives or Definition": func(e *Entry) { e.Derivatives = nil }, "Series or Definition": func(e *Entry) { e.Series = ByDefinition },
	} {
		e := *Asin.Entry()
		drop(&e)
		assert.Contains(t, lacks(e), part)
	}
}

func TestDefinitionsEndAndHoldOnlyShortFloats(t *testing.T) {
	var walk func(op Op, path []Op)
	walk = func(op Op, path []Op) {
		if !assert.NotContains(t, path, op, "%q is defined by itself", op) || op.Formulas().Definition == nil {
			return
		}
		for _, e := range Postorder(op.Formulas().Definition) {
			walk(e.Op, append(slices.Clip(path), op))
		}
	}
	for op := range firstOpaque {
		walk(op, nil)
		f := op.Formulas()
		for _, e := range Postorder(slices.DeleteFunc(append([]*Expr{f.Definition, f.Stable, f.Except, f.Inverse}, f.Derivatives...), func(e *Expr) bool { return e == nil })...) {
			if e.Op == Num {
				x := Algebra[float64]{Number: func(x float64) float64 { return x }}.Eval(e, 0, 0, 0)
				assert.Zero(t, new(big.Rat).SetFloat64(x).Cmp(e.Value), "%q has %v, which is no short float; write it as a quotient", op, e)
			}
		}
	}
}

func TestComputeFollowsCWhereGoDoesNot(t *testing.T) {
	at := []float64{0x1p-1074, -1e300, -inf, math.NaN(), 0x1p-130}
	for formula, want := range map[string]float64{
		"(log x)": -744.44007, "(log2 x)": -1074, "(atan2 (- x) y)": -math.Pi, "(lgamma z)": inf, "(/ (sinh 710) 1e308)": 1.116997,
		"(fmin n 2)": 2, "(>= n 2)": 0, "(!= n n)": 1, "(isfinite n)": 0, "(isinf n)": 0, "(isnormal s)": 0, "(signbit (* y 0))": 1,
	} {
		got := MustRead(formula, "x", "y", "z", "n", "s").Compute(ieee.Binary32, func(i int) float64 { return at[i] })
		assert.InDelta(t, want, got, 1e-5, formula)
	}
}

func TestEqualRealsAreOnePointer(t *testing.T) {
	var reals Reals
	e := reals.Of(MustRead("(+ (cast y) (* 2 y))", "x", "y"))
	assert.Same(t, e, reals.Of(MustRead("(+ y (* 4/2 y))", "x", "y")))
	assert.Equal(t, VarBit(1), reals.Vars(e))
	assert.Equal(t, VarBit(0), reals.Vars(Substitute(e, []*Expr{nil, Variable(0)})), "a copy is not the original")
}
