package autotune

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

	"github.com/chassis-fp/chassis/internal/driver"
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
	evalFails   map[int]bool // By operator.
	timeFails   map[int]bool
}

var errCrashed = errors.New("crashed")

func (c *clockwork) Eval(_ context.Context, b program.Batch) ([][]float64, error) {
	if c.evalFails[b.Nodes[len(b.Nodes)-1].Index] {
		return nil, errCrashed
	}
	out := slices.Clone(b.Inputs[0])
	for i, x := range out {
		out[i] = math.Log(x)
	}
	return [][]float64{out}, nil
}

func (c *clockwork) Time(_ context.Context, operator int, args [][]float64, repeats int) (time.Duration, error) {
	if c.timings++; c.timeFails[operator] {
		return 0, errCrashed
	}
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
		gaps, err := Fill(t.Context(), tg, backend, []string{library})
		require.NoError(t, err)
		assert.Equal(t, step.measures, backend.timings > 0)
		assert.Equal(t, 10.0, tg.Operators[0].Cost)
		assert.Equal(t, 70.0, tg.Operators[1].Cost) // Less the loop, it takes 7 ns where fabs takes 1.
		assert.True(t, tg.Operators[2].CostUnknown)
		assert.Len(t, gaps, 1)
		assert.ErrorIs(t, gaps["unlinked(binary64) binary64"], driver.ErrNoDriver)
	}
}

func TestOneFailureLosesNoOtherCostAndIsNotCached(t *testing.T) {
	const frail = "unlinked(binary64) binary64"
	linked := func() *target.Target {
		tg := vendor()
		tg.Operators[2].Link = &target.Link{}
		return tg
	}
	nanoseconds := []int{2, 8, 4}
	for _, backend := range []*clockwork{
		{nanoseconds: nanoseconds, evalFails: map[int]bool{2: true}}, {nanoseconds: nanoseconds, timeFails: map[int]bool{2: true}},
	} {
		privateCache(t)
		tg := linked()
		gaps, err := Fill(t.Context(), tg, backend, nil)
		require.NoError(t, err)
		assert.Equal(t, Gaps{frail: errCrashed}, gaps)
		assert.Equal(t, 70.0, tg.Operators[1].Cost)
		assert.True(t, tg.Operators[2].CostUnknown)

		all, err := All(t.Context(), tg, backend, 0)
		require.NoError(t, err)
		assert.Equal(t, map[string]float64{"fabs(binary64) binary64": 1, "slow(binary64) binary64": 7}, all.Operators)
		assert.EqualError(t, all.Gaps.Err(), "measuring "+frail+" failed: crashed")

		tg = linked()
		gaps, err = Fill(t.Context(), tg, &clockwork{nanoseconds: nanoseconds}, nil)
		require.NoError(t, err)
		assert.Empty(t, gaps)
		assert.Equal(t, []float64{70, 30}, []float64{tg.Operators[1].Cost, tg.Operators[2].Cost})
	}
}

func TestNanosecondsAreNotMixedWithAnUnknownUnit(t *testing.T) {
	privateCache(t)
	tg := vendor()
	tg.Operators[0].Link = nil
	gaps, err := Fill(t.Context(), tg, &clockwork{nanoseconds: []int{2, 8}}, nil)
	require.NoError(t, err)
	assert.True(t, tg.Operators[1].CostUnknown)
	assert.Equal(t, errNoUnit, gaps["slow(binary64) binary64"])
}

func TestOperatorsAreTimedWhereTheyWork(t *testing.T) {
	tg := vendor()
	tg.Operators[1].Domain = expr.MustRead("(and (<= (fabs x) (/ PI 3)) (< (erf x) 2))", "x")
	for operator, want := range []span{{1e-3, 1e3, false}, {1e-3, 1, false}} {
		got, err := typicalRange(t.Context(), tg, &clockwork{}, operator)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
}
