package alltargets

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/host"
	"github.com/chassis-fp/chassis/internal/driver"
	"github.com/chassis-fp/chassis/internal/emit"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

var (
	seed  = flag.Uint64("seed", 1, "the seed of the random programs")
	count = flag.Int("programs", 40, "how many random programs each target gets")
)

const points = 101 // No multiple of a vector's lanes.

// signMatters has the operators that show the sign of a NaN, or choose between
// zeros. No standard fixes either.
var signMatters = map[string]bool{"copysign": true, "fmin": true, "fmax": true}

// onBits has the operators that make a number of a NaN's bits, or of the sign of a zero.
var onBits = map[string]bool{"mulsign": true, "negate_odd": true, "pow2": true, "significand": true, "exponent": true}

func TestEmittedCodeGivesTheEvaluatedBits(t *testing.T) {
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			compareRandom(t, openNative(t, name))
		})
	}
}

func compareRandom(t *testing.T, s *host.Session) {
	random := rand.New(rand.NewPCG(*seed, 0))
	var programs []*program.Program
	for i := range *count {
		programs = append(programs, randomProgram(random, s.Target(), 1+i%6))
	}
	compare(t, s, random, programs)
}

// TestLongPrograms has what no compiler takes as one expression or one nest of blocks.
func TestLongPrograms(t *testing.T) {
	for _, name := range []string{"arith", "python", "fortran"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := openNative(t, name)
			f := s.Target().Operators[0].Result
			start := func() *generator {
				g := &generator{Target: s.Target(), made: map[ieee.Format][]int{}}
				g.Args = []program.Arg{{Name: "x", Format: f}}
				g.add(program.Node{Op: expr.Var, Format: f})
				return g
			}
			plus := func(g *generator, n int, c float64) int {
				constant := g.add(program.Node{Op: expr.Num, Format: f, Value: c})
				return g.add(program.Node{Op: expr.Call, Format: f, Args: []int{n, constant}})
			}
			sum, nest := start(), start()
			for i, n := 0, 0; i < 2000; i++ {
				n = plus(sum, n, float64(i))
			}
			for i, n := 0, 0; i < 150; i++ {
				test := nest.add(program.Node{Op: expr.Less, Args: []int{0, nest.add(program.Node{Op: expr.Num, Format: f, Value: float64(i) / 64})}})
				n = nest.add(program.Node{Op: expr.If, Format: f, Args: []int{test, plus(nest, n, 1), 0}})
			}
			compare(t, s, rand.New(rand.NewPCG(*seed, 0)), []*program.Program{&sum.Program, &nest.Program})
		})
	}
}

// The operator "once" aborts if it is computed twice for one point.
func TestSharedNodesAreComputedOnce(t *testing.T) {
	hoisting := open(t, host.Options{Plugin: "testdata/once.hcl"}).Target()
	raising := *hoisting
	raising.Raises = true
	computesOnce(t, hoisting)
	computesOnce(t, &raising)
}

func computesOnce(t *testing.T, tg *target.Target) {
	once := slices.IndexFunc(tg.Operators, func(op *target.Operator) bool { return op.Name == "once" })
	plain := *tg
	plain.Operators = tg.Operators[:once]
	random := rand.New(rand.NewPCG(*seed, 0))
	var programs []*program.Program
	for i := range *count {
		p := randomProgram(random, &plain, 2+i%5)
		guarded, moved := &program.Program{Args: p.Args}, make([]int, len(p.Nodes))
		for n, node := range p.Nodes {
			node.Args = slices.Clone(node.Args)
			for k, a := range node.Args {
				node.Args[k] = moved[a]
			}
			guarded.Nodes = append(guarded.Nodes, node)
			if last := len(guarded.Nodes) - 1; node.Op == expr.Call {
				guarded.Nodes = append(guarded.Nodes,
					program.Node{Op: expr.Num, Format: node.Format, Value: float64(n)},
					program.Node{Op: expr.Call, Index: once, Format: node.Format, Args: []int{last, last + 1, 0}})
			}
			moved[n] = len(guarded.Nodes) - 1
		}
		programs = append(programs, guarded)
	}
	h, err := driver.Build(t.Context(), tg, programs...)
	require.NoError(t, err)
	defer h.Close()
	for i, p := range programs {
		cols := randomColumns(random, p)
		for k := range cols[0] { // The first argument tells the points apart.
			cols[0][k] = random.NormFloat64()
		}
		_, err := h.Eval(i, cols, points)
		require.NoError(t, err, emit.Function(tg, p, "f"))
	}
}

func randomColumns(random *rand.Rand, p *program.Program) [][]float64 {
	cols := make([][]float64, len(p.Args))
	for k, arg := range p.Args {
		for range points {
			cols[k] = append(cols[k], randomValue(random, arg.Format))
		}
	}
	return cols
}

func compare(t *testing.T, s *host.Session, random *rand.Rand, programs []*program.Program) {
	var inputs [][][]float64
	var want [][]float64
	var unsure [][]bool
	for _, p := range programs {
		cols := randomColumns(random, p)
		values, skip := evaluate(t, s, p, cols)
		inputs, want, unsure = append(inputs, cols), append(want, values), append(unsure, skip)
	}
	for tool, tg := range strictly(s.Target()) {
		h, err := driver.Build(t.Context(), tg, programs...)
		require.NoError(t, err, tool)
		defer h.Close()
		numbers := 0
		for i, p := range programs {
			got, err := h.Eval(i, inputs[i], points)
			require.NoError(t, err, emit.Function(tg, p, "f"))
			for k, y := range want[i] {
				if unsure[i][k] || math.IsNaN(y) && math.IsNaN(got[k]) {
					continue
				}
				// Zeros count as equal, since GCC turns -fma(a, b, c) into -a * b - c.
				if numbers++; y != got[k] {
					var point []float64
					for _, col := range inputs[i] {
						point = append(point, col[k])
					}
					t.Errorf("%s gives %v, not %v, at %v:\n%s", tool, got[k], y, point, emit.Function(tg, p, "f"))
					break
				}
			}
		}
		assert.Greater(t, numbers, len(programs)*points/2, "too few points were compared")
	}
}

// evaluate returns p's results, and the points where they are not fixed by the
// language or the description.
func evaluate(t *testing.T, s *host.Session, p *program.Program, cols [][]float64) (values []float64, unsure []bool) {
	outputs := []int{len(p.Nodes) - 1}
	var doubts []func(x, y float64) bool
	known := make([]bool, len(p.Nodes)) // To a compiler, on some path.
	for n, node := range p.Nodes {
		known[n] = node.Op != expr.Var && !slices.ContainsFunc(node.Args, func(a int) bool { return !known[a] }) ||
			node.Op == expr.If && (known[node.Args[1]] || known[node.Args[2]])
		var name string
		if node.Op == expr.Call {
			name = s.Target().Operators[node.Index].Name
		}
		var doubt func(x, y float64) bool
		switch {
		case name != "" && known[n] && !s.Target().Operators[node.Index].IEEE && (s.Target().Name == "fortran" || s.Target().Name == "rust"):
			// The compiler rounds such a call in its own way, and has no flag against that.
			doubt = func(_, _ float64) bool { return true }
		case node.Op == expr.Signbit || signMatters[name]:
			doubt = func(x, y float64) bool { return math.IsNaN(x) || math.IsNaN(y) || x == 0 && y == 0 && name != "" }
		case strings.HasPrefix(name, "lookup"):
			doubt = func(t, _ float64) bool { return math.IsNaN(t) }
		case onBits[name]:
			doubt = func(x, y float64) bool { return math.IsNaN(x) || math.IsNaN(y) || y == 0 }
		case name == "pow" && s.Target().Name != "python" && len(s.Target().Operators[node.Index].ConstantFlags) == 0:
			// Julia and NumPy have short cuts for some constants, and no flag against them.
			doubt = func(x, y float64) bool {
				return !node.Format.Wide() && (x == 2 || x == 0.5 || x == 10 || y == 2 || math.Abs(y) == 0.5 || y == -1)
			}
		case strings.HasPrefix(name, "fast_"): // It converts its argument to an int.
			doubt = func(x, _ float64) bool { return !(math.Abs(x) < 1e9) }
		default:
			continue
		}
		outputs, doubts = append(outputs, node.Args[0], node.Args[len(node.Args)-1]), append(doubts, doubt)
	}
	columns, err := s.Eval(t.Context(), program.Batch{Points: points, Inputs: cols, Nodes: p.Nodes, Outputs: outputs})
	require.NoError(t, err)
	unsure = make([]bool, points)
	for i, doubt := range doubts {
		for k := range unsure {
			unsure[k] = unsure[k] || doubt(columns[1+2*i][k], columns[2+2*i][k])
		}
	}
	return columns[0], unsure
}
