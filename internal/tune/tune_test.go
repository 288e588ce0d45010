package tune

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// clockwork is a back end whose operators all compute a logarithm, in set times.
// core/internal/host/alltargets tunes the real ones.
type clockwork struct {
	nanoseconds []int
	timings     int
	err         error
}

func (c *clockwork) Eval(_ context.Context, b program.Batch) ([][]float64, error) {
	out := slices.Clone(b.Inputs[0])
	for i, x := range out {
		out[i] = math.Log(x)
	}
	return [][]float64{out}, c.err
}

func (c *clockwork) Time(_ context.Context, operator int, args [][]float64, repeats int) (time.Duration, error) {
	c.timings++
	return time.Duration(c.nanoseconds[operator] * len(args[0]) * repeats), nil
}

// vendor gives one cost, in a unit of its own, and has no driver.
func vendor() *target.Target {
	operator := func(name string, cost float64, link *target.Link) *target.Operator {
		return &target.Operator{
			Name: name, Args: []ieee.Format{ieee.Binary64}, Result: ieee.Binary64, Meaning: expr.Variable(0),
			Cost: max(cost, 1), CostUnknown: cost == 0, Link: link, IEEE: name == "fabs",
		}
	}
	return &target.Target{Name: "vendor", Language: &target.Language{}, Operators: []*target.Operator{
		operator("fabs", 10, &target.Link{}), operator("slow", 0, &target.Link{}), operator("unlinked", 0, nil),
	}}
}

func privateCache(t *testing.T) {
	t.Setenv("HOME", t.TempDir())
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
}

func TestFillMeasuresInTheDescriptionsUnitAndCaches(t *testing.T) {
	privateCache(t)
	library := filepath.Join(t.TempDir(), "library")
	backend := &clockwork{nanoseconds: []int{2, 8}}
	for _, step := range []struct {
		library  string
		measures bool
	}{{"old", true}, {"", false}, {"newer", true}} {
		if step.library != "" {
			require.NoError(t, os.WriteFile(library, []byte(step.library), 0o600))
		}
		tg := vendor()
		backend.timings = 0
		require.NoError(t, Fill(t.Context(), tg, backend, []string{library}))
		assert.Equal(t, step.measures, backend.timings > 0)
		assert.Equal(t, 10.0, tg.Operators[0].Cost)
		assert.Equal(t, 70.0, tg.Operators[1].Cost) // Less the loop, it takes 7 ns where fabs takes 1.
		assert.True(t, tg.Operators[2].CostUnknown)
	}
}

func TestFillLeavesWhatItCannotMeasure(t *testing.T) {
	privateCache(t)
	tg := vendor()
	require.NoError(t, Fill(t.Context(), tg, &clockwork{err: errors.New("crashed")}, nil))
	assert.Equal(t, vendor(), tg)
}

func TestOperatorsAreTimedWhereTheyWork(t *testing.T) {
	tg := vendor()
	tg.Operators[1].Domain = expr.MustRead("(and (<= (fabs x) (/ PI 3)) (< (erf x) 2))", "x")
	for operator, want := range []span{{1e-3, 1e3, false}, {1e-3, 1, false}} {
		got, ok, err := typicalRange(t.Context(), tg, &clockwork{}, operator)
		require.NoError(t, err)
		require.True(t, ok)
		assert.Equal(t, want, got)
	}
}
