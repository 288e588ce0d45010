package describe

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/target"
)

// maxArgs is how many floating-point arguments C passes in registers.
const maxArgs = 8

var (
	operatorAttributes = []string{
		"as", "formats", "args", "returns", "approx", "domain", "link", "library", "emit", "cost", "ieee", "ulps",
		"constant_flags", "folds", "shortcuts", "table", "into", "update",
		"init", "lanes", "abs_error", "flush_to_zero", "saturate", "opaque", "worst_ulps", "moderate", "mostly_ulps",
	}
	ownName = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_.]*$`)

	// keywords mean something else in FPCore, or in a list of things to remove.
	keywords = append(strings.Fields(`FPCore if let while for tensor array dim size ref digits
		and or not isfinite isinf isnan isnormal signbit`), reservedFormats...)
)

// instance is one operator of a block: one of its names, in one of its formats.
type instance struct {
	body
	name     string
	nameAt   hcl.Range
	spelling string
	format   ieee.Format // Zero if the block lists none.
	suffix   string

	// Of one of the two results of an operator.
	pair        *target.Pair
	resultNames []string
	sharedLink  bool
}

// operators adds an operator or operators block to t. Its target's block is outer.
func (b body) operators(t *target.Target, outer body, defined map[string]bool) {
	var named []instance
	if b.kind == "operator" && b.blocks("result") != nil {
		named = b.results()
	} else if b.kind == "operator" {
		b.allow(operatorAttributes, "reference")
		named = []instance{{body: b, name: b.label, nameAt: b.header, spelling: b.label}}
	} else {
		b.allow(append([]string{"names"}, operatorAttributes...), "reference")
		for _, pair := range b.pairs(b.get("names")) {
			name := b.word(pair.Key)
			spelling := cmp.Or(b.text(pair.Value, nil), name)
			named = append(named, instance{body: b, name: name, nameAt: pair.Key.Range(), spelling: spelling})
		}
		if len(named) == 0 {
			b.fail(b.header, `an operators block needs names, such as names = ["sin", "cos"]`)
		}
	}

	formats := b.get("formats")
	if formats == nil && b.get("returns") == nil {
		formats = outer.get("formats")
	}
	pairs := b.pairs(formats)
	if len(pairs) == 0 && b.get("returns") == nil {
		b.hint(b.header, "add formats = [binary64], or args and returns", "this operator has no format")
		return
	}
	for _, in := range named {
		if len(pairs) == 0 {
			in.define(t, outer, defined)
		}
		for _, pair := range pairs {
			in.format, in.suffix = b.format(pair.Key, ieee.Format{}), b.text(pair.Value, nil)
			in.define(t, outer, defined)
		}
	}
}

func (in instance) scope() scope { return scope{"name": in.spelling, "suffix": in.suffix} }

// define adds the operator to t, or changes the one that t has with its key.
func (in instance) define(t *target.Target, outer body, defined map[string]bool) {
	op := in.signature()
	if *in.err != nil {
		return
	}
	at := slices.IndexFunc(t.Operators, func(o *target.Operator) bool {
		return o.Name == op.Name && o.Result == op.Result && o.Table == op.Table && slices.Equal(o.Args, op.Args)
	})
	op.Cost, op.CostUnknown = 1, true
	switch {
	case at < 0:
		t.Operators = append(t.Operators, op)
	case in.replaces(t.Operators[at], op):
		t.Operators[at] = op
	default:
		changed := *t.Operators[at]
		if in.get("args") != nil {
			changed.ArgNames = op.ArgNames
		}
		op = &changed
		t.Operators[at] = op
	}

	// Two blocks may share out an operator's attributes, but not give one twice.
	key := op.Key()
	for _, name := range []string{"approx", "domain", "link", "emit", "cost", "ulps", "abs_error", "worst_ulps", "flush_to_zero"} {
		if e := in.get(name); e != nil {
			if defined[key+name] {
				in.fail(e.Range(), "%s already has its %s in this target", key, name)
			}
			defined[key+name] = true
		}
	}
	in.meaning(op)
	in.link(op, outer, defined[key+"cost"])
	in.paired(op)
	in.opaque(op, outer)
	if in.emit(op) && t.Language != nil {
		op.EmitFor = t.Language.Name
	}
	in.inPlace(op)
	in.cost(op)
	in.accuracy(op, defined[key+"worst_ulps"] && in.get("worst_ulps") == nil)
	in.ends(op, outer, at < 0, defined[key+"flush_to_zero"])
	in.constants(op)
}

// replaces reports whether the block gives another meaning to an operator with a domain, or to a special function
// with no closed form. The two then share only a name, as when c gains a pow2 or a j0 and a vendor has its own.
func (in instance) replaces(old, op *target.Operator) bool {
	e := in.get("approx")
	meant := old.Meaning.Op
	special := meant.SpecialFunction() && meant.Formulas().Definition == nil && meant.String() == old.Name
	if e == nil || old.Domain == nil && !special {
		return special && in.isOpaque()
	}
	inherited := func(v hcl.Traversal) bool {
		return slices.Contains(old.ArgNames, v.RootName()) && !slices.Contains(op.ArgNames, v.RootName())
	}
	return !slices.ContainsFunc(e.Variables(), inherited) && in.formula(e, op.ArgNames, false).String() != old.Meaning.String()
}

// signature returns an operator with only its name, formats and argument names.
func (in instance) signature() *target.Operator {
	op := &target.Operator{Name: in.name, Result: in.format}
	nameAt := in.nameAt
	if e := in.get("as"); e != nil {
		op.Name, nameAt = in.text(e, in.scope()), e.Range()
	}
	if e := in.get("returns"); e != nil {
		op.Result = in.body.format(e, in.format)
	}

	usual := cmp.Or(in.format, op.Result)
	for _, pair := range in.pairs(in.get("args")) {
		name, format := in.word(pair.Key), usual
		if pair.Value != nil {
			format = in.body.format(pair.Value, in.format)
		}
		switch {
		case !hclsyntax.ValidIdentifier(name) || slices.Contains(reservedFormats, name):
			in.hint(pair.Key.Range(), "write args = [x, y] or args = { x = binary32 }", "%q cannot name an argument", name)
		case slices.Contains(op.ArgNames, name):
			in.fail(pair.Key.Range(), "there are two arguments named %q", name)
		}
		op.ArgNames, op.Args = append(op.ArgNames, name), append(op.Args, format)
	}
	if e := in.get("args"); e == nil {
		arity := 1
		if standard, ok := function(in.name); ok && (!standard.Entry().Extension || in.get("approx") == nil && !in.isOpaque()) {
			arity = standard.Arity()
		}
		op.ArgNames, op.Args = []string{"x", "y", "z"}[:arity], slices.Repeat([]ieee.Format{usual}, arity)
	} else if len(op.Args) == 0 || len(op.Args) > maxArgs {
		in.fail(e.Range(), "an operator takes 1 to %d arguments", maxArgs)
	}

	if standard, ok := op.Standard(); ok {
		op.Name = standard.String()
	} else if standard, ok := function(op.Name); ok && !standard.Entry().Extension {
		if len(op.Args) != standard.Arity() {
			in.fail(nameAt, "%s takes %s in FPCore, not %d", op.Name, arguments(standard.Arity()), len(op.Args))
		}
		op.Name = standard.String()
	} else if !ownName.MatchString(op.Name) || slices.Contains(keywords, op.Name) {
		in.hint(nameAt, "use letters, digits, _ and ., and no keyword of FPCore", "%q cannot name an operator", op.Name)
	}
	in.table(op)
	return op
}

func arguments(n int) string {
	if n == 1 {
		return "1 argument"
	}
	return fmt.Sprintf("%d arguments", n)
}

func (in instance) meaning(op *target.Operator) {
	standard, isStandard := op.Standard()
	like, isLike := function(in.name)
	switch e := in.get("approx"); {
	case e != nil:
		op.Meaning = in.formula(e, op.ArgNames, false)
		if isStandard && op.Meaning.String() != standardMeaning(standard).String() {
			in.hint(e.Range(), "give the operator a name of its own", "%s has another meaning in FPCore", op.Name)
		}
	case isStandard:
		op.Meaning = standardMeaning(standard)
	case in.isOpaque():
		op.Meaning = expr.Variable(0) // Until its link is known.
	// An extension's name may have a meaning of the vendor's, from a target that this one extends.
	case isLike && like.Arity() == len(op.Args) && (op.Meaning == nil || !like.Entry().Extension):
		op.Meaning = standardMeaning(like)
	case op.Meaning == nil:
		in.hint(in.nameAt, "say what it computes, such as approx = 1 / x, or opaque = true if it has no closed form", "operator %q has no meaning", in.name)
		op.Meaning = expr.Variable(0)
	}
	if e := in.forFormat("domain", op); e != nil {
		op.Domain = in.formula(e, op.ArgNames[:op.Inputs()], true)
	}
}

// operands is the scope of an operator's templates.
func (in instance) operands(op *target.Operator) scope {
	names := in.scope()
	names["args"] = holeList(0, op.Inputs())
	maps.Copy(names, holes(op.ArgNames))
	tableHoles(op, names)
	if op.Statement() {
		for i, name := range in.resultNames {
			names[name] = target.Hole(len(op.Args) + i)
		}
	}
	return names
}

// inPlace reads the templates that overwrite an operand. Inherited ones go with the code that they stood for.
func (in instance) inPlace(op *target.Operator) {
	if in.get("link") != nil || in.get("emit") != nil {
		op.Into, op.Update = "", ""
	}
	if e := in.get("into"); e != nil {
		names := in.operands(op)
		if slices.Contains(op.ArgNames, "out") {
			in.fail(e.Range(), `an operator with into cannot have an argument named "out"`)
		}
		names["out"] = target.Hole(len(op.Args))
		op.Into = target.Template(in.text(e, names))
	}
	if e := in.get("update"); e != nil {
		if op.Update = target.Template(in.text(e, in.operands(op))); op.Into == "" {
			in.fail(e.Range(), "an operator with update also needs into")
		}
	}
}

// emit reports whether it gave the operator a template, and did not leave the inherited one.
func (in instance) emit(op *target.Operator) bool {
	if e := in.get("emit"); e != nil {
		op.Emit = target.Template(in.text(e, in.operands(op)))
		return true
	}
	if op.Emit != "" && (in.get("link") == nil || op.Link.Library == "") {
		return false
	}
	callee := in.spelling + in.suffix
	if op.Link != nil {
		callee = op.Link.Name
	}
	op.Emit = target.Template(callee + "(" + holeList(0, len(op.Args)) + ")")
	if !ownName.MatchString(callee) {
		in.hint(in.nameAt, `say how it is written, such as emit = "${x} + ${y}"`, "operator %q needs a template", in.name)
	}
	return true
}

func (in instance) cost(op *target.Operator) {
	switch e := in.get("cost"); e.(type) {
	case nil:
	case *hclsyntax.ObjectConsExpr:
		if cost, ok := in.amounts(e)[cmp.Or(in.format, op.Result)]; ok {
			op.Cost, op.CostUnknown, op.Timing = cost, false, target.Timing{}
		}
	default:
		op.Cost, op.CostUnknown, op.Timing = in.amount(e, "a cost"), false, target.Timing{}
	}
}

// forFormat returns an attribute's expression, or nil. That of a map is the one for the operator's format.
func (in instance) forFormat(name string, op *target.Operator) hcl.Expression {
	e := in.get(name)
	if _, isMap := e.(*hclsyntax.ObjectConsExpr); !isMap {
		return e
	}
	format := cmp.Or(in.format, op.Result)
	for _, pair := range in.pairs(e) {
		if in.body.format(pair.Key, ieee.Format{}) == format {
			return pair.Value
		}
	}
	in.fail(e.Range(), "%s has no entry for %v", name, format)
	return nil
}

// holes makes each name stand for the hole with its index.
func holes(names []string) scope {
	s := scope{}
	for i, name := range names {
		s[name] = target.Hole(i)
	}
	return s
}
