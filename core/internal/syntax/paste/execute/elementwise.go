package execute

import (
	"regexp"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/internal/diag"
)

// assignment also takes the ways in which an array library differs from plain numbers.
func (r *run) assignment(n *ast.Node) *value {
	target, from := n.Kids[0], n.Kids[1]
	if r.language.Elementwise && target.Kind == ast.Index && len(target.Kids) == 2 && target.Kids[0].Kind == ast.Name {
		if mask := r.evaluate(target.Kids[1]); mask.isBoolean() { // As in y[x < 0] = -x[x < 0].
			outer := r.mask
			r.mask = mask
			defer func() { r.mask = outer }()
			r.branch(n.Span, mask, func() *value { r.assign(target.Kids[0], r.evaluate(from)); return none }, func() *value { return none })
			return none
		}
	}
	v := r.evaluate(from)
	if c := r.find(target.Text); r.language.Elementwise && target.Kind == ast.Name && c != nil && len(from.Kids) > 0 && from.Kids[0] == target {
		for _, other := range slices.Concat(c.aliases, []*cell{c.sharing}) {
			if other != nil && other.value == c.value {
				other.updated = &n.Span
			}
		}
	}
	r.assign(target, v)
	r.noteAlias(target, from)
	return v
}

// isMask reports whether an index is the mask of the assignment that is being made.
func (r *run) isMask(index *value) bool {
	return r.mask != nil && index.isBoolean() && (index.term == r.mask.term || index.span.Text() == r.mask.span.Text())
}

var arrayLibrary = regexp.MustCompile(`\b(?:np|numpy|torch|Tensor|ndarray)\b`)

// warnOfUpdate says so if a variable that is read would have changed, were it an array.
func (r *run) warnOfUpdate(c *cell) {
	if at := c.updated; at != nil && r.scan == nil && r.charge(*at, len(at.File.Text)/bytesPerStep) && arrayLibrary.MatchString(at.File.Text) {
		r.warn(diag.Errorf(*at, "on arrays this would change %s too, but it is read as on numbers", diag.Quote(c.name)))
	}
	c.updated = nil
}
