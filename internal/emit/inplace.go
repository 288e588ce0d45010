package emit

import (
	"cmp"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/target"
)

// A program of up to plainSteps steps stays one expression. It holds two arrays
// at most besides its result, and statements would only make it longer.
const plainSteps = 3

// A recycler writes a function over whole arrays so that it makes few of them. A step
// overwrites an operand that the function made and no longer needs, and any other
// array is released after its last use.
//
// An operand is overwritten only if it depends on all the arguments that the
// result does. It then has the result's shape, however those are broadcast.
type recycler struct {
	*writer
	unread []int32    // By node: its uses that no statement has yet.
	vars   []*big.Int // By node: the arguments that it depends on.
	height []int
	dead   []string // The names that are yet to be released.

	remarks map[int]bool // The lines that are notes, whose names are the user's.
}

// pending is an expression that is in no statement yet.
type pending struct {
	code
	reads []int // The named nodes in it, once for each use.
}

// recycles reports whether root is to be written by a recycler.
func (w *writer) recycles(root int) bool {
	f := w.format[root]
	if w.plan.branches || w.template("release", f) == "" || w.template("select", f) == "" || slices.ContainsFunc(w.nodes, w.isStatement) {
		return false
	}
	steps := 1
	for n, count := range w.uses(root, w.isKnown) {
		if count > 0 && !w.leaf(n) {
			steps++
		}
	}
	return steps > plainSteps*w.nodes[root].Results()
}

func (w *writer) newRecycler(root int) *recycler {
	r := &recycler{writer: w, unread: w.uses(root, w.isKnown), vars: make([]*big.Int, root+1), height: make([]int, root+1), remarks: map[int]bool{}}
	for n, node := range w.nodes[:root+1] {
		if r.vars[n] = new(big.Int); node.Op == expr.Var {
			r.vars[n].SetBit(r.vars[n], node.Index, 1)
		}
		for _, a := range node.Args {
			r.vars[n].Or(r.vars[n], r.vars[a])
			r.height[n] = max(r.height[n], r.height[a]+1)
		}
	}
	return r
}

// recycledResults is recycled for an Array.
func (w *writer) recycledResults(root int) (values []code) {
	r := w.newRecycler(root)
	for _, a := range w.nodes[root].Args {
		x := r.operand(a)
		if !w.leaf(a) {
			x = r.keep(a, x)
		}
		values = append(values, x.code)
	}
	return values
}

// recycled writes the statements that root needs, and returns its value.
func (w *writer) recycled(root int) code {
	r := w.newRecycler(root)
	result := r.step(root)
	if result.level != atom {
		r.release()
		r.remark(root)
	}
	return result.code
}

// operand returns n for one of its uses.
func (r *recycler) operand(n int) pending {
	switch {
	case r.leaf(n):
		return pending{code: r.compute(n)}
	case r.isKnown(n):
		return r.named(n)
	}
	x := r.step(n)
	if r.unread[n] > 1 || r.labels[n] != "" || r.notes[n] != "" {
		return r.keep(n, x)
	}
	return x
}

func (r *recycler) named(n int) pending {
	return pending{code{text: r.known[n], level: atom}, []int{n}}
}

// keep gives a name to x, the value of n.
func (r *recycler) keep(n int, x pending) pending {
	if r.isKnown(n) {
		return x
	}
	r.release()
	r.remark(n)
	r.known[n] = r.temporary(n)
	r.let(r.format[n], r.known[n], r.typeOf(n), x.text)
	r.consume(x.reads, -1)
	return r.named(n)
}

// consume notes the uses in a statement, which has taken over the array of the node reused.
func (r *recycler) consume(reads []int, reused int) {
	for _, n := range reads {
		if r.unread[n]--; r.unread[n] == 0 && n != reused && r.vars[n].Sign() != 0 {
			r.dead = append(r.dead, r.known[n])
		}
	}
}

func (r *recycler) remark(n int) {
	r.remarks[len(r.lines)] = r.notes[n] != ""
	r.writer.remark(n)
}

// release comes before a statement that makes an array.
func (r *recycler) release() {
	if len(r.dead) > 0 {
		r.line("release", anyFormat, strings.Join(r.dead, ", "))
		r.dead = nil
	}
}

// step computes n, which is no leaf.
func (r *recycler) step(n int) pending {
	node := r.nodes[n]
	operands, order := make([]pending, len(node.Args)), make([]int, len(node.Args))
	for i := range order {
		order[i] = i
	}
	// The deepest comes first, so that no other is held while it is computed.
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(r.height[node.Args[j]], r.height[node.Args[i]]) })
	for _, i := range order {
		if r.isEntry(n, i) {
			operands[i].code = literal(r.number(r.nodes[node.Args[i]], "number"))
		} else {
			operands[i] = r.operand(node.Args[i])
		}
	}
	if i := r.spare(n, operands); i >= 0 {
		return r.overwrite(n, i, operands)
	}
	template := r.template(truthSlots[node.Op], r.format[n])
	switch node.Op {
	case expr.Call:
		template = r.emits[node.Index]
	case expr.If:
		template = r.template("select", r.format[n])
	}
	return r.filled(n, r.shape(template), operands)
}

// filled writes n in a shape. Its holes are the operands, and then the extras.
func (r *recycler) filled(n int, s *shape, operands []pending, extras ...code) pending {
	var codes []code
	for _, x := range operands {
		codes = append(codes, x.code)
	}
	result := pending{code: r.fit(n, s, append(codes, extras...), func(i int) code {
		operands[i] = r.keep(r.nodes[n].Args[i], operands[i])
		return operands[i].code
	})}
	for _, x := range operands {
		result.reads = append(result.reads, x.reads...)
	}
	return result
}

// spare returns the operand that n can overwrite, or -1. One that has a name is the best.
func (r *recycler) spare(n int, operands []pending) (best int) {
	node := r.nodes[n]
	if best = -1; node.Op != expr.Call || r.operators[node.Index].Into == "" || r.vars[n].Sign() == 0 {
		return best
	}
	usesHere := map[int]int32{}
	for _, x := range operands {
		for _, read := range x.reads {
			usesHere[read]++
		}
	}
	for i, a := range node.Args {
		// A name of the user's keeps its value.
		fits := r.owned(a) && r.labels[a] == "" && r.nodes[a].Format == node.Format && r.vars[a].Cmp(r.vars[n]) == 0
		switch {
		case fits && r.isKnown(a) && usesHere[a] == r.unread[a]:
			return i
		case fits && !r.isKnown(a) && best < 0:
			best = i
		}
	}
	return best
}

// owned reports whether n's array is sure to be shared with no other value. An
// operator without Into may give a view of its operand.
func (r *recycler) owned(n int) bool {
	views := func(n int) bool { return r.nodes[n].Op == expr.Call && r.operators[r.nodes[n].Index].Into == "" }
	return !r.leaf(n) && !views(n) && !slices.ContainsFunc(r.users[n], views)
}

// overwrite computes n in the array of its operand i, and gives n that one's name.
func (r *recycler) overwrite(n, i int, operands []pending) pending {
	node := r.nodes[n]
	op, reused := r.operators[node.Index], node.Args[i]
	operands[i] = r.keep(reused, operands[i])
	name := operands[i].code

	s := r.shape(op.Into)
	standard, _ := op.Standard()
	updates := op.Update != "" && (i == 0 || op.IEEE && standard.Entry().Commutes)
	if updates {
		s = updateShape(op.Update, i == 1)
	}
	x := r.filled(n, s, operands, name)
	if slices.ContainsFunc(operands, func(x pending) bool { return x.level != atom && !x.free }) {
		r.release()
	}
	if !updates && n == len(r.height)-1 {
		r.dead = nil // The function is about to return.
		return x
	}
	if r.remark(n); updates {
		r.lines = append(r.lines, x.text)
	} else {
		r.line("assign", node.Format, name.text, x.text)
	}
	r.consume(x.reads, reused)
	r.known[n] = name.text
	if r.labels[n] != "" {
		r.rename(n)
	}
	return r.named(n)
}

// updateShape is that of a statement such as x += y, whose right side needs no parentheses.
func updateShape(update target.Template, swapped bool) *shape {
	if swapped {
		update = target.Template(update.Fill(target.Hole(1), target.Hole(0)))
	}
	s := shapeOf(update, grammar{})
	if last := len(s.holes) - 1; last > 0 && strings.HasSuffix(s.text[last], "= ") && s.text[last+1] == "" {
		s.needs[last] = loose
	}
	return s
}

// rename gives n's array the user's name for it, from the statement that made it on.
func (r *recycler) rename(n int) {
	old := regexp.MustCompile(`\b` + r.known[n] + `\b`)
	r.known[n] = r.temporary(n)
	for k, line := range r.lines {
		if !r.remarks[k] {
			r.lines[k] = old.ReplaceAllLiteralString(line, r.known[n])
		}
	}
}
