package tune_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"testing/fstest"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/plugins/libm/builtin"
	"github.com/chassis-fp/chassis/sdk"
	"github.com/chassis-fp/chassis/sdk/tune"
)

func TestAModuleOutsideTheCheckout(t *testing.T) {
	repo, err := filepath.Abs("../..")
	require.NoError(t, err)
	listing, err := exec.CommandContext(t.Context(), "go", "env", "-json", "GOCACHE", "GOMODCACHE").Output()
	require.NoError(t, err)
	variables := map[string]string{"REPO": repo}
	require.NoError(t, json.Unmarshal(listing, &variables))
	testscript.Run(t, testscript.Params{Dir: "testdata", Setup: func(env *testscript.Env) error {
		for name, value := range variables {
			env.Setenv(name, value)
		}
		return nil
	}})
}

// chip is a simulator of some operators on top of arith, and of one that has no link.
type chip struct{ cycles float64 }

func (c *chip) clock() float64 { return c.cycles }

func (c *chip) takes(cycles func(x float64) float64) sdk.Func {
	return func(out []float64, args [][]float64) error {
		for i, x := range args[0] {
			out[i], c.cycles = x, c.cycles+cycles(x)
		}
		return nil
	}
}

func (*chip) plugin(units sdk.Funcs) sdk.Plugin {
	text := "target \"chip\" {\n extends = [\"arith\"]\n formats = [binary64]\n operator \"erf\" {}\n"
	for name := range units {
		text += fmt.Sprintf("operator %q { link = %[1]q }\n", name)
	}
	return sdk.Plugin{HCL: fstest.MapFS{"chip.hcl": {Data: []byte(text + "}\n")}}, Extends: []sdk.Plugin{builtin.Plugin()}, Open: units.Open}
}

func TestAClockIsTakenAtItsWord(t *testing.T) {
	c := &chip{}
	p := c.plugin(sdk.Funcs{
		"fabs": c.takes(func(float64) float64 { return 0 }),
		"exp":  c.takes(func(float64) float64 { return 12345 }),
		"sin":  c.takes(func(x float64) float64 { return 11 + math.Copysign(1, x) }),
	})
	costs, err := tune.Plugin(t.Context(), p, tune.Options{Clock: c.clock})
	require.NoError(t, err)
	assert.Len(t, costs.Operators, 3)
	assert.Contains(t, string(costs.HCL), `"fabs(binary64) binary64" = 0`+"\n")
	assert.Equal(t, 12345.0, costs.Operators["exp(binary64) binary64"])
	assert.InDelta(t, 11, costs.Operators["sin(binary64) binary64"], 0.1, "about half of the inputs are negative")
	assert.ErrorContains(t, costs.Unmeasured["erf(binary64) binary64"], "no link")
	assert.ErrorContains(t, costs.Unmeasured["sqrt(binary64) binary64"], "does not advance the clock")
	assert.Contains(t, string(costs.HCL), "#   erf(binary64) binary64: it has no link")

	again, err := tune.Plugin(t.Context(), p, tune.Options{Target: "chip", Clock: c.clock})
	require.NoError(t, err)
	assert.Equal(t, costs, again)
}

func TestAFailureNamesItsOperatorAndKeepsTheOthers(t *testing.T) {
	c := &chip{}
	p := c.plugin(sdk.Funcs{
		"exp": c.takes(func(float64) float64 { return 9 }),
		"cos": c.takes(func(float64) float64 { return -1 }),
		"sin": func([]float64, [][]float64) error { panic("out of registers") },
		"tan": func([]float64, [][]float64) error { return errors.New("bus error") },
	})
	costs, err := tune.Plugin(t.Context(), p, tune.Options{Clock: c.clock})
	require.Error(t, err)
	assert.Regexp(t, `^measuring cos\(binary64\) binary64 failed: the clock went from \S+ to \S+
measuring sin\(binary64\) binary64 failed: .*panic: out of registers
measuring tan\(binary64\) binary64 failed: .*bus error$`, err.Error())
	assert.Equal(t, map[string]float64{"exp(binary64) binary64": 9}, costs.Operators)
}

// The library's counter is a plain function here, and it counts only once init has started it.
func TestALibraryIsLinkedAsChassisLinksIt(t *testing.T) {
	folder := t.TempDir()
	for name, text := range map[string]string{
		"unit.c": `typedef double pair __attribute__((vector_size(16)));
static double step, cycles;
void start(void) { step = 7; }
pair twice(pair x) { cycles += step; return x + x; }
double counter(double unused) { return cycles; }`,
		"unit.hcl": `target "unit" {
  library = "libunit.so"
  init    = ["start"]
  language "c" {}
  operator "twice" {
    formats = [binary64]
    approx  = 2 * x
    link    = "twice"
    lanes   = 2
  }
}`,
	} {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	}
	path := filepath.Join(folder, "libunit.so")
	require.NoError(t, exec.CommandContext(t.Context(), "cc", "-shared", "-fPIC", "-o", path, filepath.Join(folder, "unit.c")).Run())
	library, err := sdk.OpenLibrary(path)
	require.NoError(t, err)
	double := sdk.Format{Exp: 11, Sig: 53}
	counter, err := library.Link(sdk.Operator{Link: "counter", Args: []sdk.Format{double}, Result: double})
	require.NoError(t, err)
	clock := func() float64 {
		out := []float64{0}
		require.NoError(t, counter(out, [][]float64{{0}}))
		return out[0]
	}

	costs, err := tune.File(t.Context(), filepath.Join(folder, "unit.hcl"), tune.Options{Clock: clock}, builtin.Plugin())
	require.NoError(t, err)
	assert.Equal(t, map[string]float64{"twice(binary64) binary64": 3.5}, costs.Operators)
}

func TestAPlainFileIsTimedThroughItsEmittedCode(t *testing.T) {
	write := func(library string) string {
		path := filepath.Join(t.TempDir(), "plain.hcl")
		require.NoError(t, os.WriteFile(path, fmt.Appendf(nil, `target "plain" {
  extends = ["arith"]
  remove  = ["binary32", "binary80"]
  library = %q
  operator "erf" {
    formats = [binary64]
    link    = "erf"
  }
}`, library), 0o600))
		return path
	}
	o := tune.Options{Patience: time.Millisecond}
	costs, err := tune.File(t.Context(), write("libm.so.6"), o, builtin.Plugin())
	require.NoError(t, err)
	assert.Empty(t, costs.Unmeasured)
	assert.Positive(t, costs.Operators["erf(binary64) binary64"])
	assert.Contains(t, string(costs.HCL), "call_cost")

	_, err = tune.File(t.Context(), write("libabsent.so"), o, builtin.Plugin())
	assert.ErrorIs(t, err, sdk.ErrMissing)
	_, err = tune.File(t.Context(), write("libm.so.6"), o)
	assert.ErrorContains(t, err, "can only extend those of the plugins")
}
