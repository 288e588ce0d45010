package sdktest

import (
	"errors"
	"fmt"
	"testing"

	"github.com/chassis-fp/chassis/internal/emit"
	"github.com/chassis-fp/chassis/sdk"
	"github.com/chassis-fp/chassis/sdk/internal/local"
)

// Operator links an operator of one of p's targets in this process, where a
// debugger can follow it. The name is the operator's, or if that has several
// formats, a key such as "exp(binary32) binary32". The function that it returns
// rounds its arguments to their formats. Any error fails t at once, and so does a
// missing back end, unless t is from SkipMissing.
func Operator(t testing.TB, p sdk.Plugin, target, name string) func(args ...float64) float64 {
	t.Helper()
	op, backend, fn, err := link(p, target, name)
	if errors.Is(err, sdk.ErrMissing) {
		missing(t, t.Fatalf, err)
	} else if err != nil {
		t.Fatal(err)
	}
	return func(args ...float64) float64 {
		t.Helper()
		if len(args) != len(op.Args) {
			t.Fatalf("%s takes %d arguments, not %d", name, len(op.Args), len(args))
		}
		out, columns := make([]float64, 1), make([][]float64, len(args))
		for i, x := range args {
			round, err := sdk.Rounding(op.Formats[i], false)
			if err != nil {
				t.Fatal(err)
			}
			columns[i] = []float64{round(x)}
		}
		err := fn(out, columns)
		if err == nil && backend.Flush != nil {
			err = backend.Flush()
		}
		if err != nil {
			t.Fatalf("%s%v: %v", name, args, err)
		}
		return out[0]
	}
}

func link(p sdk.Plugin, targetName, name string) (op sdk.Operator, backend *sdk.Backend, fn sdk.Func, err error) {
	parts := local.Parts(p)
	t, err := local.Resolve(p, targetName, "")
	if err != nil {
		return op, nil, nil, err
	}
	var found []int
	for i, o := range t.Operators {
		if o.Name == name || o.Key() == name {
			found = append(found, i)
		}
	}
	if len(found) != 1 {
		return op, nil, nil, fmt.Errorf("target %q has %d operators called %q", targetName, len(found), name)
	}
	o := t.Operators[found[0]]
	if o.Link == nil || o.Link.Library != "" || o.Wide() || parts[o.Link.Part].Open == nil {
		return op, nil, nil, fmt.Errorf("%s is not a function of the plugin over binary64 or less", o.Key())
	}
	op = sdk.Operator{Link: o.Link.Name, Result: sdk.Format{Exp: o.Result.Exp, Sig: o.Result.Sig}, Code: emit.Operator(t, found[0])}
	for _, f := range o.Args {
		op.Args = append(op.Args, sdk.Format{Exp: f.Exp, Sig: f.Sig})
	}
	for _, f := range o.Formats() {
		op.Formats = append(op.Formats, f.String())
	}
	if backend, err = parts[o.Link.Part].Open(o.Link.Target); err == nil {
		fn, err = backend.Link(op)
	}
	return op, backend, fn, err
}
