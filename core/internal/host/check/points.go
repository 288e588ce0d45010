package check

import (
	"math"
	"math/rand/v2"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/target"
)

const (
	pointsPerKind = 2000
	triesPerPoint = 50
)

type kind uint8

const (
	everydayPoint kind = iota // From 0.001 to 1000 in magnitude, or between numbers of the domain.
	uniformPoint              // Uniform over bit patterns.
	specialPoint
)

// points are arguments inside an operator's domain.
type points struct {
	names   []string
	columns [][]float64
	kinds   []kind

	label       string // What a message starts with, if the finding's subject does not say it.
	signedZeros bool   // Whether the sign of a zero result is specified.
}

func (p *points) count() int { return len(p.kinds) }

func sample(op *target.Operator) points {
	p := points{
		names: op.ArgNames, columns: make([][]float64, len(op.Args)),
		signedZeros: op.Meaning.Op != expr.Fmin && op.Meaning.Op != expr.Fmax,
	}
	random := rand.New(rand.NewPCG(1, 2))
	sign := func() float64 { return float64(1 - 2*random.IntN(2)) }
	edges := numbers(op.Domain)
	edge := func() float64 { return sign() * edges[random.IntN(len(edges))] }

	p.draw(op, everydayPoint, func(_, try int, _ ieee.Format) float64 {
		if try%2 == 1 && len(edges) > 0 && p.count() < try/8 { // The domain has few everyday points.
			a, b := edge(), edge()*float64(1+random.IntN(2))
			return a + (b-a)*random.Float64()
		}
		return sign() * math.Pow(1000, 2*random.Float64()-1)
	})
	p.draw(op, uniformPoint, func(_, _ int, f ieee.Format) float64 {
		return sign() * f.FromOrdinal(random.Int64N(f.Ordinal(math.Inf(1))))
	})
	p.draw(op, specialPoint, func(k, try int, f ieee.Format) float64 {
		values := specials(f)
		if len(op.Args) > 2 {
			return values[random.IntN(len(values))]
		}
		return values[try/[]int{1, len(values)}[k]%len(values)] // Every pair, in turn.
	})
	return p
}

// draw adds points of one kind. next gives argument k of some try.
func (p *points) draw(op *target.Operator, kind kind, next func(k, try int, f ieee.Format) float64) {
	tries := pointsPerKind * triesPerPoint
	if kind == specialPoint {
		tries = int(math.Pow(float64(len(specials(op.Result))), float64(min(len(op.Args), 3))))
	}
	enough := p.count() + pointsPerKind
	for try := 0; try < tries && p.count() < enough; try++ {
		for k, f := range op.Args {
			p.columns[k] = append(p.columns[k][:p.count()], f.Round(next(k, try, f)))
		}
		if p.lastIsStorable(op) && op.Takes(func(k int) float64 { return p.columns[k][p.count()] }) {
			p.kinds = append(p.kinds, kind)
		}
	}
	for k := range p.columns {
		p.columns[k] = p.columns[k][:p.count()]
	}
}

// lastIsStorable reports whether the row being drawn has no infinity that its format lacks.
func (p *points) lastIsStorable(op *target.Operator) bool {
	for k, f := range op.Args {
		if !f.Has(p.columns[k][p.count()]) {
			return false
		}
	}
	return true
}

func specials(f ieee.Format) (values []float64) {
	for _, x := range []float64{0, 1, 0.5, 1.5, 2, 2.5, f.FromOrdinal(1), f.MinNormal(), f.Max(), math.Inf(1)} {
		values = append(values, x, -x)
	}
	return append(values, math.NaN())
}

// numbers lists the finite literals of a domain, which may be nil.
func numbers(domain *expr.Expr) (values []float64) {
	if domain == nil {
		return nil
	}
	for _, e := range expr.Postorder(domain) {
		if e.Op == expr.Num {
			if x, _ := e.Value.Float64(); math.Abs(x) < math.MaxFloat64/4 {
				values = append(values, x)
			}
		}
	}
	return values
}
