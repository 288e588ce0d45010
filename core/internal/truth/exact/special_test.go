package exact

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/truth/exact/mpfr"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// The values are from mpmath. None may need the far tier, whose points count in no mean.
func TestSpecialFunctionsInTheirTailsAndAtTheirEdges(t *testing.T) {
	undefined := math.NaN()
	for _, c := range []struct {
		name string
		at   []float64
		want float64
	}{
		{"j0", []float64{1e300}, -7.860673062724093e-151},
		{"j0", []float64{2.404825557695773}, -6.10876525973673e-17},
		{"j1", []float64{-1e-300}, -5e-301},
		{"j1", []float64{100}, -0.07714535201411216},
		{"y0", []float64{4.94066e-324}, -473.9990734230043},
		{"y0", []float64{1e22}, -7.759951744073064e-12},
		{"y1", []float64{2.197141326031017}, 2.513306678922122e-17},
		{"y1", []float64{0.5}, -1.471472392670243},
		{"digamma", []float64{1.4616321449683622}, -9.241265521729427e-17},
		{"digamma", []float64{-3.0000000000000004}, 2251799813685249.5},
		{"digamma", []float64{1e-300}, -9.999999999999999e299},
		{"digamma", []float64{1e300}, 690.7755278982137},
		{"digamma", []float64{-2}, undefined},
		{"erfcx", []float64{1e300}, 5.641895835477562e-301},
		{"erfcx", []float64{-26}, 7.657724931490568e293},
		{"erfcx", []float64{-27}, math.Inf(1)},
		{"erfcx", []float64{13.2}, 0.0426200245332852},
		{"erfcx", []float64{1.7320508075688772}, 0.28734124953345624},
		{"erfinv", []float64{1e-300}, 8.86226925452758e-301},
		{"erfinv", []float64{-0.9999999999999999}, -5.8635847487551676},
		{"erfinv", []float64{0.5}, 0.4769362762044699},
		{"erfinv", []float64{1}, undefined},
		{"erfcinv", []float64{4.94066e-324}, 27.21329321081295},
		{"erfcinv", []float64{1.9999999999999998}, -5.805018683193453},
		{"erfcinv", []float64{1}, 0},
		{"erfcinv", []float64{0.75}, 0.2253120550121781},
		{"ndtr", []float64{-38}, 2.88542835e-316},
		{"log_ndtr", []float64{-1e10}, -5e19},
		{"log_ndtr", []float64{30}, -4.906713927148187e-198},
		{"ndtri", []float64{1e-300}, -37.0470962993612},
		{"ndtri", []float64{0.5}, 0},
		{"lbeta", []float64{1e300, 1e-5}, 11.506011937616844},
		{"lbeta", []float64{1e300, 1e300}, -1.3862943611198907e300},
		{"lbeta", []float64{-2.5, 1e18}, 103.56008546823438},
		{"lbeta", []float64{1e15, 3}, -102.92318200417212},
		{"lbeta", []float64{1, 1}, 0},
		{"lbeta", []float64{-0.5, 0.5}, undefined},
		{"expit", []float64{-740}, 4.19956e-322},
		{"logit", []float64{0.5000000000000001}, 4.440892098500626e-16},
		{"log_expit", []float64{-1e300}, -1e300},
		{"xlogy", []float64{0, 0}, 0},
		{"xlogy", []float64{0, -1}, 0},
		{"xlogy", []float64{1, 0}, undefined},
		{"xlog1py", []float64{0, -1}, 0},
		{"log1m", []float64{1e-300}, -1e-300},
		{"softplus", []float64{1e300}, 1e300},
		{"logaddexp", []float64{-1e300, -1e300}, -1e300},
		{"exprel", []float64{0}, 1},
		{"exprel", []float64{715}, 4.637121967338202e307},
		{"sinc", []float64{0}, 1},
		{"sinc", []float64{3}, 0},
		{"sinc", []float64{1000000000000000.5}, 3.183098861837905e-16},
	} {
		op, _ := expr.Lookup(c.name, len(c.at))
		cols := [][]float64{c.at[:1], c.at[len(c.at)-1:]}
		got, status, err := New(op.Applied(), nil, ieee.Binary64).EvalNear(t.Context(), 1, cols)
		require.NoError(t, err)
		if math.IsNaN(c.want) {
			assert.Equal(t, Undefined, status[0], "%s%v", c.name, c.at)
		} else {
			assert.Equal(t, c.want, got[0], "%s%v", c.name, c.at)
		}
	}
}

// A method may change with the precision, so a rough enclosure over a range must hold the fine ones within it.
func TestEnclosuresOfSpecialFunctionsAreNested(t *testing.T) {
	memory := mpfr.NewIntervals(calculatorIntervals + 5)
	defer mpfr.Free(memory)
	c := newCalculator(memory[5:])
	wide, point, other, rough, fine := &memory[0], &memory[1], &memory[2], &memory[3], &memory[4]
	other.Set(0.3, 0.3)
	for op := range expr.Ops(func(op expr.Op) bool { return op.SpecialFunction() && !op.Derived() }) {
		checked := 0
		for _, x := range []float64{1e-200, -1e-9, 0.3, 0.5, -0.97, 0.99995, 1.7, -4.4, 9, 14, 1e9, 1e20, 1e200} {
			for _, width := range []float64{0, 1e-13, 1e-4} {
				ends := []float64{x, x + math.Abs(x)*width}
				wide.Set(ends[0], ends[1])
				if c.prec = 63; c.apply(op, rough, wide, other) != Defined {
					continue
				}
				for _, end := range ends {
					point.Set(end, end)
					c.prec = 255
					require.Equal(t, Defined, c.apply(op, fine, point, other), "%v(%v)", op, end)
					assert.True(t, rough.Lo().Cmp(fine.Lo()) <= 0 && fine.Hi().Cmp(rough.Hi()) <= 0, "%v(%v) is outside that of %v", op, end, ends)
					assert.Greater(t, fine.Accuracy(), int64(200), "%v(%v)", op, end)
					checked++
				}
			}
		}
		assert.Greater(t, checked, 20, op)
	}
}
