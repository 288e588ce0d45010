package describe

import (
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/target"
)

// isOpaque reports whether the block says that its operator has no closed form.
func (in instance) isOpaque() (opaque bool) {
	in.setFlag(&opaque, "opaque")
	return opaque
}

// opaque reads where the truth of an operator without a meaning comes from. Its target's block is outer.
func (in instance) opaque(op *target.Operator, outer body) {
	blocks := in.blocks("reference")
	if !in.isOpaque() {
		if len(blocks) > 0 {
			in.hint(blocks[0].header, "add opaque = true", "only an opaque operator has a reference")
		} else if in.get("approx") != nil {
			op.Reference = nil
		} else if op.Reference != nil && op.Domain != nil { // A later block has given a domain.
			changed := *op.Reference
			changed.Domain, op.Domain, op.Reference = op.Domain, nil, &changed
		}
		return
	}
	at := in.get("opaque").Range()
	_, standard := op.Standard()
	switch {
	case in.get("approx") != nil:
		in.fail(at, "an operator has an approx or is opaque, not both")
	case standard:
		in.hint(at, "leave opaque out, or give the operator a name of its own", "%s has a meaning in FPCore", op.Name)
	case len(op.Args) > expr.MaxOpaqueArity || op.Table > 0 || op.Wide():
		in.fail(at, "an opaque operator takes 1 to %d arguments, in binary64 or less, and no table", expr.MaxOpaqueArity)
	case len(blocks) > 1:
		in.fail(blocks[1].header, "an operator has one reference")
	case len(blocks) == 0 && op.Link == nil:
		in.hint(at, `add reference { link = "NAME" }`, "an opaque operator needs a link or a reference")
	}
	if *in.err != nil {
		return
	}
	reference := &target.Operator{Name: op.Name, Args: op.Args, ArgNames: op.ArgNames, Result: op.Result, Link: op.Link, Domain: op.Domain}
	if len(blocks) == 1 {
		reference.Args, reference.Result = slices.Repeat([]ieee.Format{ieee.Binary64}, len(op.Args)), ieee.Binary64
		block := in
		block.body = blocks[0]
		reference.Link = block.referenceLink(outer)
	}
	op.Meaning, op.Domain, op.Reference = expr.Unbound(len(op.Args)).Applied(), nil, reference
}

func (in instance) referenceLink(outer body) *target.Link {
	in.allow([]string{"link", "library", "worker", "init"})
	switch {
	case in.get("link") == nil:
		in.fail(in.header, "a reference needs a link")
		return nil
	case in.get("library") != nil && in.get("worker") != nil:
		in.fail(in.header, "a reference has a library or a worker, not both")
	}
	return in.readLink(outer)
}
