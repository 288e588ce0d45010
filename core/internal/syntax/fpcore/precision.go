package fpcore

import (
	"strconv"

	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// Precision reads the format of an argument or a result.
func Precision(d *sexp.Datum) (ieee.Format, *diag.Error) {
	f, err := precision(d)
	if err == nil && f.Wide() {
		err = diag.Errorf(d.Span, "unsupported precision %s for an argument or a result", f).
			WithHint("it can hold intermediate values, as in (! :precision %s ...)", f)
	}
	return f, err
}

func precision(d *sexp.Datum) (ieee.Format, *diag.Error) {
	if f, ok := ieee.Named(d.Text); ok && d.Kind == sexp.Atom {
		return f, nil
	}
	if d.Head() == "float" && len(d.Items) == 3 {
		exp, expErr := strconv.ParseUint(d.Items[1].Text, 10, 16)
		width, widthErr := strconv.ParseUint(d.Items[2].Text, 10, 16)
		if expErr == nil && widthErr == nil {
			f, err := ieee.Sized(int(exp), int(width))
			if err != nil {
				return f, diag.Errorf(d.Span, "unsupported precision: %v", err)
			}
			return f, nil
		}
	}
	var advice string
	switch d.Text {
	case "double", "float64", "f64":
		advice = `; did you mean "binary64"?`
	case "float", "single", "float32", "f32":
		advice = `; did you mean "binary32"?`
	case "half", "float16", "f16":
		advice = `; did you mean "binary16"?`
	case "binary128":
	default:
		advice = diag.DidYouMean(d.Text, []string{"binary64", "binary32", "binary16", "bfloat16", "e4m3", "e5m2"})
	}
	return ieee.Format{}, diag.Errorf(d.Span, "unsupported precision %s%s", diag.Quote(d.Span.Text()), advice).
		WithHint("use binary64, binary32, binary16, bfloat16, e4m3, e5m2 or (float e n)")
}

// either is a format that holds the values of both a and b.
func either(a, b ieee.Format) ieee.Format {
	for _, f := range []ieee.Format{a, b, ieee.Binary32, ieee.Binary64} {
		if f.Contains(a) && f.Contains(b) {
			return f
		}
	}
	return ieee.Binary80
}
