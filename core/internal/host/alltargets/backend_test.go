package alltargets

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/host"
	"github.com/chassis-fp/chassis/internal/autotune"
	"github.com/chassis-fp/chassis/internal/emit"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

func indexOf(s *host.Session, name string) int {
	return slices.IndexFunc(s.Target().Operators, func(op *target.Operator) bool { return op.Name == name })
}

// apply evaluates the first operator with a name at one point.
func apply(t *testing.T, s *host.Session, name string, args ...float64) float64 {
	t.Helper()
	p := emit.Lone(s.Target(), indexOf(s, name))
	batch := program.Batch{Points: 1, Nodes: p.Nodes, Outputs: []int{len(p.Nodes) - 1}}
	for _, x := range args {
		batch.Inputs = append(batch.Inputs, []float64{x})
	}
	columns, err := s.Eval(t.Context(), batch)
	require.NoError(t, err)
	return columns[0][0]
}

func TestEachTargetHasItsOwnOperatorsAndAllItsCosts(t *testing.T) {
	operators := map[string]struct{ has, lacks string }{
		"arith":      {"+ - * / sqrt fabs", "fma exp"},
		"arith-fma":  {"fma", "exp pow2"},
		"avx":        {"fma fmsub fnmadd fnmsub rcp rsqrt fmin fmax copysign mulsign negate_odd pow2 significand exponent lookup4 lookup8", "cast exp"},
		"c":          {"fma erfc j0 pow2 significand exponent", "fast_exp"},
		"vdt":        {"exp fast_exp fast_atan2 fast_inv fast_approx_inv fast_isqrt fast_approx_isqrt", "rcp"},
		"fdlibm":     {"log log1pmd kernel_log1p kernel_sin kernel_cos kernel_tan cast", "fma"},
		"python":     {"erf tgamma radians", "fma cast"},
		"numpy":      {"square reciprocal logaddexp deg2rad sinc cast", "fma erf"},
		"scipy":      {"logaddexp erf lgamma erfcx log_ndtr digamma lbeta j0 xlogy", "fma"},
		"julia":      {"fma sind cosd sinpi cospi sinc deg2rad abs2 inv exp10 sec acoth cast", "erf"},
		"go":         {"fma erf erfinv lgamma j0 sincos.sin cast", "pow2"},
		"rust":       {"fma expm1 log1p to_radians cast", "erf tgamma remainder"},
		"javascript": {"expm1 log1p hypot fmod cast", "fma exp2 erf"},
		"fortran":    {"hypot erfcx lgamma j0 cast", "fma expm1 log1p cbrt log2"},
	}
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := openNative(t, name)
			for _, op := range strings.Fields(operators[name].has) {
				assert.GreaterOrEqual(t, indexOf(s, op), 0, op)
			}
			for _, op := range strings.Fields(operators[name].lacks) {
				assert.Equal(t, -1, indexOf(s, op), op)
			}
			for _, op := range s.Target().Operators {
				assert.False(t, op.CostUnknown, "%s needs a cost: run make costs", op.Key())
			}
		})
	}
}

func TestBackEndsAreTheRealOnes(t *testing.T) {
	// Sun's exp is known for this error of one ulp, which no other library has.
	assert.Equal(t, math.Nextafter(math.E, 3), apply(t, openNative(t, "fdlibm"), "exp", 1))

	third := apply(t, openNative(t, "avx"), "rcp", 3)
	assert.NotEqual(t, float64(float32(1.0/3)), third)
	assert.InEpsilon(t, 1.0/3, third, 1.5*0x1p-12)

	python := openNative(t, "python")
	assert.True(t, program.IsRaised(apply(t, python, "/", 1, 0)))
	assert.True(t, program.IsRaised(apply(t, python, "exp", 1000)))
	assert.Equal(t, 3.0, apply(t, python, "round", 2.5))

	// Go's pow multiplies, and so is many ulps from the C library's.
	assert.Equal(t, math.Pow(1.2650317938292313, 872.5), apply(t, openNative(t, "go"), "pow", 1.2650317938292313, 872.5))
	assert.NotEqual(t, math.Pow(1.2650317938292313, 872.5), apply(t, openNative(t, "rust"), "pow", 1.2650317938292313, 872.5))
	assert.True(t, math.IsNaN(apply(t, openNative(t, "javascript"), "pow", 1, math.Inf(1))), "C gives 1")
}

// The worker foresees most of Julia's exceptions, and must foresee no others.
func TestJuliaRaisesWhereItsCodeDoes(t *testing.T) {
	t.Parallel()
	s := openNative(t, "julia")
	var programs []*program.Program
	for i, op := range s.Target().Operators {
		if !op.IEEE && op.Result.Width() == 64 {
			programs = append(programs, emit.Lone(s.Target(), i))
		}
	}
	compare(t, s, rand.New(rand.NewPCG(*seed, 0)), programs)
	assert.True(t, program.IsRaised(apply(t, s, "sqrt", -1)))
}

// The other tests have the system's NumPy. The linters' Python has NumPy 2.
func TestNumPy2(t *testing.T) {
	t.Setenv("CHASSIS_PYTHON", tool(t, "python"))
	compareRandom(t, openNative(t, "numpy"))
}

func TestWithNumPyAloneSciPyIsEmulated(t *testing.T) {
	folder := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(folder, "scipy.py"), []byte("raise ImportError"), 0o600))
	t.Setenv("PYTHONPATH", folder)
	t.Setenv("CHASSIS_PYTHON", "")
	s := open(t, host.Options{Name: "scipy"})
	assert.Contains(t, s.Missing(), "SciPy is not installed")
	assert.Equal(t, []float64{9, 0.5}, []float64{apply(t, s, "square", 3), apply(t, s, "ndtr", 0)})
}

func TestPythonImportsNothingFromTheCurrentFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("numpy.py", []byte("raise SystemExit('imported')"), 0o600))
	assert.Equal(t, 9.0, apply(t, openNative(t, "numpy"), "square", 3))
}

func TestAMissingBackEndIsEmulated(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	t.Setenv("CHASSIS_JULIA", "")
	t.Setenv("GODEBUG", "cpu.avx2=off")

	julia := open(t, host.Options{Name: "julia"})
	assert.Contains(t, julia.Missing(), "julia is not installed")
	assert.Equal(t, 0.5, apply(t, julia, "sind", 30))

	for name, program := range map[string]string{"rust": "rustc", "javascript": "node", "fortran": "gfortran"} {
		t.Setenv("CHASSIS_"+strings.ToUpper(program), "")
		s := open(t, host.Options{Name: name})
		assert.Contains(t, s.Missing(), program+" is not installed")
		assert.Equal(t, 5.0, apply(t, s, "hypot", 3, 4))
	}
	assert.Empty(t, open(t, host.Options{Name: "go"}).Missing(), "its plugin has package math")

	avx := open(t, host.Options{Name: "avx"})
	assert.Contains(t, avx.Missing(), "AVX2")
	assert.Equal(t, -1, indexOf(avx, "rcp"))
	assert.Equal(t, 5.0, apply(t, avx, "fmsub", 2, 3, 1))
}

func TestANamedBackEndMustWork(t *testing.T) {
	notALibrary, err := filepath.Abs("testdata/once.hcl")
	require.NoError(t, err)
	for name, variable := range map[string]string{
		"julia": "CHASSIS_JULIA", "numpy": "CHASSIS_PYTHON", "fdlibm": "CHASSIS_FDLIBM", "rust": "CHASSIS_RUSTC", "javascript": "CHASSIS_NODE", "fortran": "CHASSIS_GFORTRAN",
	} {
		for _, path := range []string{"/no/such/file", "/bin/false", notALibrary} {
			t.Setenv(variable, path)
			_, err := host.Open(t.Context(), host.Options{Name: name})
			assert.ErrorContains(t, err, variable+"="+path+" does not work")
		}
	}
}

func TestTuningMeasuresEveryCost(t *testing.T) {
	for name, without := range map[string][]string{"c": {"binary32"}, "avx": nil, "python": nil} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := open(t, host.Options{Name: name, Without: without})
			tg := s.Target()
			costs, err := autotune.All(t.Context(), tg, s, 0)
			require.NoError(t, err)
			assert.Empty(t, costs.Gaps)
			for _, op := range tg.Operators {
				assert.Positive(t, costs.Operators[op.Key()], op.Key())
			}
			for f := range tg.LiteralCost {
				assert.Positive(t, costs.Literals[f], f)
			}
			assert.Positive(t, costs.Overheads["call_cost"])
			assert.Positive(t, costs.Overheads["if_cost"])
			assert.Equal(t, tg.Conditionals != target.Scalar, len(costs.Latencies) > 0)
			_, measured := costs.Overheads["mispredict_cost"]
			assert.Equal(t, tg.Conditionals == target.Predicted, measured)
		})
	}
}
