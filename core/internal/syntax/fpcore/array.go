package fpcore

import (
	"slices"

	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/core/internal/syntax/source"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/expr"
)

// Of FPCore's tensors we read rows of numbers whose lengths and indices are constant. All
// that is resolved here: only the results of a whole core are left as an expr.Array.

// arrayForms gives the number of operands of each, or 0 for any.
var arrayForms = map[string]int{"array": 0, "ref": 2, "dim": 1, "size": 2}

const oneDimension = "unsupported tensor: an array has one dimension, and holds numbers"

func arrayOf(at diag.Span, elements []*expr.Expr) value {
	return value{Expr: &expr.Expr{Op: expr.Array, Args: elements, Format: elements[0].Format, Span: at}}
}

// length is that of an array, and 0 for any other value.
func (v value) length() int {
	if v.Op != expr.Array {
		return 0
	}
	return len(v.Args)
}

// shaped reads an array of a length, or a number if that is 0.
func (r *reader) shaped(d *sexp.Datum, in context, length int) (value, *diag.Error) {
	if length == 0 {
		e, err := r.typed(d, in, false)
		return value{Expr: e}, err
	}
	v, err := r.array(d, in)
	if err == nil && v.length() != length {
		err = diag.Errorf(d.Span, "expected an array of length %d, but this has length %d", length, v.length())
	}
	return v, err
}

func (r *reader) array(d *sexp.Datum, in context) (value, *diag.Error) {
	v, err := r.expression(d, in)
	if err == nil && v.length() == 0 {
		err = diag.Errorf(d.Span, "expected an array, but this is one value").WithHint("an argument is declared as one by (u 3)")
	}
	return v, err
}

// arrayForm reads one of the arrayForms.
func (r *reader) arrayForm(d *sexp.Datum, in context) (value, *diag.Error) {
	switch want := arrayForms[d.Head()]; {
	case want == 0:
		return r.elements(d, in)
	case d.Head() == "ref" && len(d.Items) > 1+want:
		return value{}, diag.Errorf(d.Span, oneDimension)
	case len(d.Items) != 1+want:
		return value{}, WrongArity(d, want)
	}
	v, err := r.array(d.Items[1], in)
	if err != nil {
		return value{}, err
	}
	whole := func(n int) value { return in.number(d.Span, expr.Int(int64(n)).Value) }
	switch d.Head() {
	case "dim":
		return whole(1), nil
	case "size":
		_, err := r.index(d.Items[2], in, 1)
		return whole(v.length()), err
	}
	i, err := r.index(d.Items[2], in, v.length())
	return value{Expr: v.Args[i]}, err
}

func (r *reader) elements(d *sexp.Datum, in context) (value, *diag.Error) {
	if len(d.Items) == 1 {
		return value{}, diag.Errorf(d.Span, "an array needs at least one element")
	}
	var elements []*expr.Expr
	for _, item := range d.Items[1:] {
		v, err := r.expression(item, in)
		if err != nil {
			return value{}, err
		}
		if v.boolean || v.length() > 0 {
			return value{}, diag.Errorf(item.Span, oneDimension)
		}
		elements = append(elements, v.Expr)
	}
	return arrayOf(d.Span, elements), nil
}

// index reads a whole number below a limit. It may be a sum or a product of such.
func (r *reader) index(d *sexp.Datum, in context, limit int) (int, *diag.Error) {
	e, err := r.typed(d, in, false)
	if err == nil {
		err = r.charge(d.Span, len(expr.Postorder(e)))
	}
	if err != nil {
		return 0, err
	}
	e = expr.Rewrite(e, func(e *expr.Expr) *expr.Expr {
		small := func(a *expr.Expr) bool { return a.Op == expr.Num && a.Value.IsInt() && a.Value.Num().IsInt64() }
		if (e.Op == expr.Add || e.Op == expr.Sub || e.Op == expr.Mul) && small(e.Args[0]) && small(e.Args[1]) {
			return expr.Rat(expr.Fold(e.Op, e.Args[0].Value, e.Args[1].Value))
		}
		return e
	})
	switch {
	case e.Op != expr.Num || !e.Value.IsInt():
		return 0, diag.Errorf(d.Span, "unsupported index %s: it must be a constant whole number", diag.Quote(d.Span.Text()))
	case e.Value.Sign() < 0 || e.Value.Cmp(expr.Int(int64(limit)).Value) >= 0:
		return 0, diag.Errorf(d.Span, "the index %s is out of range: it must be from 0 to %d", diag.Quote(d.Span.Text()), limit-1)
	}
	return int(e.Value.Num().Int64()), nil
}

// elementwise applies f to each element of an array, or to any other value itself. It gives f the place.
func (r *reader) elementwise(v value, f func(i int, e *expr.Expr) *expr.Expr) (value, *diag.Error) {
	if v.length() == 0 {
		return value{f(0, v.Expr), v.boolean}, nil
	}
	elements := slices.Clone(v.Args)
	for i, e := range elements {
		elements[i] = f(i, e)
	}
	return arrayOf(v.Span, elements), r.charge(v.Span, len(elements))
}

// results reads the body of a core, or what must have as many results as the body does. That may be nil.
func (r *reader) results(d *sexp.Datum, in context, body *expr.Expr) (*expr.Expr, *diag.Error) {
	r.nodes = 0
	v, err := r.expression(d, in)
	switch {
	case err != nil:
		return nil, err
	case v.boolean:
		return nil, notANumber(d, v)
	case v.length() > source.MaxResults:
		return nil, source.PastLimit(d.Span, "results", source.MaxResults)
	case body != nil && max(v.length(), 1) != len(expr.Results(body)):
		return nil, diag.Errorf(d.Span, "this must have as many results as the body, %d, but has %d", len(expr.Results(body)), max(v.length(), 1))
	case v.length() == 1:
		return v.Args[0], nil
	}
	return v.Expr, nil
}

// readLength reads the dimensions of an argument.
func readLength(dimensions []*sexp.Datum) (int, *diag.Error) {
	if len(dimensions) > 1 {
		return 0, diag.Errorf(dimensions[1].Span, oneDimension)
	}
	d := dimensions[0]
	if d.Kind == sexp.Atom && numberStart.MatchString(d.Text) {
		if n, err := number(d); err == nil && n.IsInt() && n.Sign() > 0 {
			if n.Cmp(expr.Int(source.MaxVariables).Value) > 0 {
				return 0, source.PastLimit(d.Span, "variables", source.MaxVariables)
			}
			return int(n.Num().Int64()), nil
		}
	}
	return 0, diag.Errorf(d.Span, "unsupported tensor: the length of an array must be a fixed number from 1 up, not %s", diag.Quote(d.Span.Text())).
		WithHint("write (u 3)")
}
