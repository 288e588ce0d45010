package check

import (
	"context"
	"math"

	"github.com/chassis-fp/chassis/core/internal/host"
	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// An operator that declares no error is taken to be this accurate, on this share
// of the everyday points. The others are for zeros of the function and the like.
const presumedUlps, presumedShare = 4, 0.95

// measure compares what an operator gave with its meaning.
func (tr *trial) measure(ctx context.Context, op *target.Operator) error {
	want := make([]float64, tr.count())
	if err := host.Rounded(ctx, op, want, tr.columns); err != nil {
		return err
	}
	ulps, err := tr.errors(ctx, op, want)
	if err != nil {
		return err
	}
	example := func(i int) string {
		return "at " + tr.at(i) + " it gives " + tr.show(tr.got[i]) + ", not " + tr.show(want[i])
	}

	// Results that overflow, underflow or are undefined are not everyday ones.
	everyday, worst, special := -1, -1, -1
	var ordinary, beyond float64
	for i, kind := range tr.kinds {
		normal := math.Abs(want[i]) >= op.Result.MinNormal() && math.Abs(want[i]) <= op.Result.Max()
		if kind == specialPoint || math.IsNaN(want[i]) {
			if !same(tr.got[i], want[i], false) && (!normal || ulps[i] > max(op.Ulps, presumedUlps)) && special < 0 {
				special = i
			}
			continue
		}
		if worst < 0 || ulps[i] > tr.Worst {
			tr.Worst, worst = ulps[i], i
		}
		if kind == everydayPoint && normal {
			if ordinary++; ulps[i] > presumedUlps {
				beyond++
			}
			if ulps[i] > tr.Everyday {
				tr.Everyday, everyday = ulps[i], i
			}
		}
	}

	if op.IEEE {
		for i, got := range tr.got {
			if !same(got, want[i], tr.signedZeros) || program.IsRaised(got) {
				tr.fault("it is marked ieee, but %s", example(i))
				break
			}
		}
		return nil
	}
	switch {
	case worst < 0:
		tr.fault("its meaning is undefined at every point that was tried")
	case op.Ulps > 0 && tr.Everyday > op.Ulps:
		tr.fault("it does not match its meaning to the declared %g ulps: %s", op.Ulps, example(everyday))
	case op.Ulps == 0 && beyond > ordinary*(1-presumedShare):
		tr.fault("it does not match its meaning: %s; if it is an estimate, declare its ulps", example(everyday))
	case op.Ulps > 0 && tr.Worst > op.Ulps || op.Ulps == 0 && tr.Worst > 4*presumedUlps:
		tr.note("its worst point: %s", example(worst))
	}
	if special >= 0 && len(tr.Faults) == 0 {
		tr.note("a special value: %s", example(special))
	}
	return nil
}

// errors measures each result that is not correctly rounded against the real value.
func (tr *trial) errors(ctx context.Context, op *target.Operator, want []float64) ([]float64, error) {
	f := op.Result
	ulps := make([]float64, tr.count())
	var near []int // Rows where a fraction of an ulp matters.
	columns := make([][]float64, len(tr.columns))
	for i, got := range tr.got {
		switch {
		case same(got, want[i], false):
		case math.IsNaN(got) || math.IsNaN(want[i]):
			ulps[i] = math.Inf(1)
		default:
			ulps[i] = float64(f.Ulps(got, want[i]))
			if tr.kinds[i] != specialPoint && ulps[i] < 100 && !math.IsInf(got, 0) && !math.IsInf(want[i], 0) {
				near = append(near, i)
				for k, column := range tr.columns {
					columns[k] = append(columns[k], column[i])
				}
			}
		}
	}
	values, err := exact.Values(ctx, []*expr.Expr{op.Meaning}, len(near), columns, f.Sig+16)
	if err != nil {
		return nil, err
	}
	for j, i := range near {
		if v := values[0][j]; v.Known {
			_, exponent := math.Frexp(max(math.Abs(want[i]), f.MinNormal()))
			unit := exponent - f.Sig
			ulps[i] = math.Abs(math.Ldexp(tr.got[i], -unit) - math.Ldexp(v.Hi, v.Exp-unit) - math.Ldexp(v.Lo, v.Exp-unit))
		}
	}
	return ulps, nil
}
