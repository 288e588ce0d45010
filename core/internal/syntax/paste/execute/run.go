package execute

import (
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang"
	"github.com/chassis-fp/chassis/core/internal/syntax/source"
	"github.com/chassis-fp/chassis/internal/diag"
)

// run is the execution of one function, or of the loose statements.
type run struct {
	*Module
	scope *scope
	frame *frame
	flow
	required []*value // What must hold for nothing to be raised.
	log      []change

	globalValues map[*cell]*value
	outer        map[string]*cell // The variables and members that are not the function's own.
	mask         *value           // Of the assignment that is being made, if it has one.
	uses         int              // Of places as numbers.
	steps, depth int

	err      *diag.Error // The first refusal.
	spent    bool        // A limit has been reached.
	warnings []*diag.Error
	scan     *scan // Nil unless refusals are passed over.
}

// Steps of a run for each node that a formula may have: a name, an operator and their statement.
const stepsPerNode = 4

func (m *Module) newRun() *run {
	return &run{Module: m, scope: m.globals, frame: &frame{scope: m.globals.child()}, globalValues: map[*cell]*value{}, outer: map[string]*cell{}}
}

// stopped reports whether nothing more is to be evaluated on this path.
func (r *run) stopped() bool { return r.over || r.err != nil }

// charge counts work against the limits, and reports whether it may go on.
func (r *run) charge(at diag.Span, steps int) bool {
	r.steps, r.work = r.steps+steps, r.work+steps
	switch {
	case r.spent:
	case r.depth > source.MaxDepth:
		r.err = source.PastLimit(at, "levels of nesting", source.MaxDepth)
	case r.steps > stepsPerNode*source.MaxNodes:
		r.err = source.PastLimit(at, "nodes in one formula after inlining", source.MaxNodes)
	case r.work > stepsPerNode*source.MaxFileNodes:
		r.err = source.PastLimit(at, "nodes in one file after inlining", source.MaxFileNodes)
	default:
		return true
	}
	r.spent = true
	return false
}

// refuse ends the run, or in a scan gives an unknown in place of the expression. Its parts are those that were read.
func (r *run) refuse(err *diag.Error, at diag.Span, parts ...*value) *value {
	if r.scan != nil {
		return r.unknown(at, parts...)
	}
	if r.err == nil {
		r.err = err
	}
	return flaw(r.err)
}

func (r *run) refusef(at diag.Span, parts []*value, format string, args ...any) *value {
	return r.refuse(diag.Errorf(at, format, args...), at, parts...)
}

func (r *run) warn(w *diag.Error) {
	for _, known := range r.warnings {
		if known.Cause == w.Cause {
			return
		}
	}
	const most = 10
	if len(r.warnings) < most {
		r.warnings = append(r.warnings, w)
	}
}

func (r *run) evaluate(n *ast.Node) *value {
	r.depth++
	defer func() { r.depth-- }()
	if !r.charge(n.Span, 1) || r.stopped() {
		return none
	}
	switch n.Kind {
	case ast.Broken:
		return r.refuse(r.broken(n), n.Span)
	case ast.Unsupported:
		return r.unsupported(n)
	case ast.Complex:
		return r.complex(n.Span)
	case ast.Number:
		return r.literal(n)
	case ast.Name:
		return r.name(n)
	case ast.Nothing:
		if text := n.Span.Text(); strings.ContainsAny(text, quotes) || strings.HasPrefix(text, ":") {
			return &value{text: "\"" + strings.Trim(text, quotes)}
		}
		return none
	case ast.Member:
		return r.member(n, r.evaluate(n.Kids[0]))
	case ast.Index:
		return r.index(n)
	case ast.Call:
		return r.call(n)
	case ast.Operator:
		return r.operator(n)
	case ast.And, ast.Or:
		return r.logic(n)
	case ast.Convert:
		if n.Text != "" && r.scalar(n.Span, n.Type).Class == lang.Unknown {
			return r.refusef(n.Span, r.evaluateAll(n.Kids), "the template argument %s is no type that is known here", diag.Quote(n.Text))
		}
		return r.convertTo(n.Span, r.evaluate(n.Kids[0]), n.Type)
	case ast.Tuple:
		return tupleOf(r.evaluateAll(n.Kids)...)
	case ast.Lambda:
		return r.lambda(n.Function)
	case ast.Keyword, ast.Address:
		return r.refusef(n.Span, r.evaluateAll(n.Kids), "%s is not supported, except as an operand of a call", diag.Quote(n.Span.Text()))
	}
	return r.statement(n)
}

const quotes = "\"'`"

func (r *run) evaluateAll(nodes []*ast.Node) []*value {
	values := make([]*value, len(nodes))
	for i, n := range nodes {
		values[i] = r.evaluate(n)
	}
	return values
}

func (r *run) unsupported(n *ast.Node) *value {
	if r.scan != nil {
		return r.explore(n)
	}
	err := diag.Errorf(n.Span, "%s is not supported", n.Text)
	if n.Text == ast.Loop {
		err.Hint = "give what one round computes as a function, or try chassis scan"
	}
	return r.refuse(err, n.Span)
}

func (r *run) complex(at diag.Span) *value {
	v := r.refusef(at, nil, "%s is complex, and complex numbers are not supported", diag.Quote(at.Text()))
	if v.kind == outside {
		v.place.typ.Class = lang.Complex
	}
	return v
}

func (r *run) statement(n *ast.Node) *value {
	switch n.Kind {
	case ast.Block:
		defer r.within(r.scope.child())()
		fallthrough
	case ast.Group:
		last := none
		for _, kid := range n.Kids {
			if r.stopped() {
				break
			}
			last = r.evaluate(kid)
		}
		return last
	case ast.If:
		return r.branch(n.Span, r.test(n.Kids[0]), r.evaluating(n.Kids[1]), r.evaluating(n.Kids[2]))
	case ast.Declare:
		return r.declare(n)
	case ast.Assign:
		return r.assignment(n)
	case ast.Return:
		r.leave(n)
	case ast.Raise:
		r.raise(n.Span)
	case ast.Jump:
		if r.scan == nil {
			return r.refusef(n.Span, nil, "a jump by %q is not supported", n.Text)
		}
		r.exits, r.over = append(r.exits, exit{boolean(n.Span, true), none}), true
	case ast.Define:
		r.capture(r.scope.define(n.Function.Name, n.Function, r.language.Assigns == lang.Locally))
	case ast.Alias, ast.Import:
		r.scope.enter(n)
	case ast.Class, ast.Field:
	}
	return none
}

func (r *run) evaluating(n *ast.Node) func() *value {
	return func() *value { return r.evaluate(n) }
}

// within enters a scope, until the function that it returns is called.
func (r *run) within(s *scope) (leave func()) {
	outer := r.scope
	r.scope = s
	return func() { r.scope = outer }
}
