package scan

import (
	"cmp"
	"context"
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
)

const (
	// A replacement may have so many more operations than what it replaces, and so many characters.
	maxGrowth, maxLength = 3, 120
	// It must cure all but one in so many of the points at which its part fails.
	uncuredShare = 5
)

// remedy is a replacement for a fragment, and the whole expression with it.
type remedy struct {
	fragment  *fragment
	text      string
	body      *expr.Expr
	got, bits []float64
	cures     []int
}

// remedy finds the shortest replacement that is clearly better, and of those the most accurate, or gives nil.
func (t *study) remedy(ctx context.Context, body *expr.Expr, f *fragment, bits []float64) (best *remedy, err error) {
	if err := t.noteRanges(ctx, f); err != nil {
		return nil, err
	}
	most := length(f.Body) + maxGrowth
	variants, err := t.Variants(ctx, f.Core, most)
	if err != nil {
		return nil, err
	}
	for _, v := range shortest(variants, most) {
		if best != nil && length(v) > most {
			break
		}
		text, ok := t.Spelling.Spell(v, f.names, t.Within.File.Text)
		// Code that undoes its own arithmetic, as (a + b) - a does, mostly means to see the rounding.
		if !ok || len(text) > maxLength || length(v) == 0 {
			continue
		}
		r := &remedy{fragment: f, text: text, body: replace(body, f.part, expr.Substitute(v, f.operands))}
		if r.got, r.bits, err = t.measure(ctx, r.body); err != nil {
			return nil, err
		}
		if t.isBetter(r, bits) && (best == nil || r.burden() < best.burden()) {
			best, most = r, length(v)
		}
	}
	return best, nil
}

// burden is a remedy's mean error, with a little for each character.
func (r *remedy) burden() (sum float64) {
	const bitsPerCharacter = 0.02
	for _, b := range r.bits {
		sum += b / float64(len(r.bits))
	}
	return sum + bitsPerCharacter*float64(len(r.text))
}

// isBetter reports whether a remedy cures the points at which its fragment fails, and spoils none.
func (t *study) isBetter(r *remedy, before []float64) bool {
	if r.bits == nil {
		return false
	}
	for p, after := range r.bits {
		if after > max(before[p], cured(t.Precision))+cured(t.Precision) {
			return false
		}
	}
	isCured := func(p int) bool { return r.bits[p] <= cured(t.Precision)+2 }
	r.cures = slices.DeleteFunc(slices.Clone(t.failed), func(p int) bool { return !isCured(p) })
	uncured := len(slices.DeleteFunc(slices.Clone(r.fragment.fails), isCured))
	return t.many(len(r.cures)) && uncured <= len(r.fragment.fails)/uncuredShare
}

// alarm shows the least strange of the points that lose nearly the most.
func (t *study) alarm(r *remedy, got, bits []float64) Alarm {
	const nearly = 0.85
	a := Alarm{At: r.fragment.part.Span, Replacement: r.text}
	most := 0.0
	for _, p := range r.cures {
		most, a.Mean = max(most, bits[p]), a.Mean+bits[p]/float64(len(bits))
	}
	worst := slices.DeleteFunc(r.cures, func(p int) bool { return bits[p] < nearly*most })
	p := slices.MinFunc(worst, func(p, q int) int { return cmp.Compare(t.strangeness(p), t.strangeness(q)) })
	for _, col := range t.cols {
		a.Input = append(a.Input, col[p])
	}
	a.Got, a.Want, a.Bits, a.After = got[p], t.truth[p], bits[p], r.bits[p]
	return a
}
