package scan

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"regexp"
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
)

const (
	// A replacement may have so many more operations than what it replaces, and so many characters.
	maxGrowth, maxLength = 3, 120
	// A cure is whole if it leaves at most one in so many of its part's failures.
	nearlyAll = 5
)

// remedy is a replacement for a fragment, and the whole expression with it.
type remedy struct {
	fragment    *fragment
	variant     *expr.Expr
	text, where string
	length      int

	body      *expr.Expr
	got, bits []float64
	cures     []int
	uncured   int // Of its fragment's failures.
}

// remedy finds the best replacement that is clearly better, or gives nil.
func (t *study) remedy(ctx context.Context, body *expr.Expr, f *fragment, got, bits []float64) (best *remedy, _ error) {
	candidates, err := t.candidates(ctx, f)
	if err != nil {
		return nil, err
	}
	operands, err := t.run(ctx, f.operands, t.cols)
	if err != nil {
		return nil, err
	}
	consider := func(r *remedy) {
		if t.isBetter(r, got, bits) && (best == nil || r.compare(best) < 0) {
			best = r
		}
	}
	for _, r := range candidates {
		if best != nil && best.flaws() == 0 && r.length > best.length {
			break
		}
		r.body = replace(body, f.part, expr.Substitute(r.variant, f.operands))
		if r.got, r.bits, err = t.measure(ctx, r.body); err != nil {
			return nil, err
		} else if r.bits == nil {
			continue
		}
		// Code that undoes its own arithmetic, as (a + b) - a does, mostly means to.
		if consider(r); best != nil && best.length == 0 {
			return nil, nil
		}
		for v, values := range operands {
			if slices.Contains(f.acting, v) { // A test would repeat its effect.
				continue
			}
			for _, s := range sides {
				consider(r.onOneSide(body, v, s, values, got, bits))
			}
		}
	}
	return best, nil
}

// flaws ranks a remedy that is only for one side after one for all, and a partial cure after both.
func (r *remedy) flaws() (rank int) {
	if r.where != "" {
		rank++
	}
	if r.uncured > len(r.fragment.fails)/nearlyAll {
		rank += 2
	}
	return rank
}

func (r *remedy) compare(other *remedy) int {
	return cmp.Or(r.flaws()-other.flaws(), r.length-other.length, cmp.Compare(r.burden(), other.burden()))
}

// side is a test of an operand against a number.
type side struct {
	test  expr.Op
	bound int64
}

// sides are where identities usually end: at a change of sign, or at the edge of a logarithm's domain.
var sides = []side{{expr.Greater, 0}, {expr.Less, 0}, {expr.Less, 1}, {expr.Greater, -1}}

func (s side) holds(x float64) bool {
	return s.test == expr.Greater && x > float64(s.bound) || s.test == expr.Less && x < float64(s.bound)
}

// candidates lists the variants that are short enough and can be spelled, the shortest first.
func (t *study) candidates(ctx context.Context, f *fragment) (all []*remedy, _ error) {
	if err := t.noteRanges(ctx, f); err != nil {
		return nil, err
	}
	most, spelling := length(f.Body)+maxGrowth, t.Spelling.At(f.part.Span, t.Within)
	variants, err := t.Variants(ctx, f.Core, most)
	for _, v := range variants {
		if v = plainly(v); length(v) > 2*most {
			continue
		}
		shown, names := f.closed(v)
		if text, ok := spelling.Spell(shown, names); ok && len(text) <= maxLength && length(shown) <= most && f.actsOnce(shown) {
			all = append(all, &remedy{fragment: f, variant: v, text: text, length: length(shown)})
		}
	}
	slices.SortStableFunc(all, func(a, b *remedy) int { return a.length - b.length })
	return all, err
}

// onOneSide is the remedy that leaves the code as it is unless an operand, which has these values, passes a test.
func (r *remedy) onOneSide(body *expr.Expr, v int, s side, values, got, bits []float64) *remedy {
	one, f := *r, r.fragment
	one.got, one.bits = slices.Clone(got), slices.Clone(bits)
	for p, x := range values {
		if s.holds(x) {
			one.got[p], one.bits[p] = r.got[p], r.bits[p]
		}
	}
	test := expr.New(s.test, f.operands[v], &expr.Expr{Op: expr.Num, Value: big.NewRat(s.bound, 1), Format: f.operands[v].Format})
	one.where = fmt.Sprintf("%s %s %d", f.names[v].Text, s.test, s.bound)
	one.body = replace(body, f.part, &expr.Expr{Op: expr.If, Format: f.part.Format, Args: []*expr.Expr{test, expr.Substitute(r.variant, f.operands), f.part}})
	return &one
}

// burden is a remedy's mean error, with a little for each character.
func (r *remedy) burden() (sum float64) {
	const bitsPerCharacter = 0.02
	for _, b := range r.bits {
		sum += b / float64(len(r.bits))
	}
	return sum + bitsPerCharacter*float64(len(r.text))
}

// isBetter reports whether a remedy cures most of the points at which its fragment fails, and spoils none.
func (t *study) isBetter(r *remedy, got, before []float64) bool {
	for p, after := range r.bits {
		// A wrong number in place of a NaN would be believed.
		hides := got[p]-got[p] != 0 && r.got[p]-r.got[p] == 0 && after >= 2*failing(t.Precision)
		if hides || after > max(before[p], cured(t.Precision))+cured(t.Precision) {
			return false
		}
	}
	isCured := func(p int) bool { return r.bits[p] <= cured(t.Precision)+2 }
	r.cures = slices.DeleteFunc(slices.Clone(t.failed), func(p int) bool { return !isCured(p) })
	r.uncured = len(slices.DeleteFunc(slices.Clone(r.fragment.fails), isCured))
	return t.many(len(r.cures)) && r.uncured < len(r.fragment.fails)/2
}

// update matches a statement such as x += y, which is a part too.
var update = regexp.MustCompile(`^(\S+?) *(?:(?:[-+*/^]|\*\*)=[^=]|\+\+$|--$)`)

// alarm shows a point that loses much and is not strange.
func (t *study) alarm(r *remedy, got, bits []float64) Alarm {
	const bitsPerDecade = 2 // Cancellation loses over 3, so an input is shown small until nothing more is lost.
	a := Alarm{At: r.fragment.part.Span, Replacement: r.text, Where: r.where}
	if m := update.FindStringSubmatch(a.At.Text()); m != nil {
		a.Replacement = m[1] + " = " + a.Replacement
	}
	for _, p := range r.cures {
		a.Mean += bits[p] / float64(len(bits))
	}
	worth := func(p int) float64 { return bits[p] - bitsPerDecade*t.strangeness(p) }
	p := slices.MaxFunc(r.cures, func(p, q int) int { return cmp.Compare(worth(p), worth(q)) })
	for _, col := range t.cols {
		a.Input = append(a.Input, col[p])
	}
	a.Got, a.Want, a.Bits, a.After = got[p], t.truth[p], bits[p], r.bits[p]
	return a
}
