package host

import (
	"context"
	"fmt"
	"math"
	"sync"

	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/evaluate"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/target"
)

// keptValues bounds the memory of a reference's cache to some tens of megabytes.
const keptValues = 1 << 19

// bindOpaque gives each opaque operator its meaning. Those with the same reference mean the same.
func (s *Session) bindOpaque() error {
	bound := map[string]expr.Op{}
	for _, op := range s.target.Operators {
		r := op.Reference
		if r == nil {
			continue
		}
		key := fmt.Sprintf("%q %q %q %q %v %v %v", r.Link.Name, r.Link.Library, r.Link.Worker, r.Link.Target, r.Args, r.Result, r.Domain)
		place, known := bound[key]
		if !known {
			source := &reference{Session: s, op: r, values: map[pointBits]float64{}}
			var err error
			if place, err = expr.Bind(&expr.Reference{Name: op.Name, Args: r.Args, Result: r.Result, Eval: source.eval}); err != nil {
				return diag.Errorf(r.Link.Span, "%v", err)
			}
			bound[key], s.opaque = place, append(s.opaque, place)
		}
		op.Meaning = place.Applied()
	}
	return nil
}

// reference evaluates an opaque function. Ground truth asks for a point at a time, and for the same ones often.
type reference struct {
	*Session
	op *target.Operator

	mu     sync.Mutex
	values map[pointBits]float64
}

type pointBits [expr.MaxOpaqueArity]uint64

func bitsOf(point [expr.MaxOpaqueArity]float64) (bits pointBits) {
	for k, x := range point {
		bits[k] = math.Float64bits(x)
	}
	return bits
}

func (r *reference) eval(ctx context.Context, points ...[expr.MaxOpaqueArity]float64) ([]float64, error) {
	values, columns := make([]float64, len(points)), make([][]float64, len(r.op.Args))
	var rows []int
	r.mu.Lock()
	for i, point := range points {
		var known bool
		if values[i], known = r.values[bitsOf(point)]; known {
			continue
		}
		if values[i] = math.NaN(); r.takes(point) {
			rows = append(rows, i)
			for k := range columns {
				columns[k] = append(columns[k], point[k])
			}
		}
	}
	r.mu.Unlock()
	if len(rows) == 0 {
		return values, nil
	}

	at := r.places[r.op.Link]
	batch := evaluate.Call(at.index, r.op.Args, r.op.Result, columns)
	results, err := r.pools[at.site-1].eval(ctx, batch)
	if err != nil {
		return nil, fmt.Errorf("the reference of %s: %w", r.op.Name, r.blame(ctx, at.site, batch, err))
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if len(r.values) > keptValues {
		clear(r.values)
	}
	for j, i := range rows {
		values[i], r.values[bitsOf(points[i])] = results[0][j], results[0][j]
	}
	return values, nil
}

// takes reports whether a point is finite, and in the function's domain.
func (r *reference) takes(point [expr.MaxOpaqueArity]float64) bool {
	for _, x := range point {
		if !(math.Abs(x) <= math.MaxFloat64) {
			return false
		}
	}
	return r.op.Takes(func(k int) float64 { return point[k] })
}
