package sdk

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var workerDouble = Format{Exp: 11, Sig: 53}

// shellWorker runs a script as a worker.
func shellWorker(script string) Worker {
	return Worker{Programs: []string{"sh"}, Args: []string{"-c", script}}
}

func openCopier(t *testing.T) *Backend {
	t.Helper()
	backend, err := Worker{Programs: []string{"no-such-worker", "python3"}, Args: []string{"testdata/copier.py"}}.Open("")
	require.NoError(t, err)
	return backend
}

func unaryOperator(link string) Operator {
	return Operator{Link: link, Args: []Format{workerDouble}, Result: workerDouble, Code: "two\nlines"}
}

func TestAWorkerTakesMoreThanAPipeHolds(t *testing.T) {
	backend := openCopier(t)
	copier, err := backend.Link(unaryOperator("copy"))
	require.NoError(t, err)
	var ins, outs [][]float64
	for i := range 8 {
		ins, outs = append(ins, slices.Repeat([]float64{float64(i), 0.1}, 1<<15)), append(outs, make([]float64, 1<<16))
		require.NoError(t, copier(outs[i], ins[i:i+1]))
	}
	require.NoError(t, backend.Flush())
	assert.Equal(t, ins, outs)

	elapsed, err := backend.Time(unaryOperator("copy"), ins[:1], 3)
	require.NoError(t, err)
	assert.Equal(t, 3000*time.Nanosecond, elapsed)
}

func TestAWorkerGoesOnAfterRefusing(t *testing.T) {
	backend := openCopier(t)
	_, err := backend.Link(unaryOperator("newer"))
	require.ErrorIs(t, err, ErrUnsupported)
	_, err = backend.Link(Operator{Link: "formats", Args: []Format{{Exp: 4, Sig: 4}, {Exp: 8, Sig: 8}}, Result: workerDouble})
	require.EqualError(t, err, "binary64 float(4,8) bfloat16")

	refuse, err := backend.Link(unaryOperator("refuse"))
	require.NoError(t, err)
	copier, err := backend.Link(unaryOperator("copy"))
	require.NoError(t, err)
	out := []float64{0}
	require.NoError(t, refuse(out, [][]float64{{1}}))
	require.NoError(t, copier(out, [][]float64{{2}}))
	require.EqualError(t, backend.Flush(), "not today")
	assert.Equal(t, []float64{2}, out)
}

func TestAWorkerThatFailsIsQuoted(t *testing.T) {
	for link, want := range map[string]string{"crash": "exit status 1\nout of cheese", "babble": `expected an answer, not "hello"`} {
		backend := openCopier(t)
		fn, err := backend.Link(unaryOperator(link))
		require.NoError(t, err)
		for range 2 {
			column := make([]float64, 1<<16)
			require.NoError(t, fn(column, [][]float64{column}))
			require.NoError(t, fn(column, [][]float64{column}))
			require.ErrorContains(t, backend.Flush(), want)
		}
	}
	for script, want := range map[string]string{
		"echo chassis-worker 2":      `expected "chassis-worker 1", not "chassis-worker 2"`,
		"echo no cheese >&2; exit 3": "sh: exit status 3\nno cheese",
		"true":                       "exited without an answer",
	} {
		_, err := shellWorker(script).Open("")
		require.ErrorContains(t, err, want)
		assert.NotErrorIs(t, err, ErrMissing)
	}
}

func TestAWorkerIsMissingUnlessTheUserNamedIt(t *testing.T) {
	const variable = "CHASSIS_TEST_WORKER"
	w := shellWorker("echo missing no cheese")
	w.Variable, w.Programs = variable, []string{"no-such-worker", "sh"}
	_, err := w.Open("")
	require.ErrorIs(t, err, ErrMissing)
	require.ErrorContains(t, err, "no-such-worker is not installed, and sh: no cheese, and "+variable+" is not set")

	notExecutable := filepath.Join(t.TempDir(), "worker")
	require.NoError(t, os.WriteFile(notExecutable, nil, 0o600))
	for _, program := range []string{"sh", "no-such-worker", notExecutable} {
		t.Setenv(variable, program)
		_, err = w.Open("")
		require.ErrorContains(t, err, variable+"="+program+" does not work")
		assert.NotErrorIs(t, err, ErrMissing)
	}
}
