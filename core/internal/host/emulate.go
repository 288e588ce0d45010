package host

import (
	"context"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// emulate stands in for an operator's link. In a language that raises, a domain
// error of anything but an IEEE operation is taken to do so.
func emulate(ctx context.Context, op *target.Operator, raises bool, out []float64, args [][]float64) error {
	if _, err := Rounded(ctx, op, out, args); err != nil {
		return err
	}
	for i := 0; i < len(out) && op.Domain != nil; i++ {
		if !op.Takes(func(k int) float64 { return args[k][i] }) {
			out[i] = math.NaN() // The real one may give anything there.
		}
	}
	if !raises || op.IEEE {
		return nil
	}
	for i, y := range out {
		if y != y && !slices.ContainsFunc(args, func(column []float64) bool { return math.IsNaN(column[i]) }) {
			out[i] = program.Raised()
		}
	}
	return nil
}

// Rounded sets out to an operator's meaning at args: correctly rounded, and then flushed or
// saturated as the operator declares. Where the reals have no answer, and for the sign of a zero, it
// follows C. It returns the rows that it could not decide, which hold what binary64 makes of the meaning.
func Rounded(ctx context.Context, op *target.Operator, out []float64, args [][]float64) (undecided []int, err error) {
	undecided, err = nearest(ctx, op, out, Operands(op, args))
	if op.Saturates || !op.Result.HasInf() || op.Flush.Has(op.Result) {
		for i, y := range out {
			if out[i] = op.Result.Fit(y, op.Saturates); op.Flush.Has(op.Result) {
				out[i] = op.Result.Flush(out[i])
			}
		}
	}
	return undecided, err
}

// Operands returns the columns as an operator reads them, with zeros for the subnormals that it flushes.
func Operands(op *target.Operator, args [][]float64) [][]float64 {
	args = slices.Clone(args)
	for k, f := range op.Args {
		if op.Flush.Has(f) {
			args[k] = slices.Clone(args[k])
			for i, x := range args[k] {
				args[k][i] = f.Flush(x)
			}
		}
	}
	return args
}

func nearest(ctx context.Context, op *target.Operator, out []float64, args [][]float64) (undecided []int, err error) {
	plain := func(i int) float64 {
		return op.Result.Round(op.Meaning.Compute(op.Args[0], func(k int) float64 { return args[k][i] }))
	}
	if roundsOnce(op) {
		for i := range out {
			out[i] = plain(i)
		}
		return nil, ctx.Err()
	}

	var rows []int
	finite := make([][]float64, len(args))
	for i := range out {
		if slices.ContainsFunc(args, func(column []float64) bool { return !(math.Abs(column[i]) <= math.MaxFloat64) }) {
			// An indeterminate form, such as Inf / Inf, says nothing of the limit.
			if out[i] = plain(i); out[i] != out[i] && (composite(op) || op.Reference != nil) && !slices.ContainsFunc(args, func(column []float64) bool { return math.IsNaN(column[i]) }) {
				undecided = append(undecided, i)
			}
			continue
		}
		rows = append(rows, i)
		for k := range args {
			finite[k] = append(finite[k], args[k][i])
		}
	}
	values, status, err := exact.New(op.Meaning, nil, op.Result).Eval(ctx, len(rows), finite)
	if err != nil {
		return nil, err
	}
	for j, i := range rows {
		switch out[i] = values[j]; {
		case status[j] == exact.Undecided:
			out[i], undecided = plain(i), append(undecided, i)
		case status[j] == exact.Undefined:
			// Rounding inside a formula can miss a pole, as in tan(PI * x).
			if out[i] = plain(i); composite(op) && math.Abs(out[i]) <= math.MaxFloat64 {
				undecided = append(undecided, i)
			}
		case out[i] == 0 || op.Meaning.Op == expr.Atan2: // That of atan2(-0, -1) is negative.
			out[i] = math.Copysign(out[i], plain(i))
		}
	}
	return undecided, nil
}

// composite reports whether an operator's meaning is more than one function of its arguments.
func composite(op *target.Operator) bool {
	return slices.ContainsFunc(op.Meaning.Args, func(a *expr.Expr) bool { return a.Op != expr.Var })
}

// roundsOnce reports whether computing an operator in binary64 and rounding the
// result is the same as rounding its meaning. For the basic operations that
// holds from 2p + 2 bits (Figueroa, "When is double rounding innocuous?", 1995).
func roundsOnce(op *target.Operator) bool {
	if composite(op) {
		return false
	}
	switch f, does := op.Result, op.Meaning.Op; {
	case does == expr.Var || does.Entry().Exact:
		return true
	case does.Class() != expr.Arithmetic || does.Entry().Extension:
		return false
	case does == expr.Fma:
		return f == ieee.Binary64
	default:
		finer := slices.ContainsFunc(op.Args, func(arg ieee.Format) bool { return arg.Sig > f.Sig })
		return f == ieee.Binary64 || ieee.Binary32.Contains(f) && !finer
	}
}
