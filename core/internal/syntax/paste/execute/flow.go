package execute

import (
	"slices"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// flow is where control may be, within a function or one arm of a test.
type flow struct {
	path  []*value // What holds where it is now.
	exits []exit   // The returns so far. Each counts only if those before it do not.
	over  bool     // Every way has returned or raised.
}

type exit struct{ when, result *value }

// change is an entry of the log by which an arm is undone.
type change struct {
	cell *cell
	old  *value
}

func (r *run) set(c *cell, v *value) {
	r.log = append(r.log, change{c, c.value})
	c.value, c.read, c.stamp, c.updated = v, false, r.steps, nil
}

// arm is what one side of a test did.
type arm struct {
	value   *value
	changed []*cell
	values  map[*cell]*value
	exit    *exit
	over    bool
}

// try runs an arm, and undoes its assignments. Its test may be nil.
func (r *run) try(at diag.Span, test *value, body func() *value) arm {
	outer, mark := r.flow, len(r.log)
	if r.exits = nil; test != nil {
		r.path = append(slices.Clip(r.path), test)
	}
	a := arm{value: body(), values: map[*cell]*value{}}
	a.exit, a.over = r.joinExits(at), r.over
	r.charge(at, len(r.log)-mark+len(r.path)/pathPerStep)
	for _, c := range r.log[mark:] {
		if _, seen := a.values[c.cell]; !seen {
			a.changed, a.values[c.cell] = append(a.changed, c.cell), c.cell.value
		}
	}
	for _, c := range slices.Backward(r.log[mark:]) {
		c.cell.value = c.old
	}
	r.flow, r.log = outer, r.log[:mark]
	return a
}

// Copying so many tests of a path takes about as long as one step.
const pathPerStep = 64

// joinExits makes one of all, or gives nil.
func (r *run) joinExits(at diag.Span) *exit {
	if len(r.exits) == 0 {
		return nil
	}
	all := r.exits[len(r.exits)-1]
	for _, e := range slices.Backward(r.exits[:len(r.exits)-1]) {
		all = exit{r.merge(at, e.when, boolean(at, true), all.when), r.merge(e.when.span, e.when, e.result, all.result)}
	}
	if r.over {
		all.when = boolean(at, true)
	}
	return &all
}

// branch runs both arms of a test, and joins what they did.
func (r *run) branch(at diag.Span, test *value, yes, no func() *value) *value {
	switch {
	case r.stopped():
		return none
	case test.is(true):
		return yes()
	case test.is(false):
		return no()
	}
	a, b := r.try(at, test, yes), r.try(at, opposite(test), no)
	if e := r.joinArms(at, test, a, b); e != nil {
		r.exits, r.path = append(r.exits, *e), append(slices.Clip(r.path), opposite(e.when))
	}
	if r.over = a.over && b.over; a.over || b.over {
		if a.over {
			a = b
		}
		for _, c := range a.changed {
			r.set(c, a.values[c])
		}
		return a.value
	}
	for _, c := range slices.Concat(a.changed, slices.DeleteFunc(b.changed, func(c *cell) bool { _, both := a.values[c]; return both })) {
		side := func(of arm) *value {
			if v, changed := of.values[c]; changed {
				return v
			}
			return c.value
		}
		r.set(c, r.named(c.name, r.merge(at, test, side(a), side(b))))
	}
	return r.merge(at, test, a.value, b.value)
}

func (r *run) joinArms(at diag.Span, test *value, a, b arm) *exit {
	never := boolean(at, false)
	switch {
	case a.exit == nil && (a.over || b.exit == nil): // The precondition rules out an arm that only raises.
		return b.exit
	case b.exit == nil && b.over:
		return a.exit
	case a.exit == nil:
		return &exit{r.merge(at, test, never, b.exit.when), b.exit.result}
	case b.exit == nil:
		return &exit{r.merge(at, test, a.exit.when, never), a.exit.result}
	}
	return &exit{r.merge(at, test, a.exit.when, b.exit.when), r.merge(at, test, a.exit.result, b.exit.result)}
}

// merge is a if the test holds, and else b. Either may be nil, for a variable without a value.
func (r *run) merge(at diag.Span, test, a, b *value) *value {
	scalar := func(v *value) bool { return v.kind == number || v.kind == outside || v.kind == library }
	switch {
	case a == b, test.is(true):
		return a
	case test.is(false), !r.charge(at, 1):
		return b
	case a == nil || b == nil:
	case a.kind == nothing && b.kind == nothing && a.text == b.text, a.kind == flawed:
		return a
	case b.kind == flawed:
		return b
	case a.isBoolean() && b.isBoolean():
		return mergeTests(at, test, a, b)
	case scalar(a) && scalar(b):
		a, b = r.number(at, a), r.number(at, b)
		t := r.join(a, b)
		return &value{kind: number, term: newTerm(at, "if", t.Format, test.term, a.term, b.term), typ: t}
	case (a.kind == tuple || b.kind == tuple) && a.place == b.place && (a.place != nil || a.kind == b.kind):
		both := &value{kind: tuple, place: a.place, items: make([]*value, max(len(a.items), len(b.items)))}
		for i := range both.items {
			if x, y := a.item(i), b.item(i); x != nil || y != nil {
				both.items[i] = r.merge(at, test, r.element(at, a, i), r.element(at, b, i))
			}
		}
		return both
	}
	r.escape(a, b)
	return flaw(diag.Errorf(at, "only one side of this test gives a value, or the two give different kinds"))
}

func (v *value) item(i int) *value {
	if i < len(v.items) {
		return v.items[i]
	}
	return nil
}

func logical(at diag.Span, op string, operands ...*value) *value {
	terms := make([]*term, len(operands))
	for i, v := range operands {
		terms[i] = v.term
	}
	return &value{kind: number, term: newTerm(at, op, ieee.Format{}, terms...), typ: lang.Bool}
}

func mergeTests(at diag.Span, test, a, b *value) *value {
	switch {
	case a.exact != nil && b.exact != nil && a.is(true) == b.is(true):
		return a
	case a.is(true) && b.is(false):
		return test
	case a.is(false) && b.is(true):
		return negation(at, test)
	case a.is(true):
		return logical(at, "or", test, b)
	case b.is(false):
		return logical(at, "and", test, a)
	case a.is(false):
		return logical(at, "and", negation(at, test), b)
	case b.is(true):
		return logical(at, "or", negation(at, test), a)
	}
	return logical(at, "if", test, a, b)
}

func negation(at diag.Span, test *value) *value {
	switch {
	case test.exact != nil:
		return boolean(at, test.is(false))
	case test.op == "!=":
		return opposite(test)
	case test.op == "not":
		return &value{kind: number, term: test.args[0], typ: lang.Bool}
	}
	return logical(at, "not", test)
}

var opposites = map[string]string{"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "==", "and": "or", "or": "and"}

// Longer tests keep their "not", since what they share would be written out.
const maxOpposed = 64

// opposite is the negation over the reals, where nothing is NaN. It suits a precondition, from which ranges are read.
func opposite(test *value) *value {
	op := opposites[test.op]
	if op == "" || test.exact != nil || test.size > maxOpposed && op != "==" {
		return negation(test.span, test)
	}
	args := slices.Clone(test.args)
	if op == "and" || op == "or" {
		for i, a := range args {
			args[i] = opposite(&value{kind: number, term: a, typ: lang.Bool}).term
		}
	}
	return &value{kind: number, term: newTerm(test.span, op, ieee.Format{}, args...), typ: lang.Bool}
}

// test evaluates a condition. A number holds unless it is 0.
func (r *run) test(n *ast.Node) *value {
	if n.Kind != ast.And && n.Kind != ast.Or {
		return r.truth(n.Span, r.evaluate(n))
	}
	r.depth++
	defer func() { r.depth-- }()
	if !r.charge(n.Span, 1) {
		return boolean(n.Span, false)
	}
	left := r.test(n.Kids[0])
	return r.truth(n.Span, r.shortCircuit(n, left, boolean(n.Span, n.Kind == ast.Or), func() *value { return r.test(n.Kids[1]) }))
}

func (r *run) truth(at diag.Span, v *value) *value {
	switch {
	case v.isBoolean():
		return v
	case v.kind == outside && r.scan != nil && v.place.term == nil && v.place.typ.Class == lang.Unknown:
		v.place.typ = lang.Bool
	case v.kind == nothing:
		return boolean(at, len(v.text) > len(`"`))
	}
	return r.apply(at, "!=", v, integer(at, 0))
}

// logic evaluates "and" or "or" for its value. In Julia the second operand is often a statement.
func (r *run) logic(n *ast.Node) *value {
	if !r.language.Dynamic {
		return r.test(n)
	}
	left := r.evaluate(n.Kids[0])
	test := r.truth(n.Span, left)
	if left.isBoolean() || !r.language.ValueLogic {
		left = boolean(n.Span, n.Kind == ast.Or)
	}
	return r.shortCircuit(n, test, left, r.evaluating(n.Kids[1]))
}

func (r *run) shortCircuit(n *ast.Node, test, decided *value, rest func() *value) *value {
	given := func() *value { return decided }
	if n.Kind == ast.And {
		return r.branch(n.Span, test, rest, given)
	}
	return r.branch(n.Span, test, given, rest)
}

// raise makes it a precondition that control does not come here.
func (r *run) raise(at diag.Span) {
	r.require(boolean(at, false))
	r.over = true
	r.warn(diag.Errorf(at, "the inputs that fail here are taken as invalid, and the emitted code does not check for them").
		WithHint("keep this check in your code"))
}

// require adds a precondition for the path that the run is on.
func (r *run) require(test *value) {
	for _, on := range slices.Backward(r.path) {
		test = r.merge(test.span, opposite(on), boolean(test.span, true), test)
	}
	r.required = append(r.required, test)
}
