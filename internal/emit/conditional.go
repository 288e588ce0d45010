package emit

import (
	"math/big"

	"github.com/chassis-fp/chassis/internal/expr"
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
				w.line("assign", f, *name, o.value.text)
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

func (w *writer) writeChain(chain []branch) {
	for i, b := range chain {
		switch i {
		case 0:
			w.line("if", anyFormat, b.test)
		case len(chain) - 1:
			w.line("else", anyFormat)
		default:
			w.line("else_if", anyFormat, b.test)
		}
		w.indented(b.lines)
	}
	w.line("end", anyFormat)
}
