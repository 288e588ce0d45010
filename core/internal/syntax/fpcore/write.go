package fpcore

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

var escape = strings.NewReplacer(`"`, `\"`, `\`, `\\`)

// WriteProgram writes p on one line, as a core with the name, arguments,
// precision and precondition of c.
func WriteProgram(c *Core, t *target.Target, p *program.Program) string { return writeProgram(c, t, p) }

// WriteSpecified is WriteProgram with what the core is meant to compute as a :spec.
func WriteSpecified(c *Core, t *target.Target, p *program.Program) string {
	return writeProgram(c, t, p, ":spec", WriteExpr(c.Args, c.Spec))
}

func writeProgram(c *Core, t *target.Target, p *program.Program, properties ...string) string {
	parts := []string{"(FPCore"}
	ident := c.Ident
	if _, onArrays := arrayForms[ident]; onArrays || IsOperator(t, ident) {
		ident = "" // It would hide that operator from the cores printed after this one.
	}
	if ident != "" {
		parts = append(parts, ident)
	}
	var args []string
	for _, arg := range c.Args {
		if arg.Element == 0 {
			args = append(args, declaration(arg, c.Precision))
		}
	}
	parts = append(parts, "("+strings.Join(args, " ")+")")
	if c.Name != ident {
		parts = append(parts, ":name", `"`+escape.Replace(diag.Printable(c.Name))+`"`)
	}
	parts = append(parts, ":precision", c.Precision.String())
	if c.Pre != nil {
		parts = append(parts, ":pre", WriteExpr(c.Args, c.Pre))
	}
	parts = append(parts, properties...)
	return strings.Join(append(parts, WriteBody(c.Args, c.Precision, t, p)), " ") + ")"
}

// declaration writes an argument, or the array that it is an element of.
func declaration(arg program.Arg, precision ieee.Format) string {
	words := []string{arg.Declared()}
	if arg.Length > 0 {
		words = append(words, strconv.Itoa(arg.Length))
	}
	if arg.Format != precision {
		words = append([]string{"!", ":precision", arg.Format.String()}, words...)
	}
	if len(words) == 1 {
		return words[0]
	}
	return "(" + strings.Join(words, " ") + ")"
}

// WriteBody writes p as the body of a core with these arguments and precision.
func WriteBody(args []program.Arg, precision ieee.Format, t *target.Target, p *program.Program) string {
	nodes := make([]*expr.Expr, len(p.Nodes))
	for i, n := range p.Nodes {
		e := &expr.Expr{Op: n.Op, Index: n.Index, Format: n.Format, Label: p.Names[i]}
		for _, a := range n.Args {
			e.Args = append(e.Args, nodes[a])
		}
		switch n.Op {
		case expr.Call:
			e.Name = t.Operators[n.Index].Name
		case expr.Num:
			e = literal(n)
		}
		nodes[i] = e
	}
	return write(args, precision, nodes[len(nodes)-1], true)
}

// literal spells a program's constant, which need not be a rational.
func literal(n program.Node) *expr.Expr {
	e := &expr.Expr{Format: n.Format}
	switch {
	case math.IsNaN(n.Value):
		e.Op = expr.NaN
	case math.Signbit(n.Value) && (n.Value == 0 || math.IsInf(n.Value, 0)):
		n.Value = -n.Value
		e.Op, e.Args = expr.Neg, []*expr.Expr{literal(n)}
	case math.IsInf(n.Value, 0):
		e.Op = expr.Infinity
	default:
		e.Op, e.Value = expr.Num, shortest(n.Format, n.Value, n.Tail)
	}
	return e
}

// WriteFormula writes the body of c, with the parts annotated that are not in its precision.
func WriteFormula(c *Core) string { return write(c.Args, c.Precision, c.Body, false) }

// WriteExpr writes a meaning or a precondition with exact literals. The parts
// whose format is not that of the result are annotated.
func WriteExpr(args []program.Arg, e *expr.Expr) string {
	if first := slices.IndexFunc(args, func(a program.Arg) bool { return a.Name == target.EntryName(0) }); first >= 0 {
		e = withRefs(e, first, len(args)-first)
	}
	return write(args, e.Format, e, false)
}

// withRefs writes each look-up in an operator's table as FPCore's (ref table index).
func withRefs(e *expr.Expr, first, count int) *expr.Expr {
	if index := target.LookupIndex(e, first, count); index != nil {
		table := &expr.Expr{Op: expr.Const, Name: target.TableName}
		return &expr.Expr{Op: expr.Call, Name: "ref", Args: []*expr.Expr{table, index}}
	}
	changed := *e
	changed.Args = nil
	for _, a := range e.Args {
		changed.Args = append(changed.Args, withRefs(a, first, count))
	}
	return &changed
}

// deepest is the nesting at which the writer names a subexpression, so that its
// output stays within any reader's limit.
const deepest = 100

type writer struct {
	strings.Builder
	args  []program.Arg
	names map[*expr.Expr]string
}

// write names what is shared or deep, and if asked to, what has a label.
func write(args []program.Arg, precision ieee.Format, root *expr.Expr, labels bool) string {
	order := expr.Postorder(root)
	uses := map[*expr.Expr]int{}
	for _, e := range order {
		for _, a := range e.Args {
			uses[a]++
		}
	}
	w := writer{args: args, names: map[*expr.Expr]string{}}
	depth := map[*expr.Expr]int{}
	next, given := 0, map[string]bool{}
	for _, e := range order {
		for _, a := range e.Args {
			depth[e] = max(depth[e], depth[a]+1)
		}
		name := ""
		if labels && constants[e.Label] == nil {
			name = e.Label
		}
		if e == root || len(e.Args) == 0 || name == "" && uses[e] == 1 && depth[e] < deepest {
			continue
		}
		for ; name == "" || w.isArg(name) || given[name]; next++ {
			name = "t" + strconv.Itoa(next)
		}
		given[name] = true
		if len(w.names) == 0 {
			w.WriteString("(let* (")
		} else {
			w.WriteByte(' ')
		}
		w.WriteString("[" + name + " ")
		w.expression(e, precision)
		w.WriteByte(']')
		w.names[e], depth[e] = name, 0
	}
	if len(w.names) == 0 {
		w.expression(root, precision)
		return w.String()
	}
	w.WriteString(") ")
	w.expression(root, precision)
	return w.String() + ")"
}

func (w *writer) isArg(name string) bool {
	return slices.ContainsFunc(w.args, func(a program.Arg) bool { return a.Declared() == name })
}

// expression writes e where the context rounds to precision.
func (w *writer) expression(e *expr.Expr, precision ieee.Format) {
	name := e.Name
	if e.Op == expr.Array {
		name = "array"
	} else if name == "" {
		name = e.Op.String()
	}
	switch {
	case w.names[e] != "":
		w.WriteString(w.names[e])
	case e.Op == expr.Var && w.args[e.Index].Length > 0:
		w.WriteString("(ref " + w.args[e.Index].Array + " " + strconv.Itoa(w.args[e.Index].Element) + ")")
	case e.Op == expr.Var:
		w.WriteString(w.args[e.Index].Name)
	case e.Format != precision && e.Format != ieee.Format{} && e.Op != expr.If && e.Op != expr.Array:
		w.WriteString("(! :precision " + e.Format.String() + " ")
		w.expression(e, e.Format)
		w.WriteByte(')')
	case e.Op == expr.Num:
		w.WriteString(spell(e.Value))
	case len(e.Args) == 0 && e.Op != expr.Call && !w.isArg(name):
		w.WriteString(name)
	default: // In brackets, a constant cannot be taken for an argument of the same name.
		w.WriteString("(" + name)
		for _, a := range e.Args {
			w.WriteByte(' ')
			w.expression(a, precision)
		}
		w.WriteByte(')')
	}
}
