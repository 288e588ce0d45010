package present

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/ir/probe"
	"github.com/chassis-fp/chassis/core/internal/rewrite/trim"
	"github.com/chassis-fp/chassis/core/internal/search/measure"
	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
	"github.com/chassis-fp/chassis/core/internal/syntax/infix"
	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/expr"
)

const (
	// An arm is needed where the other would lose neededBits more. The cause is sought at studiedPoints of those.
	neededBits, studiedPoints = 2, 9
	// A part is quoted if it has no more nodes and characters than these.
	quotedNodes, quotedWidth = 9, 28
	// A sum cancels if it has so many bits less than a term.
	cancelledBits = 3
)

// Notes says what each conditional of a program is for. It runs the program with the
// conditional forced each way, and names what then goes wrong at some points.
func (p *Presenter) Notes(ctx context.Context, m *measure.Meter, root, input dag.ID, at sample.Points) (map[dag.ID]string, error) {
	g, notes := p.g, map[dag.ID]string{}
	var given, open []dag.ID
	if input != dag.None {
		given = g.Jumps(input)
	}
	forced := []dag.ID{root}
	for _, id := range g.Postorder(root) {
		switch args := slices.Clone(g.Operands(id)); {
		case g.Node(id).Op != expr.If:
		case slices.Contains(g.Operands(args[0]), args[1]) && slices.Contains(g.Operands(args[0]), args[2]): // It is a minimum or a maximum.
		case g.Reason(args[0]) != "":
			notes[id] = g.Reason(args[0])
		case slices.Contains(given, args[0]):
			if root != input {
				notes[id] = "The formula's own test."
			}
		case g.Meaning(args[1]).Op == expr.NaN:
			notes[id] = "The formula is undefined here."
		default:
			open = append(open, id)
			forced = append(forced, trim.Substitute(g, root, dag.Edit{Old: id, New: args[1]}), trim.Substitute(g, root, dag.Edit{Old: id, New: args[2]}))
		}
	}
	if len(open) == 0 {
		return notes, nil
	}
	var own []measure.Loss
	faults := make([]string, len(forced)-1)
	err := m.Each(ctx, forced, at.Len(), at.Cols, func(i int, values []float64) {
		losses := make([]measure.Loss, at.Len())
		if measure.Losses(m.Format, values, at, nil, losses); i == 0 {
			own = losses
			return
		}
		var worse []int
		for point, loss := range losses {
			if loss > own[point]+neededBits*measure.Bit && float64(loss) > policy.FewRoundings*measure.Bit {
				worse = append(worse, point)
			}
		}
		arms := g.Operands(open[(i-1)/2])[1:]
		faults[i-1] = p.fault(arms[(i-1)%2], arms[i%2], at.Select(sample.Spread(worse, studiedPoints)))
	})
	for i, id := range open {
		// A select without a cause to name is a step of a kernel, such as a range reduction, and no choice between forms.
		if first, second := faults[2*i], faults[2*i+1]; !g.Node(id).Eager || !vague(first) || !vague(second) {
			notes[id] = sentence(first, second)
		}
	}
	return notes, err
}

// sentence words what the first arm would do where the test fails, and the second where it holds.
// A part that fails says more than a form that does not hold, or that is only less accurate.
func sentence(first, second string) string {
	approximated := func(fault string) string {
		if fault == invalid {
			return ", so a stand-in is used."
		}
		return "."
	}
	switch {
	case first == "" && second == "":
		return "At the points tested, the two forms differ only in rounding and time."
	case first == invalid && second == invalid:
		return "Each form holds only on its own side."
	case first == second:
		return "Each form is for the side where the other" + first[strings.LastIndex(first, " would"):] + "."
	case first == "" || vague(first) && (!vague(second) || second == inaccurate):
		return "In this case " + second + approximated(first)
	case vague(second):
		return "Otherwise " + strings.Replace(first, theForm, "the first form", 1) + approximated(second)
	}
	return "In this case " + second + "; otherwise " + strings.Replace(first, theForm, "the first", 1) + "."
}

func vague(fault string) bool { return fault == "" || fault == invalid || fault == inaccurate }

// theForm is what a fault is of if no part can be quoted.
const (
	theForm    = "the other form"
	invalid    = theForm + " would not hold"
	inaccurate = theForm + " would lose accuracy"
)

// fault is the commonest reason why an arm fails at some points, where the other does not. It is empty if there are none.
func (p *Presenter) fault(arm, other dag.ID, at sample.Points) (commonest string) {
	values, counts := newEstimator(at), map[string]int{}
	results, others := p.g.Results(arm), p.g.Results(other)
	for point := range at.Len() {
		cause := inaccurate
		for i := 0; i < len(results) && cause == inaccurate; i++ {
			if results[i] != others[i] {
				cause = p.cause(results[i], others[i], func(id dag.ID) probe.Number { return values.of(p.g.Meaning(id))[point] })
			}
		}
		if counts[cause]++; counts[cause] > counts[commonest] {
			commonest = cause
		}
	}
	return commonest
}

// cause looks at the real values of an arm's parts at one point.
func (p *Presenter) cause(arm, other dag.ID, value func(dag.ID) probe.Number) string {
	g := p.g
	if a, b := value(arm), value(other); a.Known() && b.Known() && probe.Distance(a, b) > math.Ldexp(1, -g.Format(arm).Sig*3/4) {
		return invalid
	}
	cancelling, most := dag.None, cancelledBits
	for _, id := range p.taken(arm, value, nil) {
		if g.Node(id).Op != expr.Call || g.IsResidual(id) {
			continue
		}
		v, f, args := value(id), g.Format(id), g.Operands(id)
		last := value(args[len(args)-1])
		switch op := g.Does(id); {
		case op == expr.Div && last.Known() && last.Zero():
			return p.quote(id) + " would divide by zero"
		case v.Exponent() > f.MaxExp():
			return p.quote(id) + " would overflow"
		case v.Exponent() < f.MinExp() && (op != expr.Exp || id == arm):
			if !p.absorbed(arm, id, value) {
				return p.quote(id) + " would underflow"
			}
		case (op == expr.Add || op == expr.Sub || op == expr.Fma) && !last.Zero() && !p.exact(args):
			lost := last.Exponent() - v.Exponent()
			if v.Zero() {
				lost = f.Sig
			}
			if lost > most {
				cancelling, most = id, lost
			}
		}
	}
	if cancelling != dag.None {
		return p.quote(cancelling) + " would cancel"
	}
	return inaccurate
}

// taken appends the nodes that an arm computes at one point, operands first.
func (p *Presenter) taken(id dag.ID, value func(dag.ID) probe.Number, path []dag.ID) []dag.ID {
	args := p.g.Operands(id)
	switch {
	case slices.Contains(path, id):
		return path
	case p.g.Node(id).Op != expr.If:
	case value(args[0]).Zero():
		args = args[2:]
	default:
		args = args[1:2]
	}
	for _, a := range args {
		path = p.taken(a, value, path)
	}
	return append(path, id)
}

// exact reports whether some operands are free of rounding, so that their sum may cancel at no cost.
func (p *Presenter) exact(args []dag.ID) bool {
	return !slices.ContainsFunc(args, func(a dag.ID) bool { return len(p.g.Operands(a)) > 0 })
}

// absorbed reports whether a tiny part is only ever added to something in range.
func (p *Presenter) absorbed(arm, part dag.ID, value func(dag.ID) probe.Number) bool {
	g := p.g
	return part != arm && !slices.ContainsFunc(g.Postorder(arm), func(user dag.ID) bool {
		op, args := g.Does(user), g.Operands(user)
		adds := op == expr.Add || op == expr.Sub || op == expr.Fma
		return slices.Contains(args, part) && (!adds || value(user).Exponent() < g.Format(user).MinExp())
	})
}

// quote writes a short part as the user would, and gives a long one a name.
func (p *Presenter) quote(id dag.ID) string {
	g := p.g
	if len(g.Postorder(id)) <= quotedNodes {
		part := p.Program(id, nil)
		part.Names = nil
		d, err := sexp.ReadOne(&diag.File{Text: fpcore.WriteBody(p.args, g.Format(id), g.Target, part)})
		if err == nil {
			if text := infix.Write(d); len(text) <= quotedWidth && !strings.ContainsAny(text, ";=") {
				return text
			}
		}
	}
	return theForm
}
