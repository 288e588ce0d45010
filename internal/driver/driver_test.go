package driver

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/internal/emit"
	"github.com/chassis-fp/chassis/internal/target"
)

// core/internal/host/alltargets runs the harnesses of the real languages.

func shell(build ...string) *target.Target {
	return &target.Target{Language: &target.Language{
		Name:      "sh",
		Templates: map[string]target.Template{"harness": target.Template(target.Hole(0))},
		Driver:    &target.Driver{File: "program.sh", Build: build, Run: []string{"sh", "program.sh"}},
	}}
}

func TestFailuresAreQuoted(t *testing.T) {
	_, err := Start(t.Context(), shell("sh", "program.sh"), `echo "bad flag $1" >&2; exit 1`, []string{"-x"}, nil)
	require.EqualError(t, err, "sh: exit status 1\nbad flag -x")

	h, err := Start(t.Context(), shell(), "echo oops >&2; exit 2", nil, []emit.Signature{{}})
	require.NoError(t, err)
	_, err = h.Eval(0, nil, 1)
	require.EqualError(t, err, "sh: exit status 2\noops")
	h.Close()
	assert.NoDirExists(t, h.folder)
}

func TestAnAbsentToolIsNoDriver(t *testing.T) {
	_, err := Start(t.Context(), &target.Target{Language: &target.Language{}}, "code", nil, nil)
	require.ErrorIs(t, err, ErrNoDriver)

	t.Setenv("CC", "no-such-compiler -O0")
	_, err = Start(t.Context(), shell("cc"), "code", nil, nil)
	require.ErrorIs(t, err, ErrNoDriver)
	assert.ErrorContains(t, err, `"no-such-compiler"`)
}

func TestSteadyIgnoresInterruptions(t *testing.T) {
	trial := func(nanoseconds int) Trial {
		calls := 0
		return Trial{Points: 100, Run: func(repeats int) (time.Duration, error) {
			calls++
			return time.Duration(100*repeats*nanoseconds + calls%3*1e6), nil
		}}
	}
	times, err := Steady([]Trial{trial(2), trial(50)}, 0)
	require.NoError(t, err)
	assert.Equal(t, []float64{2, 50}, times)
}
