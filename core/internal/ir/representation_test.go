package ir

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/ir/interval"
	"github.com/chassis-fp/chassis/core/internal/ir/tape"
	"github.com/chassis-fp/chassis/core/internal/testkit/fixture"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/plugins/libm/builtin"
)

func TestMain(m *testing.M) {
	builtin.Serve()
	m.Run()
}

const quadratic = "(FPCore (a b c) (/ (- (sqrt (- (* b b) (* 4 (* a c)))) b) (* 2 a)))"

// BenchmarkRepresentationTape encloses a formula over a box, as sampling does
// thousands of times: on a tape, and on the formula itself.
func BenchmarkRepresentationTape(b *testing.B) {
	f := fixture.New(b, "c", quadratic)
	box := []interval.Interval{{Lo: 1, Hi: 2}, {Lo: 5, Hi: 7}, {Lo: -1, Hi: 1}}
	b.Run("tape", func(b *testing.B) {
		steps := tape.New(ieee.Binary64)
		cone := steps.Cone(steps.Add(f.Core.Body))
		for e := interval.NewEvaluator(steps); b.Loop(); {
			e.Forward(cone, box)
		}
	})
	b.Run("formula", func(b *testing.B) {
		for e := f.Reals.Of(f.Core.Body); b.Loop(); {
			dag.NewRanges(box).Of(e)
		}
	})
}

// BenchmarkRepresentationBatch measures 100 variants on the target: as one flat
// batch, and as a program each. Flattening alone is timed too.
func BenchmarkRepresentationBatch(b *testing.B) {
	const variants, points = 100, 300
	f := fixture.New(b, "c", quadratic)
	var ids []dag.ID
	for i := range variants {
		ids = append(ids, f.Do(expr.Add, ieee.Binary64, f.Input, f.Number(float64(i+1), ieee.Binary64)))
	}
	var cols [][]float64
	for _, col := range f.Points.Cols {
		cols = append(cols, col[:points])
	}
	run := func(b *testing.B, ids ...dag.ID) {
		_, err := f.Meter.Run(b.Context(), ids, points, cols)
		require.NoError(b, err)
	}
	b.Run("flatten", func(b *testing.B) {
		for b.Loop() {
			f.Batch(ids, points, cols)
		}
	})
	b.Run("batch", func(b *testing.B) {
		for b.Loop() {
			run(b, ids...)
		}
	})
	b.Run("each", func(b *testing.B) {
		for b.Loop() {
			for _, id := range ids {
				run(b, id)
			}
		}
	})
}
