package transform_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/ir/probe"
	"github.com/chassis-fp/chassis/core/internal/rewrite/series"
	"github.com/chassis-fp/chassis/core/internal/rewrite/transform"
	"github.com/chassis-fp/chassis/core/internal/testkit/fixture"
	"github.com/chassis-fp/chassis/internal/expr"
)

// guide estimates errors at a formula's everyday points.
type guide struct{ *fixture.Formula }

func (g guide) Nonnegative(e *expr.Expr) bool { return dag.NewRanges(g.Sampler.Ranges()).Of(e).Lo >= 0 }

func (g guide) Error(e *expr.Expr) (bits float64) {
	at := g.Points.Plainest()
	for _, x := range probe.Columns(e, at.Len(), func(v int) []probe.Number { return probe.Column(at.Cols[v]) }, map[*expr.Expr][]probe.Number{}) {
		bits += x.LostBits() / float64(at.Len())
	}
	return bits
}

func TestOtherStructuresCureWhatTheyAreFor(t *testing.T) {
	type source func(*fixture.Formula, *expr.Expr) []*expr.Expr
	stable := func(f *fixture.Formula, e *expr.Expr) []*expr.Expr {
		return series.New(&f.Reals).Stabilize(e, guide{f})
	}
	scale := func(f *fixture.Formula, e *expr.Expr) []*expr.Expr { return transform.Scale(&f.Reals, e) }
	shift := func(f *fixture.Formula, e *expr.Expr) []*expr.Expr { return []*expr.Expr{transform.Shift(&f.Reals, e)} }
	const near = "(<= 1 a 1.001) (<= 1 b 1.001) "
	for _, c := range []struct {
		name, core string
		forms      source
	}{
		{"a conjugate", "(a b) :pre (and (<= 1 a 1e9) (<= 1e-9 b 1)) (- (hypot a b) a)", stable},
		{"a half angle", "(a b t) :pre (and " + near + "(<= 1e-9 t 1)) (sqrt (- (+ (* a a) (* b b)) (* 2 a b (cos t))))", stable},
		{"a haversine", "(a b t) :pre (and " + near + "(<= 1e-9 t 1)) (acos (+ (* (sin a) (sin b)) (* (cos a) (cos b) (cos t))))", stable},
		{"a sine of a difference", "(a b) :pre (and " + near + ") (- (* (sin a) (cos b)) (* (cos a) (sin b)))", stable},
		{"squares", "(a b c) :pre (and " + near + "(<= 1 c 1.001)) (- (* 3 (+ (* a a) (* b b) (* c c))) (pow (+ a b c) 2))", stable},
		{"a logarithm near 1", "(a b) :pre (and (<= 1 a 1e9) (<= 1e-9 b 1)) (log (/ (+ a b) a))", stable},
		{"a hidden cosine", "(a) :pre (<= 1e-9 a 1) (- (tan a) (sin a))", stable},
		{"a norm", "(a b) :pre (and (<= 1e-300 a 1e300) (<= 1e-300 b 1e300)) (sqrt (+ (* a a) (* a b) (* b b)))", scale},
		{"a sum of exponentials", "(a b c) :pre (<= 1 a 1e9) (log (+ (exp a) (exp b) (exp c)))", shift},
		{"a ratio of them", "(a) :pre (<= 1 a 1e9) (/ (sinh a) (+ (exp a) 1))", shift},
	} {
		f := fixture.New(t, "c", "(FPCore "+c.core+")")
		var ids []dag.ID
		for _, e := range c.forms(f, f.Reals.Of(f.Core.Body)) {
			ids = append(ids, f.Lower(f.Reals.Of(e), f.Core.Precision, f.Vars()...))
		}
		assert.Greater(t, f.Best(f.Input).Worst, 8.0, c.name)
		assert.Less(t, f.Best(ids...).Worst, 3.1, c.name)
	}
}
