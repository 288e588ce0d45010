package emit

import (
	"math/big"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
)

// An arm that is nested deeper than maxDepth, or has been written maxCopies
// times, becomes a function of its own. The first bound keeps clear of Python's
// limit of 100 indents, and the second keeps the code from growing exponentially.
const (
	maxDepth  = 32
	maxCopies = 8
)

// maxDrafts bounds the search for nodes to share. Every draft gives the right
// values; a later one only computes less.
const maxDrafts = 6

// draft is one attempt at writing a program.
type draft struct {
	*dialect
	*plan
	args          []program.Arg
	argNames      []string
	paramNames    []string       // By argument: its own name, or that of its array.
	out           string         // The parameter that takes the results, if any.
	labels, notes map[int]string // See program.Program.
	symbol        string
	names         *namer
	unfused       bool         // Whether the functions must forbid contraction.
	rounded       map[int]bool // The products that get the template of that name.
	qualifier     string       // The slot that comes before each function, if any.

	functions []string     // Finished, each after those that it calls.
	parts     map[int]part // The latest function made for an arm.
	copies    []int        // How often each node was written as an arm.
	twice     map[int]bool // The nodes that some path computes twice.
}

// part is a function that computes one node from the program's arguments and
// some other nodes.
type part struct {
	name  string
	given []int
}

// write returns the draft that has the definition of p, after those of its parts.
func write(d *dialect, p *program.Program, symbol, qualifier string) *draft {
	pl, unfused, rounded := newPlan(p, d), d.fusable(p), d.summands(p)
	for i := 1; ; i++ {
		dr := &draft{
			dialect: d, plan: pl, args: p.Args, labels: p.Names, notes: p.Notes, symbol: symbol, names: newNamer(d, symbol), unfused: unfused,
			rounded: rounded, qualifier: qualifier, parts: map[int]part{}, copies: make([]int, len(p.Nodes)), twice: map[int]bool{},
		}
		dr.nameSignature()
		dr.define(part{name: symbol}, pl.result)
		if len(dr.twice) == 0 || i == maxDrafts || !pl.share(dr.twice) {
			return dr
		}
	}
}

// define writes the function that computes root.
func (d *draft) define(p part, root int) {
	w := &writer{
		draft: d, name: p.name, known: map[int]string{}, memos: map[int]memo{},
		computed: new(big.Int), read: make([]bool, len(d.args)),
	}
	params, whole := d.params(), p.name == d.symbol
	if whole {
		params = d.signature()
	}
	for _, n := range p.given {
		w.known[n] = d.names.fresh("t")
		params = append(params, d.param("param", d.format[n], w.known[n], d.typeOf(n), 0))
	}
	w.finish(root)
	body := w.markUnread(w.lines)

	w.lines = nil
	for i, arg := range d.args {
		if whole && arg.Length > 0 {
			w.unpack(i)
			continue
		}
		slot := "enter"
		if !w.read[i] {
			slot = "unused"
		} else if d.converted(arg) {
			slot = "convert"
		}
		w.line(slot, arg.Format, d.argNames[i], d.fill("type", arg.Format))
	}
	body = slices.Concat(w.lines, w.flags, body)

	w.lines = nil
	w.head(root, params, d.qualifier)
	w.indented(body)
	w.tail()
	d.functions = append(d.functions, strings.Join(w.lines, "\n"))
}

func (d *draft) typeOf(n int) string {
	if d.nodes[n].Format == anyFormat {
		return d.fill("truth", d.format[n])
	}
	return d.fill("type", d.format[n])
}

// writer writes the body of one function.
type writer struct {
	*draft
	name   string
	locals []variable
	spares []spare
	lines  []string // Of the block being written, without its own indentation.
	depth  int

	known    map[int]string // The nodes that have a name here.
	learnt   []int          // The keys of known, in order, to forget at the end of a block.
	computed *big.Int       // The nodes that the path to here may have computed.
	read     []bool         // By argument.

	memos map[int]memo
	flags []string // The lines that declare the memos.
}

// line writes a statement, unless the language has no need of it.
func (w *writer) line(slot string, f ieee.Format, values ...string) {
	if text := strings.TrimSpace(w.fill(slot, f, values...)); text != "" {
		w.lines = append(w.lines, strings.Split(text, "\n")...)
	}
}

// remark writes the note on a conditional.
func (w *writer) remark(n int) {
	if note := w.notes[n]; note != "" {
		for i, arg := range w.args {
			if arg.Length > 0 { // The language may count from 1.
				note = strings.ReplaceAll(note, arg.Name, w.argNames[i])
			}
		}
		w.lines = append(w.lines, strings.TrimSuffix(w.comment(note), "\n"))
	}
}

func (w *writer) indented(lines []string) {
	indent := w.fill("indent", anyFormat)
	for _, line := range lines {
		w.lines = append(w.lines, indent+line)
	}
}

// block returns the lines that body writes. The names that it gives end with it.
func (w *writer) block(body func()) []string {
	outer, learnt := w.lines, len(w.learnt)
	w.lines = nil
	w.depth++
	body()
	w.depth--
	for _, n := range w.learnt[learnt:] {
		delete(w.known, n)
	}
	inner := w.lines
	w.lines, w.learnt = outer, w.learnt[:learnt]
	return inner
}

func (w *writer) isKnown(n int) bool { return w.known[n] != "" }

func (w *writer) learn(n int, name string) code {
	w.known[n], w.learnt = name, append(w.learnt, n)
	return code{text: name, level: atom}
}

// finish writes statements that return the value of n. A chain of conditionals
// becomes a row of early returns, where the language likes those.
func (w *writer) finish(n int) {
	if w.SingleExit && w.plan.branches {
		w.writeChain(w.ending(n, false))
		return
	}
	if w.nodes[n].Results() > 1 {
		w.finishTuple(n)
		return
	}
	if w.recycles(n) {
		w.leave(n, w.recycled(n))
		return
	}
	w.prepare(n)
	for w.nodes[n].Op == expr.If && w.lazy(n) {
		args := w.nodes[n].Args
		test := w.value(args[0])
		w.remark(n)
		w.line("if", anyFormat, test.text)
		computed := w.computed
		w.indented(w.block(func() {
			if value, ok := w.shortcut(args[1]); ok {
				w.exit(w.format[n], value.text)
			} else {
				w.finish(args[1])
			}
		}))
		w.line("end", anyFormat)
		w.computed, n = computed, args[2]
		if value, ok := w.shortcut(n); ok {
			w.exit(w.format[n], value.text)
			return
		}
		w.prepare(n)
	}
	w.leave(n, w.compute(n))
}

// leave returns value, which is that of n.
func (w *writer) leave(n int, value code) {
	w.exit(w.format[n], w.broadcast(n, value, false).text)
}

func (w *writer) exit(f ieee.Format, value string) { w.line("return", f, value, w.name) }

// shortcut returns the value of an arm that is not to be written out here.
func (w *writer) shortcut(n int) (code, bool) {
	if w.isKnown(n) || w.remembered[n] {
		return w.value(n), true
	}
	return w.outline(n)
}

// outline returns a call that computes n, if writing it here would go too far.
func (w *writer) outline(n int) (code, bool) {
	w.copies[n]++
	if !w.forks[n] || w.depth < maxDepth && w.copies[n] <= maxCopies {
		return code{}, false
	}
	p, made := w.parts[n]
	if !made || slices.ContainsFunc(p.given, func(g int) bool { return !w.isKnown(g) }) {
		// Each new version asks for less than the last, so there are few of them.
		last := p.given
		offered := func(g int) bool { return w.isKnown(g) && (!made || slices.Contains(last, g)) }
		p = part{name: w.names.fresh(w.symbol + "_part")}
		for g, count := range w.uses(n, offered) {
			if count > 0 && offered(g) {
				p.given = append(p.given, g)
			}
		}
		w.parts[n] = p
		w.define(p, n)
	}
	args := slices.Clone(w.argNames)
	for i := range w.read {
		w.read[i] = true
	}
	for _, g := range p.given {
		args = append(args, w.known[g])
	}
	return code{text: w.fill("call", anyFormat, p.name, strings.Join(args, ", ")), level: primary}, true
}
