package core

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/truth/proof"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/expr"
)

// A bound is called loose if more work might bring it down by this factor.
const loose = 2

var measureNames = [...]string{proof.Abs: "the absolute error", proof.Rel: "the relative error", proof.Ulps: "the ulps"}

// notesOnAnalysis says why each bound is missing or loose. What holds for several is said once.
func (j *job) notesOnAnalysis(t *trial) (notes []string) {
	var reasons [len(t.bounds)]string
	for m, b := range t.bounds {
		switch {
		case b == nil:
			reasons[m] = "the timeout came first"
		case !math.IsInf(b.Value, 0):
		case proof.Measure(m) == proof.Rel && t.underflow != nil && b.Kind >= proof.Swamped:
			reasons[m] = j.underflowText(t)
		case m > 0 && reasons[m-1] != "" && t.bounds[m-1] != nil && t.bounds[m-1].Kind == b.Kind:
			reasons[m] = reasons[m-1]
		default:
			reasons[m] = j.obstacleText(b)
		}
	}
	var slack []string
	for m, reason := range reasons {
		var names []string
		for k := range reasons {
			if reasons[k] == reason {
				names = append(names, measureNames[k])
			}
		}
		switch b := t.bounds[m]; {
		case reason == "" && b.Value > loose*b.Least && b.Cut:
			slack = append(slack, strings.TrimPrefix(measureNames[m], "the "))
		case reason == "" || slices.Index(reasons[:], reason) < m:
		case len(names) == len(reasons):
			notes = append(notes, reason)
		default:
			notes = append(notes, "no bound on "+strings.Join(names, " or ")+": "+reason)
		}
	}
	if slack != nil {
		notes = append(notes, "the work ran out, so these bounds may be loose: "+strings.Join(slack, ", ")+"; narrower ranges would help")
	}
	switch e := t.every; {
	case e != nil && e.Stopped():
		at := e.Failing[0]
		notes = append(notes, "at "+j.pointText(at.Input)+" the program "+j.outcomeText(at.Got)+", not "+numberText(at.Truth, j.core.Precision))
	case e != nil && e.Incomplete != "":
		notes = append(notes, "not every input was run: "+e.Incomplete)
	}
	return notes
}

func (j *job) underflowText(t *trial) string {
	return "the result underflows at " + j.pointText(t.underflow) + "; narrow the ranges with --pre"
}

// notesOnRun says why a bound is missing though every input was run.
func (j *job) notesOnRun(t *trial) (notes []string) {
	if t.every.Overflows {
		notes = append(notes, "the result overflows at some inputs, where the program gives that infinity; narrow the ranges with --pre to bound the distance")
	}
	if t.underflow != nil {
		notes = append(notes, "no bound on "+measureNames[proof.Rel]+": "+j.underflowText(t))
	}
	return notes
}

// obstacleText says what stood in the way of a bound, and what would help.
func (j *job) obstacleText(b *proof.Bound) string {
	part, near := j.partText(b), j.nearText(b)
	var fault, help string
	switch b.Kind {
	case proof.Undeclared:
		op := j.graph.Operator(b.Node)
		return fmt.Sprintf("the target declares no error for %s in %s; its description needs ulps, abs_error or ieee, or else leave it out with --without %[1]s",
			op.Name, op.Result)
	case proof.NoMethod:
		if b.Part.Op.Opaque() {
			return b.Part.Op.String() + " is opaque, so nothing is known of its values between the points that are tried"
		}
		if b.Part.Op.SpecialFunction() {
			return "there is no method to enclose " + part + ", on any range"
		}
		fault = "there is no method to enclose " + part + near
	case proof.Overflow:
		fault = part + " may overflow" + near
	case proof.ZeroDivisor:
		fault, help = "the divisor in "+part+" may be 0, or small enough to overflow,"+near, "keep it away from 0 with --pre"
	case proof.Undefined:
		fault, help = "an operand of "+part+" may be outside its domain"+near, "keep it inside with --pre"
	case proof.Tangled:
		fault = "too many tests may go either way" + near
	case proof.Flips:
		fault, help = "rounding may flip a test or a step"+near, "exclude that edge with --pre"
	case proof.Distant:
		fault = "the program may be far from the formula" + near
	default:
		fault, help = "the error may be as large as the result"+near+", as at a zero or where terms cancel", "exclude that with --pre"
	}
	if b.Cut {
		fault, help = "as far as the work went, "+fault, ""
	}
	if open := j.argumentsOf(b, true); open != "" && help == "" {
		help = "give a range for " + open + " with --pre"
	} else if help == "" && j.argumentsOf(b, false) != "" {
		help = "narrow the range of " + j.argumentsOf(b, false) + " with --pre"
	}
	return strings.TrimSuffix(fault+"; "+help, "; ")
}

// partText quotes the part that is to blame, or names its operator if it is long.
func (j *job) partText(b *proof.Bound) string {
	const mostNodes = 12
	switch {
	case b.Node == dag.None:
		return "the formula's " + b.Part.Op.String()
	case j.graph.Count(b.Node) <= mostNodes:
		if text := Infix(j.text(b.Node)); !strings.ContainsAny(text, "\n;") {
			return diag.Printable(text)
		}
	}
	if op := j.graph.Operator(b.Node); op != nil {
		return "the program's " + diag.Quote(op.Name)
	}
	return "a part of the program"
}

// blamed lists the arguments on which an obstacle depends, in the user's order.
func (j *job) blamed(b *proof.Bound) (args []int) {
	for place := range j.core.Args {
		if v := slices.Index(j.core.Places, place); b.Variables&expr.VarBit(v) != 0 {
			args = append(args, v)
		}
	}
	return args
}

func (j *job) nearText(b *proof.Bound) string {
	var parts []string
	for _, v := range j.blamed(b) {
		in := b.Box[v]
		x := min(max(in.Lo/2+in.Hi/2, in.Lo), in.Hi)
		parts = append(parts, diag.Printable(j.core.Args[v].Name)+" = "+strconv.FormatFloat(x+0, 'g', 6, 64))
	}
	if parts == nil {
		return ""
	}
	return " near " + strings.Join(parts, ", ")
}

// argumentsOf names the blamed arguments, or only those that reach an end of their format.
func (j *job) argumentsOf(b *proof.Bound, open bool) string {
	var names []string
	for _, v := range j.blamed(b) {
		if arg := j.core.Args[v]; !open || j.holdout.Sampler.Allowed()[v].Magnitude() >= arg.Format.Max() {
			names = append(names, diag.Printable(arg.Name))
		}
	}
	return strings.Join(names, " and ")
}

// unprovedText says why a program that no known input shows to be over the budget is not proved to keep within it.
func (j *job) unprovedText(ctx context.Context, t *trial) string {
	budget := j.options.Budget
	for m, limit := range limitsOf(budget.distance()) {
		if limit == 0 {
			continue
		}
		if t.exhausted() {
			if math.IsInf(j.exhaustedBounds(t)[m], 0) {
				return j.notesOnRun(t)[0]
			}
		} else if b := t.analyse(ctx, proof.Measure(m), 1, 0); math.IsInf(b.Value, 0) {
			return j.obstacleText(b)
		} else if b.Value > limit {
			return "the bound on " + measureNames[m] + " is " + upward(b.Value)
		}
	}
	return "the work ran out"
}

// noteBetter names a program whose bound is far better than that of the recommended one, which was chosen by errors found.
func (j *job) noteBetter() {
	const far = 1000
	r := j.result
	best, least := r.Frontier[r.Best].Proved, math.Inf(1)
	if best.Abs != nil {
		least = *best.Abs / far
	}
	note := ""
	for i, p := range r.Frontier {
		if bound := p.Proved.Abs; bound != nil && *bound < least {
			least, note = *bound, fmt.Sprintf("program %d has a proved absolute error of at most %s; --max-abs asks for the cheapest within a bound", i+1, upward(*bound))
		}
	}
	if note != "" && !j.hasBudget() {
		best.Notes = append(best.Notes, note)
	}
}
