package ball

import (
	"math/big"
	"slices"
	"sync"

	"github.com/chassis-fp/chassis/core/internal/truth/exact/mpfr"
	"github.com/chassis-fp/chassis/internal/expr"
)

const (
	// Each table has this many entries to a doubling, a unit or a half turn.
	grid    = 128
	gridExp = 7
	// maxAngleExp bounds the exponent of an angle that can be reduced.
	maxAngleExp = 4096
	// turnPadding is the number of zero bits before the point in tables.turns.
	turnPadding = 128
)

// tables holds constants, which MPFR computes at first use.
type tables struct {
	pi, ln2 Ball
	powers  [grid]Ball     // 2^(j/grid).
	logs    [2 * grid]Ball // log(j/grid), from j = grid*3/4 to grid*3/2.
	sines   [2 * grid]Ball // sin(pi * j/grid).
	angles  [grid + 1]Ball // atan(j/grid).
	turns   []uint64       // The bits of 1/(2 pi), most significant first.

	// The series of expm1(x)/x in x, and of sin(x)/x, cos(x) and atanh(x)/x in ±x^2.
	expm1, sin, cos, atanh series
}

var constants = sync.OnceValue(func() *tables {
	const prec = 127
	memory := mpfr.NewIntervals(4)
	defer mpfr.Free(memory)
	x, y, z, pi := &memory[0], &memory[1], &memory[2], &memory[3]
	at := func(op expr.Op, arg float64) Ball {
		x.Set(arg, arg)
		z.Unary(op, prec, x.Lo(), x.Lo())
		return Enclosing(z)
	}
	t := &tables{pi: at(expr.Pi, 0), ln2: at(expr.Log, 2)}
	for j := range t.powers {
		t.powers[j] = at(expr.Exp2, float64(j)/grid)
	}
	for j := grid * 3 / 4; j <= grid*3/2; j++ {
		t.logs[j] = at(expr.Log, float64(j)/grid)
	}
	for j := range t.angles {
		t.angles[j] = at(expr.Atan, float64(j)/grid)
	}

	const wide = maxAngleExp + 512
	pi.Unary(expr.Pi, wide, nil, nil)
	for j := 1; j < grid/2; j++ {
		x.Set(float64(j)/grid, float64(j)/grid)
		y.Binary(expr.Mul, prec, x.Lo(), pi.Lo(), x.Lo(), pi.Hi())
		z.Unary(expr.Sin, prec, y.Lo(), y.Hi())
		t.sines[j], t.sines[grid-j] = Enclosing(z), Enclosing(z)
	}
	t.sines[grid/2] = one
	for j := range grid {
		t.sines[grid+j] = t.sines[j].neg()
	}
	// Adding 2^63 puts the binary point at the end of the first word.
	x.Set(0.5, 0.5)
	y.Binary(expr.Div, wide, x.Lo(), pi.Hi(), x.Lo(), pi.Lo())
	x.Set(0x1p63, 0x1p63)
	z.Binary(expr.Add, wide, x.Lo(), y.Lo(), x.Lo(), y.Hi())
	words := slices.Clone(z.Lo().Words())
	slices.Reverse(words)
	t.turns = append(make([]uint64, turnPadding/64), words[1:]...)

	inverse := func(n *big.Int) coefficient {
		z.SetRat(new(big.Rat).SetFrac(big.NewInt(1), n), prec)
		b := Enclosing(z)
		return coefficient{b.hi * power(b.exp), b.lo * power(b.exp)}
	}
	for k := range int64(seriesTerms) {
		t.expm1[k] = inverse(new(big.Int).MulRange(1, k+1))
		t.sin[k] = inverse(new(big.Int).MulRange(1, 2*k+1))
		t.cos[k] = inverse(new(big.Int).MulRange(1, 2*k))
		t.atanh[k] = inverse(big.NewInt(2*k + 1))
	}
	return t
})
