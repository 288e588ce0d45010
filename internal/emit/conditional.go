package emit

import (
	"math/big"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// branch is one clause of an if statement. The last has no test.
type branch struct {
	test  string
	lines []string
}

// outcome is what an arm or a conditional comes to: some statements, and then
// either a value or an if statement that assigns it.
type outcome struct {
	lines []string
	value code
	chain []branch
}

func (o outcome) isExpression() bool { return o.lines == nil && o.chain == nil }

// conditional writes the test of a lazy node. The rest is an expression where
// that is short, and else assigns to *name, which it chooses if it is empty.
func (w *writer) conditional(n int, name *string) outcome {
	w.note(n)
	node, f := w.nodes[n], w.format[n]
	test := w.value(node.Args[0])
	before := w.computed
	w.remark(n)
	then, otherwise := w.arm(node.Args[1], name), outcome{}
	switch node.Op {
	case expr.If:
		afterThen := w.computed
		w.computed = before
		otherwise = w.arm(node.Args[2], name)
		w.computed = new(big.Int).Or(w.computed, afterThen)
		if choose := w.template("choose", f); choose != "" && then.isExpression() && otherwise.isExpression() {
			if value := w.shape(choose).apply(test, then.value, otherwise.value); len(value.text) <= maxWidth {
				return outcome{value: value}
			}
		}
	default:
		if then.isExpression() && len(then.value.text) <= maxWidth {
			if len(test.text)+len(then.value.text) > maxWidth {
				test = w.bind(node.Args[0], test)
			}
			return outcome{value: w.shape(w.template(truthSlots[node.Op], f)).apply(test, then.value)}
		}
		otherwise.value.text = w.fill("false", f)
		if node.Op == expr.Or {
			then, otherwise = outcome{value: code{text: w.fill("true", f)}}, then
		}
	}

	if *name == "" {
		*name = w.temporary(n)
	}
	assign := func(o outcome) []string {
		return w.block(func() {
			w.lines = o.lines
			if o.chain != nil {
				w.writeChain(o.chain)
			} else {
				w.yield(f, *name, o.value)
			}
		})
	}
	chain := []branch{{test.text, assign(then)}}
	if otherwise.lines == nil && otherwise.chain != nil && w.template("else_if", anyFormat) != "" {
		return outcome{chain: append(chain, otherwise.chain...)}
	}
	return outcome{chain: append(chain, branch{lines: assign(otherwise)})}
}

// arm computes n in a block of its own.
func (w *writer) arm(n int, name *string) (o outcome) {
	lines := w.block(func() {
		var done bool
		if o.value, done = w.shortcut(n); done {
			return
		}
		w.prepare(n)
		if w.lazy(n) {
			o = w.conditional(n, name)
		} else {
			o.value = w.compute(n)
		}
	})
	o.lines = lines
	return o
}

// yield ends an arm of an if statement that gives name its value.
func (w *writer) yield(f ieee.Format, name string, value code) {
	if w.template("let_if", f) != "" {
		w.line("yield", f, value.text)
	} else {
		w.line("assign", f, name, value.text)
	}
}

// assignChain defines name, which stands for node n, by an if statement whose arms yield.
func (w *writer) assignChain(n int, name string, chain []branch) {
	if f := w.format[n]; w.template("let_if", f) != "" {
		w.line("let_if", f, name, w.typeOf(n), chain[0].test)
		w.writeArms(chain)
		w.line("let_end", f)
	} else {
		w.declare(f, name, w.typeOf(n))
		w.writeChain(chain)
	}
}

func (w *writer) writeChain(chain []branch) {
	if chain != nil {
		w.line("if", anyFormat, chain[0].test)
		w.writeArms(chain)
		w.line("end", anyFormat)
	}
}

// writeArms writes an if statement but for its first line and its last.
func (w *writer) writeArms(chain []branch) {
	for i, b := range chain {
		if i == len(chain)-1 {
			w.line("else", anyFormat)
		} else if i > 0 {
			w.line("else_if", anyFormat, b.test)
		}
		w.indented(b.lines)
	}
}

// ending is finish for a language with a single exit. It leaves the last if statement, if there is one, to its caller.
// One that is chained follows an else, which it joins unless it needs lines before it.
func (w *writer) ending(n int, chained bool) []branch {
	w.prepare(n)
	node := w.nodes[n]
	switch {
	case node.Op == expr.Array:
		w.finishTuple(n)
		return nil
	case node.Op != expr.If || node.Results() == 1 && !w.lazy(n):
		w.leave(n, w.compute(n))
		return nil
	}
	arm := func(a int, chained bool) []branch {
		if node.Results() == 1 {
			if value, ok := w.shortcut(a); ok {
				w.exit(w.format[n], value.text)
				return nil
			}
		}
		return w.ending(a, chained)
	}
	test := w.value(node.Args[0])
	computed := w.computed
	if chained = chained && w.lines == nil; !chained {
		w.remark(n)
	}
	then := branch{test.text, w.block(func() {
		if chained {
			w.remark(n)
		}
		w.writeChain(arm(node.Args[1], false))
	})}
	w.computed = computed
	var rest []branch
	lines := w.block(func() {
		if rest = arm(node.Args[2], true); w.lines != nil || w.template("else_if", anyFormat) == "" {
			w.writeChain(rest)
			rest = nil
		}
	})
	if rest == nil {
		rest = []branch{{lines: lines}}
	}
	return append([]branch{then}, rest...)
}
