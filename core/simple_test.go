package core

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/ieee"
)

func TestTheSimplestProgramHasTheExpertsForm(t *testing.T) {
	target := open(t, TargetOptions{})
	for _, c := range []struct {
		core, has string
		size      int
		rows      [][]float64 // The arguments, then the result.
	}{
		{strings.TrimSuffix(strings.TrimPrefix(quadratic, "(FPCore "), ")"), `\(if \(<=? b 0\)`, 23, [][]float64{{1, 1e8, 1, -1e-08}, {1, -1e8, 1, 99999999.99999999}}},
		{"(a b c d) (- (* a d) (* b c))", `\(fma .*\(fma `, 9, [][]float64{{1.0003, 1.0001, 1.0006, 1.0004, 5.999999999998679e-08}}},
		{"(a b) :pre (and (>= a 0) (>= b 0)) (sqrt (* a b))", `\(\* \(sqrt .\) \(sqrt .\)\)`, 3, [][]float64{{1e200, 1e180, 1e190}}},
		{
			"(a b d) :pre (and (<= -1.5708 a 1.5708) (<= -1.5708 b 1.5708) (<= -3.1416 d 3.1416)) (* 6371 (acos (+ (* (sin a) (sin b)) (* (* (cos a) (cos b)) (cos d)))))",
			`asin|atan2`, 26, [][]float64{{0.7, 0.7, 1e-09, 4.872809575189476e-06}, {0.5, -0.25, 1, 7791.863676643281}},
		},
		{"(a b d) (- (/ (+ a d) 2) (sqrt (+ (pow (/ (- a d) 2) 2) (pow b 2))))", `hypot`, 23, [][]float64{{1e9, 1, 2, 1.999999999}, {-2, 1, -5, -5.302775637731995}}},
		{"(x) (+ (+ (+ 1 (* 2 x)) (* 3 (pow x 2))) (* 4 (pow x 3)))", `fma`, 8, [][]float64{{0.3, 1.978}, {-25, -60674}}},
		{"(x) :pre (< -1.57 x 1.57) (atanh (sin x))", `\(asinh \(tan x\)\)`, 2, [][]float64{{0, 0}}},
		{"(x y z) (acos (/ z (sqrt (+ (* x x) (* y y) (* z z)))))", `\(atan2 \(hypot . .\) z\)`, 2, [][]float64{{3e-9, 4e-9, 1, 5e-9}}},
		{"(a b c) (log (+ (exp a) (exp b) (exp c)))", `log1p`, 14, [][]float64{{-1000, 1000, 1000, 1000 + math.Ln2}}},
		{"(x) (- x (sin x))", `^[^i]*\(if .*\(sin x\)`, 15, [][]float64{{1e-10, 1e-30 / 6}}},
	} {
		r := compile(t, target, "(FPCore "+c.core+")")
		best := r.Frontier[r.Best]
		assert.Regexp(t, c.has, strings.ReplaceAll(best.FPCore, ":precision binary64", ""))
		assert.LessOrEqual(t, best.Size, c.size, best.FPCore)
		assert.NotContains(t, best.Code, "long double")
		for _, row := range c.rows {
			got := call(t, target, best, row[:len(row)-1]...)
			assert.LessOrEqual(t, ieee.Binary64.ErrorBits(got, row[len(row)-1]), math.Log2(17), "%s at %v: %v", best.FPCore, row, got)
		}
	}
}

func TestEachPreferencePicksFromOneFrontier(t *testing.T) {
	target, picked := open(t, TargetOptions{}), map[Preference]Program{}
	usual := compile(t, target, quadratic)
	assert.Equal(t, usual.Preferred[PreferSimple], usual.Best)
	for _, prefer := range Preferences() {
		r := target.Compile(t.Context(), parse(target, quadratic), Options{Prefer: prefer})
		require.Equal(t, usual.Preferred, r.Preferred)
		assert.Equal(t, usual.Preferred[prefer], r.Best)
		assert.Equal(t, usual.Frontier[r.Best].FPCore, r.Frontier[r.Best].FPCore)
		picked[prefer] = r.Frontier[r.Best]
	}
	assert.Less(t, picked[PreferAccuracy].ErrorBits, 0.1)
	assert.LessOrEqual(t, picked[PreferSpeed].Cost, usual.Input.Cost)
	assert.LessOrEqual(t, picked[PreferSpeed].EverydayErrorBits, usual.Input.EverydayErrorBits+0.1)
	assert.Contains(t, target.Compile(t.Context(), parse(target, quadratic), Options{Prefer: "size"}).Error, `"size" is none of`)
}

func TestTheOrderOfArgumentsAndOperandsChangesNothing(t *testing.T) {
	target := open(t, TargetOptions{})
	figures := func(text string) (all []Program) {
		for _, p := range compile(t, target, text).Frontier {
			all = append(all, Program{Cost: p.Cost, Size: p.Size, ErrorBits: p.ErrorBits, WorstErrorBits: p.WorstErrorBits, ReliableSizes: p.ReliableSizes})
		}
		return all
	}
	for one, others := range map[string][]string{
		"(FPCore (a b c d) (- (* a d) (* b c)))": {"(FPCore (d c b a) (- (* d a) (* b c)))", "(FPCore (p q r s) (- (* p q) (* s r)))"},
		quadratic:                                {"(FPCore (c a b) (/ (+ (sqrt (- (* b b) (* c (* a 4)))) (- b)) (* a 2)))"},
	} {
		want := figures(one)
		for _, other := range others {
			assert.Equal(t, want, figures(other), other)
		}
	}
	for _, text := range []string{"(FPCore (y x) :precision binary64 (/ (+ x 1) y))", "(FPCore (x y) :precision binary64 (/ (+ 1 x) y))"} {
		assert.Equal(t, text, compile(t, target, text).Input.FPCore, "the user's order is what is printed")
	}
}

func TestCodeKeepsNamesAndSaysWhatEachBranchIsFor(t *testing.T) {
	target := open(t, TargetOptions{})
	for text, wants := range map[string][]string{
		"disc = b*b - 4*a*c; (-b + sqrt(disc))/(2*a)": {`double disc = fma\(`, `// Otherwise .* would overflow`, `// Each form .*\n *(if|return|double).*b <=? 0`},
		"x - sin(x)":   {`// In this case x - sin\(x\) would cancel.*\n    if `},
		"sin(asin(x))": {`// The formula is undefined here.\n    if `},
		// A name must not hide an argument or a function.
		"(FPCore (x) (let* ([x (+ x 1)] [sqrt (* x x)]) (/ (sin sqrt) (cos x))))": {`double x_ = x \+ 1`, `double sqrt_ = `},
	} {
		r := compile(t, target, text)
		for _, want := range wants {
			assert.Regexp(t, want, r.Frontier[r.Best].Code)
		}
		assert.NoError(t, parse(target, r.Frontier[r.Best].FPCore).err)
	}
}

func TestNoGuardGivesABelievableWrongNumber(t *testing.T) {
	target := open(t, TargetOptions{})
	for seed := range uint64(3) {
		r := target.Compile(t.Context(), parse(target, "(FPCore (a b c d) (/ (+ (* a c) (* b d)) (+ (* c c) (* d d))))"), Options{Seed: seed + 1})
		require.Equal(t, "ok", r.Status, r.Error)
		assert.InEpsilon(t, 1.5, call(t, target, r.Frontier[r.Best], 1e200, 2e200, 1e200, 1e200), 1e-14, "seed %d", seed+1)
	}
}

func TestReliableSizesHoldAtFreshPoints(t *testing.T) {
	const points = 2000
	target, random := open(t, TargetOptions{}), rand.New(rand.NewPCG(3, 4))
	for _, text := range []string{quadratic, "(FPCore (a b c) (/ (* a b) (* c c)))", "(FPCore (a b c d) (/ (+ (* a c) (* b d)) (+ (* c c) (* d d))))"} {
		f := parse(target, text)
		sampler, err := sample.New(t.Context(), toSample(f.core))
		require.NoError(t, err)
		for _, r := range []*Result{compile(t, target, text), target.Score(t.Context(), f, Options{})} {
			best := r.Frontier[r.Best]
			if best.ReliableSizes == nil {
				assert.NotEmpty(t, best.UnreliableInput)
				assert.Equal(t, r.Input.FPCore, best.FPCore, "only an input may be unreliable")
				continue
			}
			low, high := math.Log(max(best.ReliableSizes[0], 1e-300)), math.Log(min(best.ReliableSizes[1], 1e300))
			assert.Greater(t, min(-low, high), math.Log(1e50), "the range is of some use")
			cols := make([][]float64, len(r.Args))
			for v := range cols {
				for range points {
					cols[v] = append(cols[v], math.Copysign(math.Exp(low+(high-low)*random.Float64()), random.Float64()-0.5))
				}
			}
			at, err := sampler.Check(t.Context(), points, cols)
			require.NoError(t, err)
			for p, got := range callOn(t, target, best, at.Len(), at.Cols) {
				require.LessOrEqual(t, ieee.Binary64.ErrorBits(got, at.Truth[p]), 16.0, "%s at %v", best.FPCore, at.Row(p))
			}
		}
	}
}

func TestAnIllConditionedFormulaIsToldFromAnUnstableOne(t *testing.T) {
	target := open(t, TargetOptions{})
	for text, ill := range map[string]bool{"x + y - z": true, "exp(x) - 1": false, "(x + 1e10) - 1e10": false} {
		p := target.Score(t.Context(), parse(target, text), Options{}).Frontier[0]
		assert.Nil(t, p.ReliableSizes, text)
		assert.Equal(t, ill, p.IllConditioned, text)
	}
	assert.Equal(t, &[2]float64{math.SmallestNonzeroFloat64, math.MaxFloat64}, compile(t, target, "x + y").Input.ReliableSizes)
}

func TestACompoundOperatorServesWithAnOperandFixedNegatedOrShifted(t *testing.T) {
	vendor := described(t, `target "vendor" {
  extends = ["c"]
  operator "lse" {
    args    = [x, y]
    approx  = log(exp(x) + exp(y))
    formats = [binary64]
    cost    = 1
  }
  operator "logistic" {
    args    = [x]
    approx  = 1 / (1 + exp(-x))
    formats = [binary64]
    cost    = 1
  }
  operator "rgamma1p" {
    args    = [x]
    approx  = 1 / tgamma(x + 1)
    formats = [binary64]
    cost    = 1
  }
}`)
	for text, want := range map[string]string{
		"log(1 + exp(t))": `\(lse (0 t|t 0)\)`, "1/(1 + exp(t))": `\(logistic \(- t\)\)`, "(FPCore (t) :pre (<= 1 t 2) (/ 1 (tgamma t)))": `\(rgamma1p \(- t 1\)\)`,
	} {
		assert.Regexp(t, want, recommended(t, vendor, text))
	}
}
