package scan

import (
	"context"
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang"
	"github.com/chassis-fp/chassis/core/internal/truth/exact"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
)

const (
	// Points are drawn in batches, until enough are valid or the batches or the work run out.
	batchPoints, enoughPoints, maxBatches = 128, 384, 12
	maxWork                               = 100e6 // About a tenth of a second.
	// One in so many numbers is negative. Most quantities in code are not, and a scan cannot tell which.
	negativeShare = 5
	// One in so many points has an argument at 0 or 1, which a replacement must not spoil.
	edgeShare = 16
	// The arguments that are not being varied have sizes from 1/plain to plain.
	plain = 10
	// Counts are seldom larger.
	largeCount = 1e4
)

// By convention, these names are counts.
var countName = regexp.MustCompile(`^(?:[\w.]*\.)?_?(?:[ijkmnMN]\d?|n[_A-Zxyab]\w*|nobs|num\w*|count\w*|size|len\w*|shape\[.*|df\w?|d?dof)$`)

func (t *study) isWhole(v int) bool {
	return t.Inputs[v].Class == lang.Integer || countName.MatchString(t.Inputs[v].Text)
}

func (t *study) isFlag(v int) bool { return t.Inputs[v].Class == lang.Boolean }

// draw finds valid points of two digits each. In each, one or two arguments have any ordinary size, and
// the others are near 1. Where all are extreme at once, a failure convinces nobody.
func (t *study) draw(ctx context.Context) error {
	rng, machine := rand.New(rand.NewPCG(t.Seed, 0)), exact.New(t.Spec, t.Pre, t.Precision)
	t.cols = make([][]float64, len(t.Args))
	whole := make([]bool, len(t.Args))
	for v := range whole {
		whole[v] = t.isWhole(v)
	}
	for batch := 0; batch < maxBatches && len(t.truth) < enoughPoints && machine.Work() < maxWork; batch++ {
		cols := make([][]float64, len(t.Args))
		for range batchPoints {
			first, second := rng.IntN(len(cols)), rng.IntN(3*len(cols))
			for v, arg := range t.Args {
				x := ordinary(rng, v == first || v == second, whole[v])
				if t.isFlag(v) || v == first && rng.IntN(edgeShare) == 0 {
					x = float64(rng.IntN(2))
				}
				cols[v] = append(cols[v], arg.Format.Round(x))
			}
		}
		values, status, err := machine.EvalNear(ctx, batchPoints, cols)
		if err != nil {
			return err
		}
		for p, want := range values {
			if status[p] == exact.Defined && !math.IsInf(want, 0) {
				t.truth = append(t.truth, want)
				for v := range cols {
					t.cols[v] = append(t.cols[v], cols[v][p])
				}
			}
		}
	}
	return nil
}

func ordinary(rng *rand.Rand, varied, whole bool) float64 {
	low, high := 1.0/plain, float64(plain)
	switch {
	case varied && whole:
		high = largeCount
	case varied:
		low, high = sample.OrdinarySizes.Lo, sample.OrdinarySizes.Hi
	}
	if whole {
		low = 1
	}
	x, _ := strconv.ParseFloat(strconv.FormatFloat(low*math.Pow(high/low, rng.Float64()), 'e', 1, 64), 64)
	if whole {
		return math.Round(x)
	}
	if rng.IntN(negativeShare) == 0 {
		return -x
	}
	return x
}

// isEdge reports whether a point has an argument at 0 or 1. A result that should be just 0 there says little about others.
func (t *study) isEdge(p int) bool {
	for v, col := range t.cols {
		if !t.isFlag(v) && (col[p] == 0 || col[p] == 1 && !t.isWhole(v)) {
			return true
		}
	}
	return false
}

// strangeness is how far a point is from one that anybody would try: in decades from 1, and in minus signs.
func (t *study) strangeness(p int) (sum float64) {
	const minus = 4
	for v, col := range t.cols {
		if t.isFlag(v) {
			continue
		}
		if sum += math.Abs(math.Log10(math.Abs(col[p]))); col[p] < 0 {
			sum += minus
		}
	}
	return sum
}
