package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// core/internal/host/alltargets runs Clippy itself. This checks that nothing is allowed without need.
func TestOnlyTheLintsThatApplyAreAllowed(t *testing.T) {
	for body, want := range map[string]string{
		"x / x":                                   "eq_op",
		"x / y / y + x / x.hypot(y) - x - x":      "",
		"(-(-x).exp())":                           "",
		"3.14 * x":                                "approx_constant",
		"0.69 * x + 3.2 + 0.6931471803691238":     "",
		"if x >= 0.0 && x < 1.0 { x } else { y }": "manual_range_contains",
		"if x > 0.0 && x <= 1.0 { x } else { y }": "",
		"if !(x < y) { x } else { y }":            "neg_cmp_op_on_partial_ord",
		"if x < y { let t1 = x + y; t1 * t1 } else { let t2 = x + y; t2 * t2 }": "if_same_then_else",
		"if x < y { t1 } else { t2 }":                                           "",
		"let Re = x;":                                                           "non_snake_case",
		"f64::MAX.min(x) // Otherwise x / x, !(A: 3.14)":                        "",
	} {
		attribute, _, _ := strings.Cut(allowLints("pub fn f(x: f64, y: f64) -> f64 {\n    "+body+"\n}\n"), "pub fn")
		assert.Equal(t, want, strings.NewReplacer("#[allow(", "", "clippy::", "", ")]\n", "").Replace(attribute), body)
	}
}
