// Package describe turns descriptions in HCL into targets. docs/hcl.md is the
// reference for the schema.
//
// It walks HCL's syntax tree rather than decoding into structs, because a
// meaning is a formula and not a value, arguments keep their order, and every
// mistake keeps its place in the file.
package describe

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/target"
)

var targetAttributes = append([]string{
	"description", "aliases", "extends", "remove", "conditionals", "raises", "library", "worker", "formats", "literal_cost",
	"init", "lanes", "flush_to_zero", "saturate",
}, overheadNames...)

// Finder returns the installed plugin that offers a target, and for the empty
// name the built-in plugin. It gives the same Bundle for a plugin each time.
type Finder func(name string) (*Bundle, error)

type resolver struct {
	find     Finder
	bundleOf map[*Source]*Bundle
	visiting map[*hclsyntax.Body]bool
	resolved map[*hclsyntax.Body]*target.Target
	chain    []string // The targets being resolved, outermost first.
	err      error
}

// Resolve works out a target that the bundle has, with all that it inherits.
func (b *Bundle) Resolve(name string, find Finder) (*target.Target, error) {
	r := &resolver{
		find: find, bundleOf: map[*Source]*Bundle{},
		visiting: map[*hclsyntax.Body]bool{}, resolved: map[*hclsyntax.Body]*target.Target{},
	}
	block, ok := r.lookup(b, name)
	if !ok {
		return nil, fmt.Errorf("unknown target %q", name)
	}
	t := r.target(block)
	block.checkLanguage(t)
	if len(t.Operators) == 0 {
		block.fail(block.header, "target %q has no operators", t.Name)
	}
	if r.err != nil {
		return nil, r.err
	}
	return t, nil
}

// files returns a bundle's files, set to report their mistakes to r.
func (r *resolver) files(bundle *Bundle) []body {
	files := slices.Clone(bundle.files)
	for i := range files {
		files[i].err = &r.err
		r.bundleOf[files[i].source] = bundle
	}
	return files
}

func (r *resolver) lookup(bundle *Bundle, name string) (body, bool) {
	for _, file := range r.files(bundle) {
		for _, b := range file.blocks("target") {
			if b.label == name || slices.Contains(b.aliases(), name) {
				return b, true
			}
		}
	}
	return body{}, false
}

// base resolves one entry of a target's extends. It returns nil after a mistake.
func (r *resolver) base(child body, e hcl.Expression) *target.Target {
	name := child.word(e)
	b, ok := r.lookup(r.bundleOf[child.source], name)
	if !ok && r.err == nil {
		bundle, err := r.find(name)
		var mistake *diag.Error
		switch {
		case err == nil:
			b, ok = r.lookup(bundle, name)
		case !errors.As(err, &mistake):
			child.fail(e.Range(), "%v", err)
		case mistake.Span.File == nil:
			child.hint(e.Range(), mistake.Hint, "%s", mistake.Cause)
		default:
			r.err = err
		}
	}
	switch {
	case !ok:
		child.fail(e.Range(), "unknown target %q", name)
	case r.visiting[b.Body]:
		child.fail(e.Range(), "import cycle: %s extends %s", strings.Join(r.chain, " extends "), name)
	default:
		return r.target(b)
	}
	return nil
}

func (r *resolver) target(b body) *target.Target {
	if t, ok := r.resolved[b.Body]; ok {
		return t
	}
	r.visiting[b.Body], r.chain = true, append(r.chain, b.label)
	defer func() { r.visiting[b.Body], r.chain = false, r.chain[:len(r.chain)-1] }()
	b.allow(targetAttributes, "operator", "operators", "language")

	t := &target.Target{Conditionals: target.Scalar, IfCost: 1, LiteralCost: map[ieee.Format]float64{}}
	for _, e := range b.list(b.get("extends")) {
		if base := r.base(b, e); base != nil {
			inherit(t, base)
		}
	}
	t.Name, t.Description = b.label, b.text(b.get("description"), nil)
	for _, e := range b.list(b.get("remove")) {
		if mistake := remove(t, b.word(e)); mistake != nil {
			b.hint(e.Range(), mistake.Hint, "%s", mistake.Cause)
		}
	}
	if e := b.get("conditionals"); e != nil {
		t.Conditionals = target.Conditionals(b.word(e))
		if !slices.Contains([]target.Conditionals{target.Scalar, target.Vector, target.Predicted}, t.Conditionals) {
			b.fail(e.Range(), `conditionals are "scalar", "vector" or "predicted", not %q`, t.Conditionals)
		}
	}
	if e := b.get("worker"); e != nil && b.get("library") != nil {
		b.hint(e.Range(), "give the library in the operators that need it", "a target has a library or a worker, not both")
	}
	for _, name := range []string{"init", "lanes"} {
		if e := b.get(name); e != nil && b.get("library") == nil {
			b.hint(e.Range(), "give it where the library is given", "%s needs a library", name)
		}
	}
	b.setFlag(&t.Raises, "raises")
	if b.get("flush_to_zero") != nil {
		t.Flush = b.formatSet("flush_to_zero")
	}
	for _, block := range b.blocks("language") {
		t.Language = r.language(block, t.Language)
	}
	defined := map[string]bool{}
	for _, block := range b.blocks("operator", "operators") {
		block.operators(t, b, defined)
	}
	spreadFlush(t)

	Keep(t, func(*target.Operator) bool { return true })
	b.costs().Apply(t)
	for _, file := range r.files(r.bundleOf[b.source]) {
		for _, block := range file.blocks("costs") {
			if block.label == t.Name && file.source.Part == b.source.Part {
				block.costsBlock().Apply(t)
			}
		}
	}
	r.resolved[b.Body] = t
	return t
}

// inherit adds base to t. Where they differ, base wins.
func inherit(t, base *target.Target) {
	merged := *base
	merged.Operators, merged.LiteralCost = t.Operators, t.LiteralCost
	merged.Language, merged.Raises = cmp.Or(base.Language, t.Language), base.Raises || t.Raises
	maps.Copy(merged.LiteralCost, base.LiteralCost)
	index := map[string]int{}
	for i, op := range t.Operators {
		index[op.Key()] = i
	}
	for _, op := range base.Operators {
		if i, ok := index[op.Key()]; ok {
			merged.Operators[i] = op
		} else {
			merged.Operators = append(merged.Operators, op)
		}
	}
	*t = merged
}

// Keep drops the operators that keep refuses, and leaves t with the formats
// that the others use.
func Keep(t *target.Target, keep func(*target.Operator) bool) {
	dropped := droppedBy(t, keep)
	t.Operators = slices.DeleteFunc(t.Operators, func(op *target.Operator) bool { return dropped[op] })
	literals := map[ieee.Format]float64{}
	for _, op := range t.Operators {
		for _, f := range op.Formats() {
			literals[f] = t.LiteralCost[f]
		}
	}
	t.LiteralCost = literals
}

// Without removes operators from t. Each entry is an operator's name or key,
// "neg" for negation alone, or a format, for all the operators that use it.
func Without(t *target.Target, entries []string) {
	Keep(t, func(op *target.Operator) bool {
		return !slices.ContainsFunc(entries, func(entry string) bool { return matches(op, entry) })
	})
}

// CheckWithout reports an entry for Without that names nothing.
func CheckWithout(t *target.Target, entries []string) error {
	// Entries may overlap, so each is checked against the whole target.
	for _, entry := range entries {
		whole := *t
		whole.Operators = slices.Clone(t.Operators)
		if mistake := remove(&whole, entry); mistake != nil {
			return mistake
		}
	}
	return nil
}

func remove(t *target.Target, entry string) *diag.Error {
	var known []string
	for _, op := range t.Operators {
		known = append(known, op.Name, op.Result.String())
	}
	before := len(t.Operators)
	Keep(t, func(op *target.Operator) bool { return !matches(op, entry) })
	// A format may be absent on this machine only, as binary80 is off x86.
	if _, isFormat, _ := ieee.Parse(entry); len(t.Operators) == before && !isFormat {
		return diag.Errorf(diag.Span{}, "target %q has no operator %q to remove%s", t.Name, entry, diag.DidYouMean(entry, known))
	}
	return nil
}

func matches(op *target.Operator, entry string) bool {
	if entry == "neg" {
		standard, _ := op.Standard()
		return standard == expr.Neg
	}
	if f, ok, _ := ieee.Parse(entry); ok {
		return slices.Contains(op.Formats(), f) || op.Name == entry
	}
	return op.Name == entry || op.Key() == entry || op.Pair != nil && op.Pair.Name == entry
}
