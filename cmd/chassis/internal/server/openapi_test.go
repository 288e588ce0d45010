//go:build !race

// Nothing here is concurrent, and the validator is slow to compile again for the race detector.

package server

import (
	"encoding/json"
	"maps"
	"net/http"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core"
)

func described(t *testing.T, text []byte) *openapi3.T {
	t.Helper()
	document, err := openapi3.NewLoader().LoadFromData(text)
	require.NoError(t, err)
	require.NoError(t, document.Validate(t.Context()))
	return document
}

func schemaOf(content openapi3.Content) *openapi3.Schema {
	return content["application/json"].Schema.Value
}

func TestRealAnswersFitTheDescription(t *testing.T) {
	s := start(t)
	document := described(t, s.call(t, "openapi.json", "").body)
	fits := func(content openapi3.Content, text []byte) {
		var value any
		require.NoError(t, json.Unmarshal(text, &value))
		assert.NoError(t, schemaOf(content).VisitJSON(value), "%.200s", text)
	}
	for _, c := range []struct {
		route, body string
		status      int
	}{
		{"targets", "", http.StatusOK},
		{"parse", `{"source": "def f(x): return x\ndef g(): return h()"}`, http.StatusOK},
		{"compile", `{"source": "sqtr(x)"}`, http.StatusOK},
		{"compile", `{"source": "x", "target": "none"}`, http.StatusBadRequest},
		{"score", `{"source": "1/3"}`, http.StatusOK},
		{"score", `{"source": "x + 1", "pre": ["1 <= x <= 2"], "alts": ["1 + x"], "max_ulps": 2, "prove": true, "details": true}`, http.StatusOK},
		{"score", `{"source": "x + 1", "max_ulps": 0.01}`, http.StatusOK},
		{"score", `{"source": "(FPCore ((u 2)) (array (ref u 0) (- (ref u 1))))"}`, http.StatusOK},
		{"explain", `{"source": "(x + 1) - x", "prefer": "speed", "details": true}`, http.StatusOK},
		{"explain", `{"source": "x +"}`, http.StatusOK},
	} {
		a := s.call(t, c.route, c.body)
		require.Equal(t, c.status, a.StatusCode, "%s", a.body)
		op := document.Paths.Value(prefix + c.route).GetOperation(a.Request.Method)
		if c.body != "" {
			fits(op.RequestBody.Value.Content, []byte(c.body))
		}
		fits(op.Responses.Status(c.status).Value.Content, a.body)
	}
}

func TestTheDescriptionHasTheFieldsOfTheGoTypes(t *testing.T) {
	document := described(t, description)
	answers := map[string]any{"targets": Listing{}, "parse": outline{}, "compile": core.Result{}, "score": core.Result{}, "explain": core.Explanation{}}
	assert.Equal(t, len(answers)+1, document.Paths.Len(), "and openapi.json")
	for route, value := range answers {
		for _, op := range document.Paths.Value(prefix + route).Operations() {
			assertDescribes(t, schemaOf(op.Responses.Status(http.StatusOK).Value.Content), reflect.TypeOf(value), route)
			assertDescribes(t, schemaOf(op.Responses.Status(http.StatusForbidden).Value.Content), reflect.TypeFor[refusal](), route)
		}
	}
	types, _ := jsonFields(reflect.TypeFor[request]())
	for route, op := range operations {
		schema := schemaOf(document.Paths.Value(prefix + route).Post.RequestBody.Value.Content)
		require.ElementsMatch(t, op.fields, slices.Collect(maps.Keys(schema.Properties)), route)
		for _, name := range op.fields {
			assertDescribes(t, schema.Properties[name].Value, types[name], route+"."+name)
		}
	}
}

// jsonFields has the type of each field of a struct, and the names of those that are always written.
func jsonFields(of reflect.Type) (types map[string]reflect.Type, always []string) {
	types = map[string]reflect.Type{}
	for _, field := range reflect.VisibleFields(of) {
		name, options, _ := strings.Cut(field.Tag.Get("json"), ",")
		if name == "" {
			continue
		}
		if types[name] = field.Type; options == "" {
			always = append(always, name)
		}
	}
	return types, always
}

func assertDescribes(t *testing.T, schema *openapi3.Schema, of reflect.Type, path string) {
	t.Helper()
	if len(schema.AllOf) == 1 { // That is how a reference is allowed to be null.
		schema = schema.AllOf[0].Value
	}
	if of.Kind() == reflect.Pointer {
		of = of.Elem()
	}
	kinds := map[reflect.Kind]string{
		reflect.String: "string", reflect.Bool: "boolean", reflect.Float64: "number", reflect.Int: "integer", reflect.Int64: "integer", reflect.Uint64: "integer",
		reflect.Slice: "array", reflect.Array: "array", reflect.Map: "object", reflect.Struct: "object",
	}
	require.Equal(t, []string{kinds[of.Kind()]}, schema.Type.Slice(), path)
	switch of.Kind() {
	case reflect.Slice, reflect.Array:
		assertDescribes(t, schema.Items.Value, of.Elem(), path+"[]")
	case reflect.Map:
		assertDescribes(t, schema.AdditionalProperties.Schema.Value, of.Elem(), path+"[]")
	case reflect.Struct:
		types, always := jsonFields(of)
		require.ElementsMatch(t, slices.Collect(maps.Keys(types)), slices.Collect(maps.Keys(schema.Properties)), path)
		assert.ElementsMatch(t, always, schema.Required, path)
		for name, field := range types {
			assertDescribes(t, schema.Properties[name].Value, field, path+"."+name)
		}
	}
}
