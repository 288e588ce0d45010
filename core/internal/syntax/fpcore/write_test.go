package fpcore

import (
	"flag"
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
)

func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	m.Run()
}

func TestAProgramReadsBackWithItsOperatorsAndFormats(t *testing.T) {
	core := mustRead(t, `(FPCore inverse (t0 PI) :name "say \"hi\"" :pre (< 0 t0 (PI)) (/ PI t0))`)
	p := &program.Program{Args: core.Args, Nodes: []program.Node{
		{Op: expr.Var, Format: ieee.Binary64},
		{Op: expr.Call, Format: ieee.Binary32, Index: narrow, Args: []int{0}},
		{Op: expr.Call, Format: ieee.Binary32, Index: rcp32, Args: []int{1}},
		{Op: expr.Call, Format: ieee.Binary64, Index: widen, Args: []int{2}},
		{Op: expr.Num, Format: ieee.Binary64, Value: 0.1},
		{Op: expr.Num, Format: ieee.Binary64, Value: math.Copysign(0, -1)},
		{Op: expr.Less, Args: []int{3, 4}},
		{Op: expr.If, Format: ieee.Binary64, Args: []int{6, 3, 5}},
	}}
	const body = `(let* ([t1 (cast (! :precision binary32 (rcp (cast t0))))]) (if (< t1 0.1) t1 (- 0)))`
	text := WriteProgram(core, vendor, p)
	assert.Equal(t, `(FPCore inverse (t0 PI) :name "say \"hi\"" :precision binary64 :pre (and (< 0 t0) (< t0 (PI))) `+body+`)`, text)

	again := mustRead(t, text)
	assert.Equal(t, core.Name, again.Name)
	assert.Equal(t, body, WriteExpr(again.Args, again.Body))
}

func TestADeepProgramStaysWithinTheReadersLimit(t *testing.T) {
	e := &expr.Expr{Op: expr.Var, Format: ieee.Binary64}
	for range 10_000 {
		e = &expr.Expr{Op: expr.Sin, Args: []*expr.Expr{e}, Format: ieee.Binary64}
	}
	again := mustRead(t, "(FPCore (x) "+WriteExpr([]program.Arg{{Name: "x"}}, e)+")")
	assert.Len(t, expr.Postorder(again.Body), 10_001)
}

func TestALiteralIsShortAndReadsBackToItsBits(t *testing.T) {
	assert.Equal(t, "0.1", spell(shortest(ieee.Binary32, float64(float32(0.1)), 0)))
	assert.Equal(t, "1e300", spell(shortest(ieee.Binary64, 1e300, 0)))
	assert.Equal(t, "1.0000000000000000001", spell(shortest(ieee.Binary80, 1, 0x1p-63)))
	rapid.Check(t, func(t *rapid.T) {
		f := rapid.SampledFrom([]ieee.Format{ieee.Binary64, ieee.Binary32, ieee.Binary16, ieee.BFloat16, {Exp: 4, Sig: 4}}).Draw(t, "format")
		last := f.Ordinal(f.Max())
		x := f.FromOrdinal(rapid.Int64Range(-last, last).Draw(t, "ordinal"))
		r, err := number(&sexp.Datum{Text: spell(shortest(f, x, 0))})
		require.Nil(t, err)
		require.Equal(t, f.Ordinal(x), f.Ordinal(f.RoundRat(r)))
	})
}

func TestARationalReadsBackExactly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := big.NewRat(rapid.Int64().Draw(t, "numerator"), rapid.Int64Range(1, 1000).Draw(t, "denominator"))
		want.Mul(want, new(big.Rat).SetFloat64(math.Ldexp(1, rapid.IntRange(-1000, 1000).Draw(t, "exponent"))))
		got, err := number(&sexp.Datum{Text: spell(want)})
		require.Nil(t, err)
		require.Equal(t, want.String(), got.String())
	})
}
