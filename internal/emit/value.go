package emit

import (
	"math/big"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// maxWidth is the length above which an expression is split into temporaries.
const maxWidth = 76

var truthSlots = map[expr.Op]string{
	expr.True: "true", expr.False: "false", expr.Not: "not", expr.And: "and", expr.Or: "or",
	expr.Less: "less", expr.LessEq: "less_equal", expr.Equal: "equal",
	expr.Greater: "greater", expr.GreaterEq: "greater_equal", expr.NotEqual: "not_equal",
	expr.IsFinite: "isfinite", expr.IsInf: "isinf", expr.IsNaN: "isnan",
	expr.IsNormal: "isnormal", expr.Signbit: "signbit",
}

var joinSlots = map[expr.Op]string{expr.And: "both", expr.Or: "either"}

// prepare starts a block that computes root. It names the nodes that the block
// needs on every path and more than once; the others are left to its arms.
func (w *writer) prepare(root int) {
	var count []int32
	always := w.always[root]
	for bit := range always.BitLen() {
		n := w.shared[bit]
		if always.Bit(bit) == 0 || w.isKnown(n) {
			continue
		}
		if count == nil {
			count = w.uses(root, w.isKnown)
		}
		if count[n] > 1 {
			w.learn(n, w.bind(n, w.value(n)).text)
		}
	}
}

// bind returns a name for x, the value of node n.
func (w *writer) bind(n int, x code) code {
	if x.level == atom {
		return x
	}
	if w.StrictConstants && w.isLiteral(n) {
		x = w.typed(w.nodes[n])
	}
	name := w.temporary(n)
	w.let(w.format[n], name, w.typeOf(n), x.text)
	return code{text: name, level: atom}
}

func (w *writer) isLiteral(n int) bool { return w.nodes[n].Op == expr.Num }

// temporary is a new name for the value of node n: the user's, if it has one.
func (w *writer) temporary(n int) string {
	if label := w.labels[n]; label != "" {
		return w.names.own(label, "t")
	}
	return w.names.fresh("t")
}

// value returns an expression for n, after writing the statements that it needs.
func (w *writer) value(n int) code {
	switch {
	case w.isKnown(n):
		return code{text: w.known[n], level: atom}
	case w.remembered[n]:
		return w.recall(n)
	case w.labels[n] != "" || w.notes[n] != "": // A note must stand right before what it is about.
		return w.bind(n, w.compute(n))
	}
	return w.compute(n)
}

// compute is value for a node that has no name.
func (w *writer) compute(n int) code {
	node := w.nodes[n]
	switch {
	case node.Op == expr.Var:
		w.read[node.Index] = true
		return code{text: w.argNames[node.Index], level: atom}
	case node.Op == expr.Num:
		return w.constant(node)
	case w.lazy(n):
		var name string
		c := w.conditional(n, &name)
		if c.chain == nil {
			return c.value
		}
		w.assignChain(n, name, c.chain)
		return code{text: name, level: atom}
	}
	w.note(n)
	operands := make([]code, len(node.Args))
	for i, a := range node.Args {
		if w.isEntry(n, i) {
			operands[i] = literal(w.number(w.nodes[a], "number"))
		} else {
			operands[i] = w.value(a)
		}
	}
	switch {
	case w.isStatement(node):
		return w.both(n, operands)
	case w.rounded[n]:
		return w.shape(w.template("rounded", node.Format)).apply(w.apply(n, w.shape(w.emits[node.Index]), operands))
	case node.Op == expr.Call:
		if minus := w.subtraction(node); minus != nil && operands[1].free {
			size := w.nodes[node.Args[1]]
			size.Value, size.Tail = -size.Value, -size.Tail
			return w.apply(n, minus, []code{operands[0], w.constant(size)})
		}
		return w.apply(n, w.shape(w.emits[node.Index]), operands)
	case node.Op == expr.If:
		return w.selection(n, operands)
	}
	if w.joined[n] {
		// Clang warns of & between two truth values that both call functions.
		if strings.Contains(operands[1].text, "(") {
			operands[1] = w.bind(node.Args[1], operands[1])
		}
		return w.apply(n, w.shape(w.template(joinSlots[node.Op], w.format[n])), operands)
	}
	return w.apply(n, w.shape(w.template(truthSlots[node.Op], w.format[n])), operands)
}

// subtraction returns the shape with which x + -1 is written as x - 1, or nil if the node is no such sum.
func (w *writer) subtraction(node program.Node) *shape {
	is := func(want expr.Op, op *target.Operator) bool {
		standard, ok := op.Standard()
		return ok && standard == want && op.IEEE && op.Result == node.Format && op.Args[0] == op.Result && op.Args[1] == op.Result
	}
	if !is(expr.Add, w.operators[node.Index]) || !w.isLiteral(node.Args[1]) || !(w.nodes[node.Args[1]].Value < 0) {
		return nil
	}
	if i := slices.IndexFunc(w.operators, func(op *target.Operator) bool { return is(expr.Sub, op) }); i >= 0 && w.shape(w.emits[i]).level == sum {
		return w.shape(w.emits[i])
	}
	return nil
}

// isEntry reports whether operand i of n is a number in a table.
func (w *writer) isEntry(n, i int) bool {
	node := w.nodes[n]
	return node.Op == expr.Call && i >= w.operators[node.Index].Inputs() && w.nodes[node.Args[i]].Op == expr.Num
}

// note records that the current path computes n.
func (w *writer) note(n int) {
	if w.leaf(n) || w.remembered[n] {
		return
	}
	if w.computed.Bit(n) == 1 {
		w.twice[n] = true
	}
	w.computed = new(big.Int).SetBit(w.computed, n, 1)
}

// apply writes node n in the given shape, and moves operands into temporaries
// where they would be computed twice or make the line too long.
func (w *writer) apply(n int, s *shape, operands []code) code {
	return w.fit(n, s, operands, func(i int) code { return w.bind(w.nodes[n].Args[i], operands[i]) })
}

// fit is apply, with a function that gives operand i a name.
func (w *writer) fit(n int, s *shape, operands []code, bind func(i int) code) code {
	args := w.nodes[n].Args
	for i, x := range operands {
		if s.repeats(i) && !x.free && x.level != atom {
			operands[i] = bind(i)
		}
	}
	switch constant := len(args) > 0 && !slices.ContainsFunc(args, func(a int) bool { return !w.isLiteral(a) }); {
	case constant && w.StrictConstants:
		operands[0] = bind(0)
	case constant && s.level < primary:
		operands[0] = w.shape(w.template("typed", w.format[args[0]])).apply(operands[0])
	}
	for i, a := range args {
		if w.StrictConstants && operands[i].free && s.isAlone(i) {
			operands[i] = w.typed(w.nodes[a])
		}
	}
	for {
		result, longest := s.apply(operands...), -1
		for i, x := range operands {
			if x.level != atom && !x.free && (longest < 0 || len(x.text) > len(operands[longest].text)) {
				longest = i
			}
		}
		if len(result.text) <= maxWidth || longest < 0 {
			return result
		}
		operands[longest] = bind(longest)
	}
}

// selection writes an If that computes both arms.
func (w *writer) selection(n int, operands []code) code {
	f, args := w.format[n], w.nodes[n].Args
	selects, chooses := w.template("select", f), w.template("choose", f)
	defer w.remark(n) // After the lines that its operands need.
	if w.nodes[n].Format == anyFormat && !w.plan.branches && w.typeOf(n) != w.fill("type", f) && chooses == "" {
		return w.selectTruth(n, operands)
	}
	// A language that can choose has a type for truth values, which select does not take.
	if selects != "" && (w.nodes[n].Format != anyFormat || chooses == "") {
		return w.apply(n, w.shape(selects), operands)
	}
	for i := 1; i <= 2; i++ {
		if !operands[i].free {
			operands[i] = w.bind(args[i], operands[i])
		}
	}
	if chooses != "" {
		return w.apply(n, w.shape(chooses), operands)
	}
	if !w.plan.branches {
		return code{text: w.fill("call", f, "select", operands[0].text+", "+operands[1].text+", "+operands[2].text), level: primary}
	}
	name := w.temporary(n)
	w.assignChain(n, name, []branch{
		{operands[0].text, w.block(func() { w.yield(f, name, operands[1]) })},
		{"", w.block(func() { w.yield(f, name, operands[2]) })},
	})
	return code{text: name, level: atom}
}

// selectTruth writes a choice between masks, which select does not take, in and, or and not.
func (w *writer) selectTruth(n int, operands []code) code {
	logic := func(slot string, operands ...code) code {
		return w.shape(w.template(slot, w.format[n])).apply(operands...)
	}
	test := w.bind(w.nodes[n].Args[0], operands[0])
	return logic("or", logic("and", test, operands[1]), logic("and", logic("not", test), operands[2]))
}

// memo names a remembered node's value, and the flag that says it is computed.
type memo struct{ value, flag string }

// recall computes a remembered node, unless the path already has.
func (w *writer) recall(n int) code {
	f := w.format[n]
	m, declared := w.memos[n]
	if !declared {
		m.value = w.names.fresh("t")
		m.flag = w.names.fresh("done")
		w.memos[n] = m
		w.flags = append(w.flags, w.block(func() {
			// Without a first value, compilers warn that it may be used unset.
			first := w.fill("false", f)
			if w.nodes[n].Format != anyFormat {
				first = w.constant(program.Node{Op: expr.Num, Format: f}).text
			}
			w.let(f, m.value, w.typeOf(n), first)
			w.let(f, m.flag, w.fill("truth", f), w.fill("false", f))
		})...)
	}
	w.line("if", anyFormat, w.fill("not", f, m.flag))
	w.indented(w.block(func() {
		value, ok := w.outline(n)
		if !ok {
			// If this body runs, no earlier copy of it did.
			computed := w.computed
			w.computed = w.outside(n)
			w.prepare(n)
			value = w.compute(n)
			w.computed = new(big.Int).Or(w.computed, computed)
		}
		w.line("assign", f, m.value, value.text)
		w.line("assign", f, m.flag, w.fill("true", f))
	}))
	w.line("end", anyFormat)
	return w.learn(n, m.value)
}

// outside returns the computed nodes without those that only n has a use for.
func (w *writer) outside(n int) *big.Int {
	inside := make([]bool, len(w.nodes))
	inside[n] = true
	computed := new(big.Int).Set(w.computed)
	for i := n - 1; i >= 0; i-- {
		inside[i] = len(w.users[i]) > 0 && !slices.ContainsFunc(w.users[i], func(u int) bool { return !inside[u] })
		if inside[i] {
			computed.SetBit(computed, i, 0)
		}
	}
	return computed
}
