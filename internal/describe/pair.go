package describe

import (
	"maps"
	"slices"
	"strconv"

	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/chassis-fp/chassis/internal/target"
)

var (
	// pairAttributes are those of an operator with two results, and resultAttributes those of each.
	pairAttributes   = []string{"formats", "args", "returns", "domain", "link", "library", "init", "emit", "flags", "cost", "ulps", "worst_ulps", "flush_to_zero"}
	resultAttributes = []string{"approx", "link", "emit", "ulps", "abs_error", "worst_ulps", "moderate"}
)

// results makes an instance of each result block, which has its operator's attributes too.
func (b body) results() (named []instance) {
	b.allow(pairAttributes, "result")
	blocks := b.blocks("result")
	if len(blocks) != 2 || blocks[0].label == blocks[1].label {
		b.fail(b.header, "an operator has no result block, or two with different names")
		return nil
	}
	merged := b.get("emit") == nil
	if e := b.get("flags"); e != nil && !merged {
		b.hint(e.Range(), "give them in a helper", "flags are for an operator without emit, which the tool chain makes of two calls")
	}
	for place, block := range blocks {
		block.allow(resultAttributes)
		if (block.get("emit") != nil) != merged {
			b.hint(block.header, `write a statement that assigns both, such as emit = "${s}, ${c} = sincos(${x})"`,
				"either an operator with two results has an emit, or each result has")
		}
		own := b
		own.Body, own.header = &hclsyntax.Body{Attributes: maps.Clone(b.Attributes)}, block.header
		maps.Copy(own.Attributes, block.Attributes)
		named = append(named, instance{
			body: own, name: b.label + "." + block.label, nameAt: block.header, spelling: b.label,
			pair:        &target.Pair{Name: b.label, Place: place, Merged: merged, Flags: b.texts(b.get("flags"), nil)},
			resultNames: []string{blocks[0].label, blocks[1].label}, sharedLink: block.get("link") == nil && b.get("link") != nil,
		})
	}
	return named
}

// paired makes op a result of its instance's pair, if that has one.
func (in instance) paired(op *target.Operator) {
	if in.pair == nil {
		return
	}
	op.Pair = in.pair
	if slices.ContainsFunc(in.resultNames, func(name string) bool { return slices.Contains(op.ArgNames, name) || !hclsyntax.ValidIdentifier(name) }) {
		in.fail(in.nameAt, "a result needs a plain name that no argument has")
	}
	if !in.sharedLink {
		return
	}
	if op.Link.Library == "" || op.Link.Lanes > 0 {
		in.hint(in.get("link").Range(), "give each result a link of its own", "one link for two results must be a library's function of scalars")
	}
	op.Link.Name += "/" + strconv.Itoa(op.Pair.Place+1)
}

// droppedBy marks the operators that keep refuses. A pair goes as a whole, and with an operator that it stands for:
// whoever leaves out sin does not want sincos in its place.
func droppedBy(t *target.Target, keep func(*target.Operator) bool) map[*target.Operator]bool {
	dropped := map[*target.Operator]bool{}
	for _, op := range t.Operators {
		if op.Pair == nil {
			dropped[op] = !keep(op)
			continue
		}
		alone, mate := t.Alone(op), t.Mate(op)
		if !keep(op) || mate < 0 || alone >= 0 && !keep(t.Operators[alone]) || alone < 0 && op.Pair.Merged {
			if dropped[op] = true; mate >= 0 {
				dropped[t.Operators[mate]] = true
			}
		}
	}
	return dropped
}
