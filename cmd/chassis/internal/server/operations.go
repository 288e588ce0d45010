package server

import (
	"context"

	"github.com/chassis-fp/chassis/core"
)

// An operation is what one POST does.
type operation struct {
	fields []string // Those of a request that it takes.
	run    func(context.Context, call) (any, error)
}

var operations = map[string]operation{
	"parse":   {[]string{"source", "target"}, parse},
	"compile": {measuring("prefer", "prove"), resultOf((*core.Target).Compile)},
	"score":   {measuring("alts", "prove"), resultOf((*core.Target).Score)},
	"explain": {measuring("prefer"), explain},
}

// measuring adds an operation's own fields to those that all but parse have.
func measuring(own ...string) []string {
	return append([]string{"source", "target", "function", "index", "pre", "precision", "seed", "max_ulps", "max_rel", "max_abs", "details"}, own...)
}

// A call is a request whose turn has come.
type call struct {
	*request
	target *core.Target
	config Config
}

func (c call) options() core.Options {
	return core.Options{Seed: c.Seed, Timeout: c.config.Timeout, Prefer: c.Prefer, Budget: c.budget(), Prove: c.Prove, Alts: c.Alts, Curves: c.Details}
}

func (c call) complete(r *core.Result) *core.Result {
	if c.Details {
		c.config.AddHeadings(c.target, r)
	}
	return r
}

func resultOf(do func(*core.Target, context.Context, *core.Formula, core.Options) *core.Result) func(context.Context, call) (any, error) {
	return func(ctx context.Context, c call) (any, error) {
		f, err := c.formula(c.target)
		if err != nil {
			return nil, err
		}
		return c.complete(do(c.target, ctx, f, c.options())), nil
	}
}

func explain(ctx context.Context, c call) (any, error) {
	f, err := c.formula(c.target)
	if err != nil {
		return nil, err
	}
	e := c.target.Explain(ctx, f, c.options())
	c.complete(&e.Result)
	return e, nil
}

// outline says what a source holds, so that a form can ask for the ranges before anything is measured.
type outline struct {
	Formulas []outlined `json:"formulas"`
}

type outlined struct {
	Name      string   `json:"name"`
	Language  string   `json:"language,omitempty"`
	Variables []string `json:"variables"`
	Error     string   `json:"error,omitempty"`
}

func parse(_ context.Context, c call) (any, error) {
	var o outline
	for _, f := range c.formulas(c.target, core.ParseOptions{}) {
		next := outlined{Language: f.Language(), Variables: append([]string{}, f.Variables()...)}
		if names := f.Names(); names != nil {
			next.Name = names[0]
		}
		if err := f.Err(); err != nil {
			next.Error = err.Error()
		}
		o.Formulas = append(o.Formulas, next)
	}
	return o, nil
}
