package server

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"mime"
	"net/http"
	"os"
	"reflect"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core"
	"github.com/chassis-fp/chassis/internal/diag"
)

// request is the body of a POST. Each field but Index is a flag of the command, and has its default.
type request struct {
	Source    string          `json:"source"`
	Target    string          `json:"target"`
	Function  string          `json:"function"`
	Index     *int            `json:"index"`
	Pre       []string        `json:"pre"`
	Precision string          `json:"precision"`
	Seed      uint64          `json:"seed"`
	Prefer    core.Preference `json:"prefer"`
	MaxUlps   *float64        `json:"max_ulps"`
	MaxRel    *float64        `json:"max_rel"`
	MaxAbs    *float64        `json:"max_abs"`
	Prove     bool            `json:"prove"`
	Alts      []string        `json:"alts"`
	Details   bool            `json:"details"`
}

// These keep a short request from asking for much.
const (
	maxAlts        = 24  // The size of a frontier.
	maxConditioned = 256 // The conditions are read again for each formula of a source.
)

func badf(format string, args ...any) error { return refusef(http.StatusBadRequest, format, args...) }

// readRequest reads a body that may have only these fields.
func readRequest(w http.ResponseWriter, r *http.Request, fields []string) (*request, error) {
	body, err := readBody(w, r)
	if err != nil {
		return nil, err
	}
	// A struct would take a name in any letter case, and the fields of other routes.
	var given map[string]json.RawMessage
	if err := json.Unmarshal(body, &given); err != nil {
		return nil, unreadable(err)
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if !slices.Contains(fields, name) {
			return nil, badf("%s has no field %s%s", r.URL.Path, diag.Quote(name),
				cmp.Or(diag.DidYouMean(name, fields), "; it has "+strings.Join(fields, ", ")))
		}
	}
	q := &request{Seed: 1}
	if err := json.Unmarshal(body, q); err != nil {
		return nil, unreadable(err)
	}
	return q, q.check()
}

func readBody(w http.ResponseWriter, r *http.Request) ([]byte, error) {
	// No form on another site can send this type.
	if kind, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); kind != "application/json" {
		return nil, refusef(http.StatusUnsupportedMediaType, "the Content-Type must be application/json")
	}
	tooLarge := refusef(http.StatusRequestEntityTooLarge, "the request is over the limit of %d bytes", maxBodyBytes)
	if r.ContentLength > maxBodyBytes {
		w.Header().Set("Connection", "close") // Or the server would wait for the body before it answers.
		return nil, tooLarge
	}
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBodyBytes))
	switch {
	case errors.As(err, new(*http.MaxBytesError)):
		return nil, tooLarge
	case errors.Is(err, os.ErrDeadlineExceeded):
		return nil, refusef(http.StatusRequestTimeout, "the request did not arrive within %v", clientPatience)
	case err != nil:
		return nil, badf("the request could not be read: %v", err)
	}
	return body, nil
}

// unreadable words an error of package json without Go's types.
func unreadable(err error) error {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return badf("the request is not JSON: at byte %d: %v", syntax.Offset, err)
	}
	mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err)
	if !ok || mismatch.Field == "" {
		return badf("the request must be one JSON object")
	}
	kinds := map[reflect.Kind]string{
		reflect.String: "a string", reflect.Bool: "true or false", reflect.Slice: "a list of strings",
		reflect.Float64: "a finite number", reflect.Int: "a whole number", reflect.Uint64: "a whole number from 0 up",
	}
	return badf("the field %q has a JSON %s where it needs %s", mismatch.Field, mismatch.Value, kinds[mismatch.Type.Kind()])
}

func (q *request) check() error {
	limits := map[string]*float64{"max_ulps": q.MaxUlps, "max_rel": q.MaxRel, "max_abs": q.MaxAbs}
	for _, name := range slices.Sorted(maps.Keys(limits)) {
		if limit := limits[name]; limit != nil && *limit <= 0 {
			return badf("the field %q must be a positive number, such as 2 or 1e-6", name)
		}
	}
	switch {
	case q.Source == "":
		return badf(`the field "source" must hold a formula, such as "sqrt(x + 1) - sqrt(x)"`)
	case q.Prefer != "" && !slices.Contains(core.Preferences(), q.Prefer):
		return badf(`the field "prefer" must be one of %q`, core.Preferences())
	case q.Prefer != "" && q.budget() != core.Budget{}:
		return badf(`"prefer" and a budget each choose the program: give only one`)
	case q.Function != "" && q.Index != nil:
		return badf(`"function" and "index" each choose the formula: give only one`)
	case len(q.Alts) > maxAlts:
		return badf(`the field "alts" is over the limit of %d programs`, maxAlts)
	}
	if err := q.parseOptions().Check(); err != nil {
		return badf("%v", err)
	}
	return nil
}

func (q *request) budget() core.Budget {
	value := func(limit *float64) float64 { return *cmp.Or(limit, new(0.0)) }
	return core.Budget{MaxUlps: value(q.MaxUlps), MaxRel: value(q.MaxRel), MaxAbs: value(q.MaxAbs)}
}

func (q *request) parseOptions() core.ParseOptions {
	return core.ParseOptions{Pre: q.Pre, Precision: q.Precision}
}

// formulas reads the source under the name that the command gives it, so that messages are the same.
func (q *request) formulas(t *core.Target, o core.ParseOptions) []*core.Formula {
	return t.Parse("-e", []byte(q.Source), o)
}

// formula is the one that the request is about.
func (q *request) formula(t *core.Target) (*core.Formula, error) {
	if len(q.Pre) > 0 && len(q.formulas(t, core.ParseOptions{})) > maxConditioned {
		return nil, badf(`with "pre", the source may have at most %d formulas`, maxConditioned)
	}
	all := q.formulas(t, q.parseOptions())
	if len(all) == 1 && all[0].Err() != nil && all[0].Names() == nil { // Its own error says more.
		return all[0], nil
	}
	if i := q.Index; i != nil && (*i < 0 || *i >= len(all)) {
		return nil, badf(`the field "index" must be from 0 to %d`, len(all)-1)
	} else if i != nil {
		return all[*i], nil
	}
	var known []string
	var named []*core.Formula
	for _, f := range all {
		if known = append(known, f.Names()...); q.Function == "" || slices.Contains(f.Names(), q.Function) {
			named = append(named, f)
		}
	}
	const listed = "; " + prefix + "parse lists them"
	switch {
	case len(named) == 1:
		return named[0], nil
	case len(named) == 0:
		return nil, badf("there is no function %s%s", diag.Quote(q.Function), cmp.Or(diag.DidYouMean(q.Function, known), listed))
	case q.Function != "":
		return nil, badf(`%d formulas are called %s: choose one with "index"%s`, len(named), diag.Quote(q.Function), listed)
	}
	return nil, badf(`the source has %d formulas: choose one with "function" or "index"%s`, len(named), listed)
}
