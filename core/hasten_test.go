package core

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestADetourIsOfferedButNeverRecommended(t *testing.T) {
	r := compile(t, open(t, TargetOptions{}), "(FPCore (x y) (* x y))")
	detour := func(p Program) bool { return strings.Contains(p.FPCore, "(fma x y 0)") }
	assert.True(t, slices.ContainsFunc(r.Frontier, detour))
	for prefer, i := range r.Preferred {
		assert.False(t, detour(r.Frontier[i]), prefer)
	}
}

func TestASaturatingFormulaGetsASelectBetweenConstants(t *testing.T) {
	r := compile(t, open(t, TargetOptions{}), "(FPCore (x) (exp x))")
	assert.True(t, slices.ContainsFunc(r.Frontier, func(p Program) bool {
		return p.ErrorBits < 5 && p.Cost < r.Input.Cost/2 && strings.Contains(p.Code, "pick(")
	}))
}

// In long double these meet no slow underflow, which makes them look the cheapest.
func TestTheFastestProgramIsPortable(t *testing.T) {
	target := open(t, TargetOptions{})
	for _, text := range []string{"(FPCore (x y) (/ x (sqrt (+ (* x x) (* y y)))))", "(FPCore (v) :pre (< 0 v 1) (- (/ 1 (sqrt (- 1 (* v v)))) 1))"} {
		r := compile(t, target, text)
		assert.NotContains(t, r.Frontier[r.Preferred[PreferSpeed]].Code, "long double", text)
	}
}
