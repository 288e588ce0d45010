package search

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/pass"
	"github.com/chassis-fp/chassis/core/internal/rewrite/extract"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/core/internal/testkit/fixture"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/plugins/libm/builtin"
)

func TestMain(m *testing.M) {
	builtin.Serve()
	m.Run()
}

// searched starts a search and takes it through some passes, checking it after each.
func searched(t *testing.T, f *fixture.Formula, debug pass.Debug, passes ...Pass) *Search {
	t.Helper()
	debug.Check = true
	s, err := New(t.Context(), Problem{
		Graph: f.Graph, Instructions: extract.NewInstructions(f.Catalog), Eval: f.Eval, Sampler: f.Sampler,
		Body: f.Core.Body, Spec: f.Core.Spec, Input: f.Input, Format: f.Core.Precision, Seed: 7, Trace: &pass.Trace{Debug: debug},
	})
	require.NoError(t, err)
	for _, p := range append([]Pass{(*Search).Start}, passes...) {
		require.NoError(t, p(s, t.Context()))
		require.NoError(t, s.Check(t.Context()))
	}
	return s
}

// vendor describes a target with an estimate, and a second exponential.
func vendor(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "vendor.hcl")
	require.NoError(t, os.WriteFile(path, []byte(`target "vendor" {
		extends = ["c"]
		library = "libm.so.6"
		operator "guess" {
			formats = [binary64]
			approx  = 1 / sqrt(x)
			link    = "cos"
			ulps    = 1e6
			cost    = 0
		}
		operator "other_exp" {
			formats = [binary64]
			approx  = exp(x)
			cost    = 100
		}
		operator "exprel" {
			formats = [binary64]
			approx  = expm1(x) / x
			cost    = 1
		}
	}`), 0o600))
	return path
}

func TestEverySourceProposesWhatItIsFor(t *testing.T) {
	examples := map[string]struct{ target, core, want string }{
		"spec":            {"c", "(x) :spec (sin x) x", `\(sin x\)`},
		"constant":        {"c", "(x) :pre (<= 0 x 1e-20) (cos x)", `: 1\n`},
		"stand-in":        {"arith", "(x) :pre (<= 0 x 1) (exp x)", `\(\* x `},
		"recognize":       {"vendor", "(x y) (/ (* y x) (- (exp x) 1))", `\(/ y \(exprel x\)\)`},
		"recognize-again": {"vendor", "(x) (/ x (- (exp x) 1))", `\(/ 1 \(exprel x\)\)`},
		"stabilize":       {"c", "(x y) (- (sqrt (+ (* x x) y)) x)", `: \(/ y \(\+ `},
		"scale":           {"c", "(x y) (log (+ (exp x) (exp y)))", `fmax`},
		"short":           {"c", "(x) (/ (sin x) (cos x))", `: \(tan x\)`},
		"products":        {"c", "(a b c d) (- (* a d) (* b c))", `\(- \(fma .*\(fma `},
		"limit":           {"c", "(x y) (sqrt (- (* x x) y))", `isfinite.*\(fabs x\)`},
		"cheapest":        {"c", "(x) (/ x 5)", `\(\* (x 0.2|0.2 x)\)`},
		"rough":           {"vendor", "(x) :pre (< 1 x 2) (* 3 (sqrt x))", `guess`},
		"mixed":           {"c", "(x) (* 3 (sin x))", `binary32 \(sin`},
		"asymptote":       {"c", "(x) (sqrt (+ (* x x) 1))", `: (x|\((fabs|-) x\))\n`},
		"accurate":        {"c", "(x) (* 3 (log (+ 1 (/ 1 (* x x)))))", `log1p`},
		"accurate-wide":   {"c", "(x y) (- (* x x) (* y y))", `binary80`},
		"ideal":           {"arith", "(x) :pre (<= -1 x 1) (- (exp x) 1)", `.`},
		"absorb":          {"c", "(x y z) (sin (+ (* x y) z))", `\(sin z\)`},
		"collect":         {"arith", "(x) (+ (+ (* 3 (* x (* x (* x x)))) (* 5 (* x x))) (* 7 x))", `\(\* x \(\+ 7 `},
		"halve":           {"c", "(x y) (/ (exp x) y)", `\(exp \(\* x 0.5\)\)`},
		"tails":           {"c", "(x y) (- (erf x) (erf y))", `\(erfc \(- x\)\)`},
		"series":          {"c", "(x) (- x (sin x))", `0.008333333333333333`},
		"fit":             {"c", "(x) :pre (<= 1 x 2) (erf x)", `\(fma `},
		"combine":         {"c", "(x y) (* (- (exp x) 1) (log (+ 1 y)))", `.`},
		"inline":          {"c", "(x) (sin x)", `\(fma `},
		"symmetry":        {"c", "(x) (log (cosh x))", `\(fabs x\)`},
		"periodic":        {"c", "(x) (sin (* PI x))", `\(remainder x 2\)`},
		"newton":          {"vendor", "(x) :pre (< 1 x 2) (guess x)", `\(guess x\).*\(fma `},
		"swap":            {"vendor", "(x) (exp x)", `other_exp`},
		"narrow":          {"c", "(x y) (* (sin x) (cos y))", `binary32`},
		"widen":           {"c", "(x y z) (/ (* x y) z)", `binary80`},
		"compensate":      {"arith-fma", "(x y z) :pre (and (< 1 x 1.001) (< 1 y 1.001) (< 1 z 1.001)) (- (* x x) (* y z))", `\(fma `},
		"widen-arms":      {"c", "(a b c) (/ (- (sqrt (- (* b b) (* a c))) b) a)", `binary80`},
	}
	for _, src := range sources {
		if _, grows := src.run.(onEGraph); grows {
			continue
		}
		t.Run(src.name, func(t *testing.T) {
			example, ok := examples[src.name]
			require.True(t, ok, "each source needs an example here")
			if example.target == "vendor" {
				example.target = vendor(t)
			}
			// A variant is dumped only for the first source to find it, so the rest are off.
			off := slices.DeleteFunc(SourceNames(), func(name string) bool { return name == src.name || name == "egraph" })
			if _, combines := src.run.(onTrials); combines {
				off = nil
			}
			if src.name == "recognize-again" { // It works on what another has found.
				off = slices.DeleteFunc(off, func(name string) bool { return name == "accurate" })
			}
			f := fixture.New(t, example.target, "(FPCore "+example.core+")")
			s := searched(t, f, pass.Debug{Dump: []string{src.name}, Off: off}, (*Search).Improve, (*Search).Branch)
			assert.Regexp(t, example.want, s.Trace.Report(""))
		})
	}
}

func TestASourceThatIsOffProposesNothing(t *testing.T) {
	const core = "(FPCore (x) :pre (<= -1 x 1) (- x (sin x)))"
	everyday := func(off ...string) float64 {
		s := searched(t, fixture.New(t, "c", core, "binary80"), pass.Debug{Off: off}, (*Search).Improve)
		return s.errorOf(policy.Means[measure.Everyday], s.leader(policy.Best))
	}
	assert.Less(t, everyday(), 1.0)
	assert.Greater(t, everyday("series", "fit", "inline"), 4.0)
}

func TestOnlyTheRulesFindAnIdentity(t *testing.T) {
	for off, found := range map[string]bool{"": true, "egraph": false} {
		f := fixture.New(t, "c", "(FPCore (x) (- (exp x) 1))")
		s := searched(t, f, pass.Debug{Off: []string{off}}, (*Search).Improve)
		assert.Equal(t, found, s.seen[f.Read("(expm1 x)")], off)
	}
}

func TestBranchingCuresWhatNoOneProgramDoes(t *testing.T) {
	f := fixture.New(t, "c", "(FPCore (x) (- (sinh x) x))", "binary80")
	s := searched(t, f, pass.Debug{}, (*Search).Improve)
	assert.Greater(t, f.Best(s.leader(policy.Best).ID).Worst, 8.0)
	require.NoError(t, s.Branch(t.Context()))
	require.NoError(t, s.Refine(t.Context()))
	assert.Less(t, f.Best(s.leader(policy.Best).ID).Worst, 4.0)
	assert.Same(t, s.input, s.Finalists()[0])
	assert.Contains(t, s.Finalists(), s.leader(policy.Best))
}

func TestEachArmIsSearchedUnderItsCondition(t *testing.T) {
	f := fixture.New(t, "c", "(FPCore (x) (if (< 1 x 2) (sqrt (* x x)) (exp x)))")
	s := searched(t, f, pass.Debug{})
	c := f.Core
	require.NoError(t, s.Arms(t.Context(), sample.Problem{Args: c.Args, Spec: c.Spec, Format: c.Precision}, []Pass{(*Search).Improve}))
	assert.Equal(t, "(if (and (< 1 x) (< x 2)) x (exp x))", f.Text(s.leader(policy.Best).ID))
}

func TestAPatchHandsHarmBackToTheInput(t *testing.T) {
	f := fixture.New(t, "c", "(FPCore (x) :pre (>= x 0) (- (sqrt (+ x 1)) (sqrt x)))")
	s := searched(t, f, pass.Debug{})
	harmful := newCandidate(f.Read("(/ (sqrt x) (+ x (* (sqrt x) (sqrt (+ x 1)))))"), Origin{From: s.input})
	require.NoError(t, s.adopt(t.Context(), []*Candidate{harmful}))
	require.True(t, slices.Contains(harmful.Loss, measure.Harm), "it is 0/0 at 0")
	patched, err := s.Patch(t.Context(), harmful, f.Points.Points, idsOf(s.candidates))
	require.NoError(t, err)
	assert.False(t, slices.Contains(patched.Loss, measure.Harm))
	assert.Less(t, f.Best(patched.ID).Error[0], 1.0)
	assert.NoError(t, s.Check(t.Context()))
}

func TestARejectedProgramComesBackWhereNoOtherIsRight(t *testing.T) {
	f := fixture.New(t, "c", "(FPCore (x) :pre (<= 1 x 716) (/ (exp x) x))", "binary80")
	s := searched(t, f, pass.Debug{Off: SourceNames()})
	cure := f.Read("(* (/ (exp (/ x 2)) x) (exp (/ x 2)))")
	s.rejected = []proposal{{id: f.Read("(exp (- x 6))")}, {id: cure}}
	band, err := f.Sampler.Check(t.Context(), 3, [][]float64{{711, 712, 713}})
	require.NoError(t, err)
	known := s.pool.Len()
	require.NoError(t, s.extend(t.Context(), band))
	require.NoError(t, s.recall(t.Context(), known, policy.Best))
	assert.Equal(t, []dag.ID{f.Input, cure}, idsOf(s.candidates))
}

func TestACoverTakesWhatAddsMostAndNoRepeat(t *testing.T) {
	f := fixture.New(t, "c", "(FPCore (x) (fabs x))")
	s := searched(t, f, pass.Debug{})
	var arms []*Candidate
	for _, text := range []string{"x", "(* (sqrt x) (sqrt x))", "(- x)", "7"} {
		arms = append(arms, newCandidate(f.Read(text), Origin{}))
	}
	require.NoError(t, s.adopt(t.Context(), arms))
	cover := s.coverOf(arms, policy.Balanced)
	slices.SortFunc(cover, func(a, b *Candidate) int { return cmp.Compare(a.ID, b.ID) })
	assert.Equal(t, []dag.ID{arms[0].ID, arms[2].ID}, idsOf(cover))
}

func TestALargeProgramIsCutIntoWindows(t *testing.T) {
	const depth = 100
	f := fixture.New(t, "c", "(FPCore (x) "+strings.Repeat("(sin (+ x ", depth)+"x"+strings.Repeat("))", depth)+")")
	s := searched(t, f, pass.Debug{})
	windows, err := s.windows(t.Context(), s.input, f.Input, s.probesFor(s.input))
	require.NoError(t, err)
	sites := 0
	for _, w := range windows {
		assert.LessOrEqual(t, len(w.sites), windowSize)
		sites += len(w.sites)
	}
	assert.True(t, len(windows) == maxWindows || sites == 2*depth, "%d windows have %d sites", len(windows), sites)
}

func TestCheckNamesWhatIsBroken(t *testing.T) {
	for want, breaks := range map[string]func(*Search){
		"never measured":           func(s *Search) { s.propose(proposal{id: s.Graph.Var(0)}) },
		"not those picked":         func(s *Search) { s.picks[measure.Hard] = nil },
		"does not have the losses": func(s *Search) { s.input.Loss[0]++ },
		"has the format binary32":  func(s *Search) { s.input.ID = s.Graph.Convert(s.Input, ieee.Binary32) },
	} {
		s := searched(t, fixture.New(t, "c", "(FPCore (x) (exp x))"), pass.Debug{})
		breaks(s)
		assert.ErrorContains(t, s.Check(t.Context()), want)
	}
}
