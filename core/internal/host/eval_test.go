package host_test

import (
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/host"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
)

var inf, nan = math.Inf(1), math.NaN()

// spell tells apart what == does not: the zeros, NaN, and an exception.
func spell(column []float64) (text string) {
	for _, x := range column {
		if program.IsRaised(x) {
			text += " raised"
		} else {
			text += fmt.Sprint(" ", x)
		}
	}
	return text[1:]
}

// library builds C source into a shared library in folder.
func library(t *testing.T, folder, source string) {
	output, err := exec.Command("cc", "-shared", "-fPIC", "-o", filepath.Join(folder, "libown.so"), write(t, folder, "own.c", source)).CombinedOutput()
	require.NoError(t, err, "%s", output)
}

func TestCHasEveryOperatorOfFPCore(t *testing.T) {
	s := open(t, host.Options{Name: "libm"})
	assert.Equal(t, "c", s.Target().Name)
	assert.False(t, s.Emulated())
	for op := expr.Add; !op.Boolean(); op++ {
		for _, f := range []ieee.Format{f32, f64} {
			b := &builder{t: t, s: s}
			var args []int
			for _, x := range []float64{0.625, 3, -5}[:op.Arity()] {
				args = append(args, b.input(f, x, x+1))
			}
			n := b.call(op.String(), f, args...)
			want := make([]float64, 2)
			_, err := host.Rounded(t.Context(), s.Target().Operators[b.Nodes[n].Index], want, b.Inputs)
			require.NoError(t, err)
			for i, got := range b.eval(n)[0] {
				if math.IsNaN(want[i]) {
					assert.True(t, math.IsNaN(got), "%v in %v", op, f)
				} else {
					assert.LessOrEqual(t, f.Ulps(got, want[i]), uint64(4), "%v in %v", op, f)
				}
			}
		}
	}
}

func TestLongDoubleKeepsWhatDoubleLoses(t *testing.T) {
	b := &builder{t: t, s: open(t, host.Options{})}
	x := b.call("cast", f80, b.input(f64, 0x1p-60, -0x1p-61, 0, 1e300, -inf, nan))
	one := b.number(f80, 1)
	above := b.add(program.Node{Op: expr.Num, Format: f80, Value: 1, Tail: 0x1p-60})
	sum, square := b.call("+", f80, one, x), b.call("*", f80, x, x)
	less := b.test(expr.Less, sum, above)
	got := b.eval(
		b.call("cast", f64, b.call("-", f80, sum, one)),
		b.call("cast", f64, b.call("sqrt", f80, square)),
		less, b.test(expr.Equal, sum, above), b.test(expr.NotEqual, x, x), b.test(expr.GreaterEq, x, b.number(f80, -0x1p-62)),
		b.test(expr.IsNormal, square), b.test(expr.IsInf, square),
		b.call("cast", f32, b.branch(false, less, one, b.number(f80, -inf))),
	)
	for i, want := range []string{
		spell([]float64{0x1p-60, -0x1p-61, 0, 1e300, -inf, nan}),
		spell([]float64{0x1p-60, 0x1p-61, 0, 1e300, inf, nan}),
		"0 1 1 0 1 0", "1 0 0 0 0 0", "0 0 0 0 0 1", "1 0 1 1 0 0",
		"1 1 0 1 0 0", "0 0 0 0 1 0",
		"-Inf 1 1 -Inf 1 -Inf",
	} {
		assert.Equal(t, want, spell(got[i]), "output %d", i)
	}
}

func TestAnExceptionReachesOnlyWhatComputesIt(t *testing.T) {
	b := &builder{t: t, s: open(t, host.Options{Plugin: install(t, t.TempDir(), "toy")})}
	x, zero := b.input(f64, -4, 4), b.number(f64, 0)
	root, positive := b.call("root", f64, x), b.test(expr.Greater, x, zero)
	large := b.test(expr.Greater, root, zero)
	for want, n := range map[string]int{
		"raised 4":  b.call("twice", f64, root),
		"raised -2": b.call("cast", f32, b.call("-", f64, root)),
		"0 2":       b.branch(false, positive, root, zero),
		"raised 2":  b.branch(true, positive, root, zero),
		"raised 0":  b.branch(false, large, zero, zero),
		"0 1":       b.test(expr.And, positive, large),
		"raised 1":  b.test(expr.And, large, positive),
		"1 1":       b.test(expr.Or, b.test(expr.Not, positive), large),
	} {
		assert.Equal(t, want, spell(b.eval(n)[0]))
	}
}

func TestABatchCrossesPluginsALibraryAndTheHost(t *testing.T) {
	folder := t.TempDir()
	install(t, folder, "toy")
	t.Setenv("CHASSIS_PLUGIN_PATH", folder)
	library(t, folder, `float mix(double a, float b, double c, float d) { return a + 10 * b + 100 * c + 1000 * d; }`)
	s := open(t, host.Options{Plugin: write(t, folder, "mixed.hcl", `target "mixed" {
  extends = ["toy"]
  library = "libown.so"
  operator "mix" {
    args    = { a = binary64, b = binary32, c = binary64, d = binary16 }
    returns = binary32
    approx  = a + 10 * b + 100 * c + 1000 * d
    link    = "mix"
    cost    = 1
  }
  operator "cube" {
    formats = [binary64]
    approx  = x * x * x
  }
}`)})
	// There are enough points and nodes for several chunks.
	const points, depth = 9000, 600
	column := make([]float64, points)
	for i := range column {
		column[i] = float64(i % 50)
	}
	b := &builder{t: t, s: s}
	x, seven := b.input(f64, column...), b.number(f64, 7)
	cube := b.call("cube", f64, b.call("twice", f64, x))
	y := b.call("cast", f64, b.call("mix", f32, cube, b.number(f32, 1), x, b.number(ieee.Binary16, 2)))
	for range depth {
		y = b.call("+", f64, y, seven)
	}
	got := b.eval(y, cube, y, x, seven)
	for i, x := range column {
		want := 8*x*x*x + 100*x + 2010 + 7*depth
		require.Equal(t, []float64{want, 8 * x * x * x, want, x, 7}, []float64{got[0][i], got[1][i], got[2][i], got[3][i], got[4][i]})
	}
}

func TestOutputsBelongToTheCaller(t *testing.T) {
	b := &builder{t: t, s: open(t, host.Options{Name: "arith"})}
	x := b.input(f64, 4)
	root := b.call("sqrt", f64, x)
	got := b.eval(x, root, root)
	got[0][0], got[1][0] = -1, -1
	assert.Equal(t, []float64{4, 2}, []float64{b.Inputs[0][0], got[2][0]})
}

func TestAnOperatorWithoutALinkIsCorrectlyRounded(t *testing.T) {
	b := &builder{t: t, s: open(t, host.Options{Plugin: write(t, t.TempDir(), "small.hcl", `target "small" {
  extends = ["arith"]
  operator "nudge" {
    args    = { x = binary64 }
    returns = bfloat16
    approx  = 1 + x / 256 + 1e-30
  }
  operator "gap" {
    formats = [binary64]
    approx  = (1 + x) - 1
  }
  operator "inverse" {
    formats = [float(4, 8)]
    approx  = 1 / x
  }
}`)})}
	tiny := ieee.Format{Exp: 4, Sig: 4}
	got := b.eval(
		b.call("nudge", ieee.BFloat16, b.input(f64, 1, -256, 1e300, inf, nan)),
		b.call("gap", f64, b.input(f64, 1e-200, 0, 1, -inf, nan)),
		b.call("inverse", tiny, b.input(tiny, 3, 192, math.Copysign(0, -1), -inf, 0x1p-9)),
	)
	assert.Equal(t, spell([]float64{1 + 0x1p-7, ieee.BFloat16.Round(1e-30), inf, inf, nan}), spell(got[0]))
	assert.Equal(t, "1e-200 0 1 -Inf NaN", spell(got[1]))
	assert.Equal(t, spell([]float64{0.34375, 0x3p-9, -inf, math.Copysign(0, -1), inf}), spell(got[2]))
}

func TestCallersDoNotWaitForEachOther(t *testing.T) {
	s := open(t, host.Options{Plugin: install(t, t.TempDir(), "toy")})
	var pids [2]float64
	var group sync.WaitGroup
	for i := range pids {
		batch := unary(t, s, "pid", 0.5)
		group.Go(func() {
			if got, err := s.Eval(t.Context(), batch); assert.NoError(t, err) {
				pids[i] = got[0][0]
			}
		})
	}
	group.Wait()
	assert.NotEqual(t, pids[0], pids[1])
	again, err := s.Eval(t.Context(), unary(t, s, "pid", 0))
	require.NoError(t, err)
	assert.Contains(t, pids, again[0][0], "an idle process is used again")
}

func TestABadBatchIsRefused(t *testing.T) {
	s := open(t, host.Options{})
	for want, spoil := range map[string]func(*program.Batch){
		"operand 0 is binary32, not binary64": func(b *program.Batch) { b.Nodes[0].Format = f32 },
		"not an earlier node":                 func(b *program.Batch) { b.Nodes[1].Args[0] = 1 },
		"not a column of 3 points":            func(b *program.Batch) { b.Points = 3 },
		"no operator 9999":                    func(b *program.Batch) { b.Nodes[1].Index = 9999 },
		"arithmetic must be a call":           func(b *program.Batch) { b.Nodes[1].Op = expr.Sqrt },
		"no node 2":                           func(b *program.Batch) { b.Outputs[0] = 2 },
	} {
		b := unary(t, s, "sqrt", 1, 2)
		spoil(&b)
		_, err := s.Eval(t.Context(), b)
		assert.ErrorContains(t, err, want)
	}
}

func TestTimeRunsInsideThePlugin(t *testing.T) {
	s := open(t, host.Options{Plugin: install(t, t.TempDir(), "toy")})
	elapsed, err := s.Time(t.Context(), unary(t, s, "pid", 0).Nodes[1].Index, [][]float64{{0.001, 0.002}}, 5)
	require.NoError(t, err)
	assert.GreaterOrEqual(t, elapsed.Seconds(), 0.015)
}

func BenchmarkOpen(b *testing.B) {
	for b.Loop() {
		s, err := host.Open(b.Context(), host.Options{})
		require.NoError(b, err)
		s.Close()
	}
}

// BenchmarkEval asks for every node of a chain of sums, so it measures the transport.
func BenchmarkEval(b *testing.B) {
	s := open(b, host.Options{})
	for _, size := range []struct{ nodes, points int }{{1, 1}, {100, 400}, {2000, 400}, {200, 5000}} {
		b.Run(fmt.Sprintf("%dx%d", size.nodes, size.points), func(b *testing.B) {
			batch := &builder{t: b, s: s}
			n := batch.input(f64, make([]float64, size.points)...)
			for range size.nodes {
				n = batch.call("+", f64, n, 0)
				batch.Outputs = append(batch.Outputs, n)
			}
			b.SetBytes(int64(8 * size.nodes * size.points))
			for b.Loop() {
				batch.eval(batch.Outputs...)
			}
		})
	}
}
