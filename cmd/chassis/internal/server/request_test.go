package server

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core"
)

func TestABadRequestIsRefusedWithItsCause(t *testing.T) {
	s := start(t)
	const three = `"source": "f(x) = x; gap(x) = x - 1; gap(x) = x - 2"`
	for body, cause := range map[string]string{
		`{"source": "x"`:                                   "not JSON: at byte 14",
		`{"source": "x"} {}`:                               "not JSON",
		`["x"]`:                                            "must be one JSON object",
		`null`:                                             `"source" must hold a formula`,
		`{"Source": "x"}`:                                  `has no field "Source"; letter case matters, did you mean "source"?`,
		`{"source": "x", "plugin": "a.hcl"}`:               `has no field "plugin"; it has source, target`,
		`{"source": "x", "alts": ["x"]}`:                   `compile has no field "alts"`,
		`{"source": "x", "pre": "x > 0"}`:                  `"pre" has a JSON string where it needs a list of strings`,
		`{"source": "x", "seed": -1}`:                      "a whole number from 0 up",
		`{"source": "x", "max_abs": 1e999}`:                "a finite number",
		`{"source": "x", "max_ulps": 0}`:                   `"max_ulps" must be a positive number`,
		`{"source": "x", "prefer": "fast"}`:                `must be one of ["simple" "accuracy" "speed"]`,
		`{"source": "x", "prefer": "speed", "max_rel": 1}`: "give only one",
		`{"source": "x", "precision": "binary65"}`:         "binary65",
		`{"source": "x", "target": "arith"}`:               `this server has no target "arith"; it has c`,
		`{"source": "x", "target": "./a.hcl"}`:             "this server has no target",
		`{"source": "x", "target": "--plugin=a"}`:          "this server has no target",
		`{` + three + `}`:                                  `has 3 formulas: choose one with "function" or "index"`,
		`{` + three + `, "function": "gab"}`:               `there is no function "gab"; did you mean "gap"?`,
		`{` + three + `, "function": "gap"}`:               `2 formulas are called "gap"`,
		`{` + three + `, "index": 3}`:                      "from 0 to 2",
		`{` + three + `, "index": 0, "function": "f"}`:     "give only one",
	} {
		a := s.call(t, "compile", body)
		assert.Equal(t, http.StatusBadRequest, a.StatusCode, body)
		assert.Contains(t, a.cause(), cause)
	}
	assert.Contains(t, s.call(t, "score", `{"source": "x", "alts": [`+strings.Repeat(`"x", `, maxAlts)+`"x"]}`).cause(), "limit of 24 programs")
	assert.Contains(t, s.call(t, "score", `{"source": "`+strings.Repeat("x;", maxConditioned+1)+`", "pre": ["x > 0"]}`).cause(), "at most 256 formulas")

	var r core.Result
	require.NoError(t, json.Unmarshal(s.call(t, "score", `{`+three+`, "index": 2}`).body, &r))
	assert.Equal(t, "(- x 2)", r.Formula)
}

func TestEveryRefusalIsJSON(t *testing.T) {
	s := start(t)
	long := `{"source": "` + strings.Repeat(" ", maxBodyBytes) + `x"}`
	for _, c := range []struct {
		answer
		status int
		cause  string
	}{
		{s.call(t, "score", long), http.StatusRequestEntityTooLarge, "limit of 65536 bytes"},
		{s.call(t, "score", long, func(r *http.Request) { r.ContentLength = -1 }), http.StatusRequestEntityTooLarge, "limit of 65536 bytes"},
		{s.call(t, "score", "{}", func(r *http.Request) { r.Header.Set("Content-Type", "text/plain") }), http.StatusUnsupportedMediaType, "application/json"},
		{s.call(t, "score", ""), http.StatusMethodNotAllowed, "takes only POST"},
		{s.call(t, "targets", "{}"), http.StatusMethodNotAllowed, "takes only GET"},
		{s.call(t, "tune", "{}"), http.StatusNotFound, "openapi.json describes the API"},
	} {
		assert.Equal(t, c.status, c.StatusCode, c.cause)
		assert.Contains(t, c.answer.cause(), c.cause)
	}
}

func TestParseOutlinesEachFormula(t *testing.T) {
	a := start(t).call(t, "parse", `{"source": "double f(const double u[2], double y) { return u[1] - y; }\ndouble g(double x) { return h(x); }"}`)
	var o outline
	require.NoError(t, json.Unmarshal(a.body, &o))
	require.Len(t, o.Formulas, 2)
	assert.Equal(t, "f", o.Formulas[0].Name)
	assert.Contains(t, []string{"c", "c++"}, o.Formulas[0].Language)
	assert.Equal(t, []string{"u[0]", "u[1]", "y"}, o.Formulas[0].Variables)
	assert.Contains(t, o.Formulas[1].Error, `-e:2:29: unknown function "h"`)
}
