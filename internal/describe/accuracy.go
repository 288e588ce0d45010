package describe

import (
	"github.com/hashicorp/hcl/v2"

	"github.com/chassis-fp/chassis/internal/target"
)

const moderateHint = "write moderate = { up_to = 1e8, ulps = 1 }"

// accuracy reads an operator's declared errors. ownWorst says that a block of this target gave its worst_ulps.
func (in instance) accuracy(op *target.Operator, ownWorst bool) {
	if op.Worst && !ownWorst {
		in.dropWorst(op)
	}
	if op.Worst {
		in.bound(op, "ulps", &op.Usual)
	} else {
		in.bound(op, "ulps", &op.Ulps)
	}
	in.bound(op, "abs_error", &op.AbsError)
	in.worst(op)
	if e := in.forFormat("mostly_ulps", op); e != nil {
		op.Mostly = in.atLeastRounding(e)
	}
	if op.Worst && op.AbsError > 0 {
		in.hint(in.header, "with abs_error, ulps is the other bound", "%s cannot have both worst_ulps and abs_error", op.Key())
	}

	in.setFlag(&op.IEEE, "ieee")
	switch e, ulps := in.get("ieee"), max(op.Ulps, op.Usual); {
	case e == nil || !op.IEEE:
	case ulps > 0.5:
		in.fail(e.Range(), "an IEEE operator cannot have an error of %g ulps", ulps)
	case op.AbsError > 0:
		in.fail(e.Range(), "an IEEE operator cannot have an abs_error")
	}
}

// dropWorst discards an inherited worst case if the block makes a claim of its own, or
// changes what the old one was about. The usual error does not become a bound by that.
func (in instance) dropWorst(op *target.Operator) {
	switch {
	case in.gives("ulps", "abs_error"):
		op.Ulps, op.Worst, op.Usual, op.Moderate = op.Usual, false, 0, target.Moderate{}
	case in.gives("link", "emit", "approx", "domain", "ieee"):
		op.Ulps, op.Moderate = 0, target.Moderate{}
	}
}

// bound reads ulps or abs_error.
func (in instance) bound(op *target.Operator, name string, bound *float64) {
	if e := in.forFormat(name, op); e != nil {
		*bound, op.IEEE = in.amount(e, "an error"), false
		if op.Approximate() && op.Link == nil {
			in.hint(e.Range(), "without one it is evaluated correctly rounded", "an approximate operator needs a link")
		}
	}
}

// worst reads worst_ulps, and the tighter bound that may come with it.
func (in instance) worst(op *target.Operator) {
	e, moderate := in.forFormat("worst_ulps", op), in.get("moderate")
	if e == nil {
		if moderate != nil {
			in.fail(moderate.Range(), "moderate needs worst_ulps, for the other operands")
		}
		return
	}
	op.Usual = op.UsualUlps()
	op.Ulps, op.Worst, op.Moderate, op.IEEE = 0, true, target.Moderate{}, false
	if hcl.ExprAsKeyword(e) != "unknown" {
		op.Ulps = in.atLeastRounding(e)
	}
	if moderate == nil {
		return
	}
	for _, pair := range in.pairs(moderate) {
		switch name := in.word(pair.Key); {
		case pair.Value == nil:
		case name == "up_to":
			op.Moderate.UpTo = in.amount(pair.Value, "a size")
		case name == "ulps":
			op.Moderate.Ulps = in.atLeastRounding(pair.Value)
		default:
			in.unknown(pair.Key.Range(), "attribute", name, []string{"up_to", "ulps"})
		}
	}
	if op.Moderate.UpTo == 0 || op.Moderate.Ulps == 0 {
		in.hint(moderate.Range(), moderateHint, "moderate needs a size and an error")
	}
}

func (in instance) atLeastRounding(e hcl.Expression) float64 {
	ulps := in.amount(e, "an error")
	if ulps < 0.5 {
		in.hint(e.Range(), "0.5 means exact or correctly rounded", "a worst error cannot be under 0.5 ulps")
	}
	return ulps
}
