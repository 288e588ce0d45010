package fit

import (
	"math"

	"github.com/chassis-fp/chassis/core/internal/truth/exact"
)

// double is the unevaluated sum hi + lo, good to about 104 bits. The linear
// systems of a fit lose up to half of those.
type double struct{ hi, lo float64 }

func single(x float64) double { return double{hi: x} }

// fromValue returns v, or NaN if it is unknown.
func fromValue(v exact.Value) double {
	return double{v.Float64(), math.Ldexp(v.Lo, v.Exp)}
}

func normalize(hi, lo float64) double {
	s := hi + lo
	return double{s, lo - (s - hi)}
}

func (a double) add(b double) double {
	s := a.hi + b.hi
	v := s - a.hi
	return normalize(s, (a.hi-(s-v))+(b.hi-v)+a.lo+b.lo)
}

func (a double) neg() double { return double{-a.hi, -a.lo} }

func (a double) sub(b double) double { return a.add(b.neg()) }

func (a double) mul(b double) double {
	p := float64(a.hi * b.hi) // The conversion forbids fusing.
	return normalize(p, math.FMA(a.lo, b.hi, math.FMA(a.hi, b.lo, math.FMA(a.hi, b.hi, -p))))
}

func (a double) div(b double) double {
	q := a.hi / b.hi
	return normalize(q, a.sub(b.mul(single(q))).hi/b.hi)
}

func (a double) sqrt() double {
	s := single(math.Sqrt(a.hi))
	return normalize(s.hi, a.sub(s.mul(s)).hi/(2*s.hi))
}

func (a double) ldexp(e int) double { return double{math.Ldexp(a.hi, e), math.Ldexp(a.lo, e)} }

func (a double) finite() bool { return math.Abs(a.hi) <= math.MaxFloat64 }

// evaluate is the polynomial with coefficients c, constant first, at z.
func evaluate(c []double, z double) double {
	sum := c[len(c)-1]
	for k := len(c) - 2; k >= 0; k-- {
		sum = sum.mul(z).add(c[k])
	}
	return sum
}

func dot(a, b []double) (sum double) {
	for i := range a {
		sum = sum.add(a[i].mul(b[i]))
	}
	return sum
}

// subtract sets a to a - k·b.
func subtract(a []double, k double, b []double) {
	k = k.neg()
	for i := range a {
		a[i] = a[i].add(k.mul(b[i]))
	}
}

// solve does Gaussian elimination on a square system, whose right side is the
// last column. It overwrites rows, and fails if they are singular.
func solve(rows [][]double) ([]double, bool) {
	n := len(rows)
	for k := range n {
		for i := k + 1; i < n; i++ {
			if math.Abs(rows[i][k].hi) > math.Abs(rows[k][k].hi) {
				rows[i], rows[k] = rows[k], rows[i]
			}
		}
		inverse := single(1).div(rows[k][k])
		for _, row := range rows[k+1:] {
			subtract(row[k+1:], row[k].mul(inverse), rows[k][k+1:])
		}
	}
	x := make([]double, n)
	for k := n - 1; k >= 0; k-- {
		if x[k] = rows[k][n].sub(dot(rows[k][k+1:n], x[k+1:])).div(rows[k][k]); !x[k].finite() {
			return nil, false
		}
	}
	return x, true
}
