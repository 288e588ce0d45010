package check

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/host"
	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// An operator that declares no error is taken to be this accurate, on this share
// of the everyday points. The others are for zeros of the function and the like.
const presumedUlps, presumedShare = 4, 0.95

// comparison is what an operator gave at the points of a trial, beside its meaning there.
type comparison struct {
	*trial
	op        *target.Operator
	want      []float64
	undecided []bool    // Where want is no more than a guess.
	ulps, abs []float64 // The errors.
}

// measure compares what an operator gave with its meaning.
func (tr *trial) measure(ctx context.Context, op *target.Operator, flushed bool) error {
	c := comparison{trial: tr, op: op, want: make([]float64, tr.count()), undecided: make([]bool, tr.count())}
	if op.Reference != nil && op.Reference.Link == op.Link {
		tr.Everyday, tr.Worst = math.NaN(), math.NaN()
		tr.note("it is its own reference, so its error is unknown; give it a reference block")
		return nil
	}
	undecided, err := host.Rounded(ctx, op, c.want, tr.columns)
	if err != nil {
		tr.Everyday, tr.Worst = math.NaN(), math.NaN()
		tr.fault("%v", err)
		return ctx.Err()
	}
	for _, i := range undecided {
		c.undecided[i] = true
	}
	c.allowFlushing(flushed)
	if err := c.findErrors(ctx); err != nil {
		return err
	}
	c.judge()
	c.judgeWorst()
	if i := slices.IndexFunc(undecided, func(i int) bool { return tr.kinds[i] != specialPoint }); i >= 0 {
		tr.note("its meaning has no known value at %d of %d points, such as %s; those were not checked", len(undecided), tr.count(), tr.at(undecided[i]))
	}
	return nil
}

// allowFlushing accepts either result where chips that flush differ: for a result that rounds up to the least
// normal number, and for an operation on the sign. flushed says that the target flushes the result's format.
func (c *comparison) allowFlushing(flushed bool) {
	f := c.op.Result
	for i, got := range c.got {
		if flushed && c.op.OnSign() && same(got, f.Flush(c.want[i]), true) {
			c.want[i] = got
		}
		if c.op.Flush.Has(f) && got == 0 && math.Abs(c.want[i]) == f.MinNormal() {
			unrounded := c.op.Meaning.Compute(c.op.Args[0], func(k int) float64 { return c.columns[k][i] })
			if math.Abs(unrounded) < f.MinNormal() {
				c.want[i] = math.Copysign(0, c.want[i])
			}
		}
	}
}

func (c *comparison) example(i int) string {
	if math.IsNaN(c.want[i]) && len(expr.Postorder(c.op.Meaning)) > len(c.op.Args)+1 {
		return "at " + c.at(i) + " it gives " + c.show(c.got[i]) + ", where its meaning has no value"
	}
	return "at " + c.at(i) + " it gives " + c.show(c.got[i]) + ", not " + c.show(c.want[i])
}

// exceeds reports whether a result keeps neither to some ulps nor to the declared absolute error.
func (c *comparison) exceeds(i int, ulps float64) bool {
	return c.ulps[i] > ulps && (c.op.AbsError == 0 || c.abs[i] > c.op.AbsError)
}

func (c *comparison) judge() {
	op := c.op
	bound, declared := op.UsualUlps(), op.UsualUlps() > 0 || op.AbsError > 0
	if !declared {
		bound = cmp.Or(op.Mostly, presumedUlps)
	}
	// Each of these is the worst row of its kind that exceeds the bound, or -1.
	everyday, anywhere, special := -1, -1, -1
	worse := func(i, than int) int {
		if than < 0 || op.AbsError > 0 && c.abs[i] > c.abs[than] || op.AbsError == 0 && c.ulps[i] > c.ulps[than] {
			return i
		}
		return than
	}
	var defined, ordinary, beyond, largest float64
	for i, kind := range c.kinds {
		// Results that overflow, underflow or are undefined are not everyday ones.
		normal := math.Abs(c.want[i]) >= op.Result.MinNormal() && math.Abs(c.want[i]) <= op.Result.Max()
		switch {
		case c.undecided[i]:
			continue
		case kind == specialPoint || math.IsNaN(c.want[i]):
			excused := (normal || c.abs[i] <= op.AbsError) && !c.exceeds(i, max(bound, presumedUlps))
			if !same(c.got[i], c.want[i], false) && !excused && special < 0 {
				special = i
			}
			continue
		case c.exceeds(i, bound):
			anywhere = worse(i, anywhere)
		}
		defined++
		c.Worst = max(c.Worst, c.ulps[i])
		if kind == everydayPoint && normal {
			ordinary++
			if c.Everyday, largest = max(c.Everyday, c.ulps[i]), max(largest, c.abs[i]); c.exceeds(i, bound) {
				everyday, beyond = worse(i, everyday), beyond+1
			}
		}
	}

	switch {
	case op.IEEE:
		c.judgeIEEE()
		return
	case defined == 0:
		c.fault("its meaning is undefined at every point that was tried")
	case everyday >= 0 && op.AbsError > 0:
		c.fault("it does not match its meaning to the declared abs_error of %g: %s, which is %.2g off%s", op.AbsError, c.example(everyday), c.abs[everyday], c.advice(everyday))
	case everyday >= 0 && declared:
		c.fault("it does not match its meaning to the declared %g ulps: %s%s", bound, c.example(everyday), c.advice(everyday))
	case !declared && beyond > ordinary*(1-presumedShare):
		c.fault("it does not match its meaning: %s%s", c.example(everyday), c.advice(everyday))
	case anywhere >= 0 && (declared || c.Worst > 4*presumedUlps):
		c.note("its worst point: %s", c.example(anywhere))
	}
	if len(c.Faults) > 0 {
		return
	}
	if op.AbsError > 0 {
		c.note("its largest absolute error on the everyday points is %.2g", largest)
	}
	if special >= 0 {
		c.note("a special value: %s", c.example(special))
	}
}

// judgeWorst holds an operator to its worst_ulps, which proofs rely on, and not only at everyday points.
func (c *comparison) judgeWorst() {
	if !c.op.Worst || len(c.Faults) > 0 {
		return
	}
	for i, kind := range c.kinds {
		var size float64
		for _, column := range c.columns {
			size = max(size, math.Abs(column[i]))
		}
		bound := c.op.UlpsUpTo(size)
		if bound == 0 || c.ulps[i] <= bound || kind == specialPoint || !(math.Abs(c.want[i]) <= math.MaxFloat64) {
			continue
		}
		if c.inherited {
			c.note("it exceeds the worst error of %g ulps that it inherits, so proofs need worst_ulps of your own: %s", bound, c.example(i))
		} else {
			c.fault("it exceeds its declared worst error of %g ulps: %s", bound, c.example(i))
		}
		return
	}
}

func (c *comparison) judgeIEEE() {
	for i, got := range c.got {
		if !c.undecided[i] && !same(got, c.want[i], c.signedZeros) || program.IsRaised(got) {
			c.fault("it is marked ieee, but %s%s", c.example(i), c.advice(i))
			return
		}
	}
}

// advice names the attribute that would explain a wrong result, if there is one.
func (c *comparison) advice(i int) string {
	op, got, want := c.op, c.got[i], c.want[i]
	subnormal := op.Result.Flush(want) != want
	for k, f := range op.Args {
		subnormal = subnormal || f.Flush(c.columns[k][i]) != c.columns[k][i]
	}
	switch {
	case subnormal && want == want && op.Flush.Empty():
		return "; if it flushes subnormals, declare flush_to_zero"
	case math.Abs(got) == op.Result.Max() && !(math.Abs(want) <= op.Result.Max()) && !op.Saturates:
		return "; if it saturates, declare saturate"
	case op.IEEE:
		return ""
	case c.oftenWrong():
		return "; many results are far off, so check its approx, its link and the order of its args"
	case math.IsInf(c.abs[i], 0):
		return "; a domain can exclude such points"
	case op.AbsError > 0:
		return ""
	case math.Abs(want) < 1 && c.abs[i] <= math.Ldexp(max(op.UsualUlps(), presumedUlps), 1-op.Result.Sig) && c.ulps[i] > math.Ldexp(1, op.Result.Sig/4):
		return "; if its bound is absolute near a zero, declare abs_error"
	}
	return fmt.Sprintf("; if that is its accuracy, declare its ulps, which reach %.3g here", c.Everyday)
}

// oftenWrong reports whether over a quarter of the everyday results are off by more than any estimate would be.
func (c *comparison) oftenWrong() bool {
	const farOff = 0.25
	var all, wrong int
	for i, kind := range c.kinds {
		if size := math.Abs(c.want[i]); kind == everydayPoint && !c.undecided[i] && size <= math.MaxFloat64 {
			if all++; c.abs[i] > max(farOff*size, c.op.AbsError) {
				wrong++
			}
		}
	}
	return 4*wrong > all
}

// findErrors measures each result that is not correctly rounded against the real value.
func (c *comparison) findErrors(ctx context.Context) error {
	f := c.op.Result
	c.ulps, c.abs = make([]float64, c.count()), make([]float64, c.count())
	var near []int // Rows where a fraction of an ulp matters.
	operands, columns := host.Operands(c.op, c.columns), make([][]float64, len(c.columns))
	for i, got := range c.got {
		want := c.want[i]
		switch {
		case c.undecided[i] || same(got, want, false):
		case math.IsNaN(got) || math.IsNaN(want):
			c.ulps[i], c.abs[i] = math.Inf(1), math.Inf(1)
		default:
			c.ulps[i], c.abs[i] = float64(f.Ulps(got, want)), math.Abs(got-want)
			clamped := c.op.Saturates && math.Abs(want) == f.Max() || math.IsInf(want, 0) || math.IsInf(got, 0)
			if c.kinds[i] != specialPoint && c.ulps[i] < 100 && !clamped {
				near = append(near, i)
				for k, column := range operands {
					columns[k] = append(columns[k], column[i])
				}
			}
		}
	}
	values, err := exact.Values(ctx, []*expr.Expr{c.op.Meaning}, len(near), columns, f.Sig+16)
	if err != nil {
		return err
	}
	for j, i := range near {
		if v := values[0][j]; v.Known {
			unit := f.LastPlace(c.want[i])
			c.ulps[i] = math.Abs(math.Ldexp(c.got[i], -unit) - math.Ldexp(v.Hi, v.Exp-unit) - math.Ldexp(v.Lo, v.Exp-unit))
			c.abs[i] = math.Ldexp(c.ulps[i], unit)
		}
	}
	return nil
}
