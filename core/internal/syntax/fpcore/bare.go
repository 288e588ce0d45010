package fpcore

import (
	"regexp"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/core/internal/syntax/source"
	"github.com/chassis-fp/chassis/internal/target"
)

var plainWord = regexp.MustCompile(`^[\pL_][\pL\pM\pN_.]*$`)

// Plausible reports whether d has the shape of a bare FPCore expression. Text
// such as (- x -1), which is infix as well, is then FPCore; (- a*b) is not.
func Plausible(t *target.Target, d *sexp.Datum) bool {
	switch head := d.Head(); {
	case head == "let" || head == "let*" || head == "digits" || head == "!" && len(d.Items) > 2:
		return true
	case len(d.Items) < 2 || !IsCallable(t, head) && head != "array" && head != "ref":
		return false
	}
	return !slices.ContainsFunc(d.Items[1:], func(item *sexp.Datum) bool {
		if item.Kind != sexp.Atom {
			return !Plausible(t, item)
		}
		return !plainWord.MatchString(item.Text) && !decimal.MatchString(item.Text) &&
			!hexadecimal.MatchString(item.Text) && !rational.MatchString(item.Text)
	})
}

// Wrap makes a core of a bare expression. Its arguments are the free variables,
// in order of first appearance. They must be plain words, so that a slip such
// as (exp -x) or (sqrt x+1) is reported and does not become an argument.
func Wrap(body *sexp.Datum) *sexp.Datum {
	args := sexp.NewList(body.Span)
	bound := map[string]int{}
	var walk func(d *sexp.Datum)
	walkLet := func(d *sexp.Datum) {
		var names []string
		for _, binding := range d.Items[1].Items {
			if len(binding.Items) == 2 {
				walk(binding.Items[1])
				if names = append(names, binding.Head()); d.Head() == "let*" {
					bound[binding.Head()]++
				}
			}
		}
		if d.Head() == "let" {
			for _, name := range names {
				bound[name]++
			}
		}
		walk(d.Items[2])
		for _, name := range names {
			bound[name]--
		}
	}
	walk = func(d *sexp.Datum) {
		switch head := d.Head(); {
		case d.Kind == sexp.Atom:
			if plainWord.MatchString(d.Text) && bound[d.Text] == 0 && constants[d.Text] == nil && len(args.Items) <= source.MaxVariables {
				args.Items = append(args.Items, d)
				bound[d.Text]++
			}
		case head == "!":
			walk(d.Items[len(d.Items)-1])
		case (head == "let" || head == "let*") && len(d.Items) == 3:
			walkLet(d)
		case head != "":
			for _, item := range d.Items[1:] {
				walk(item)
			}
		}
	}
	walk(body)
	return sexp.NewList(body.Span, sexp.NewAtom(body.Span, sexp.Keyword), args, body)
}
