package expr

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/chassis-fp/chassis/internal/ieee"
)

// An opaque function has no closed form: all that is known of it is what its reference gives. The table
// keeps places for such functions, which the open targets share. So each is an Op like any other, to which
// no rule applies. An Op is a byte, and these take most of what the table leaves.
const (
	firstOpaque                              = Op(len(named) + len(special))
	unaryPlaces, binaryPlaces, ternaryPlaces = 80, 40, 16

	// MaxOpaqueArity is the most operands that an opaque function can have.
	MaxOpaqueArity = 3
)

// Reference is the source of an opaque function's values.
type Reference struct {
	Name   string
	Args   []ieee.Format
	Result ieee.Format

	// Eval gives the value at each point, whose coordinates are values of Args, or NaN where there is none.
	// It is safe for concurrent use.
	Eval func(ctx context.Context, points ...[MaxOpaqueArity]float64) ([]float64, error)
}

var (
	references [NumOps]atomic.Pointer[Reference]

	// vacant is the reference of a place that no target has.
	vacant = &Reference{Name: "opaque", Eval: func(context.Context, ...[MaxOpaqueArity]float64) ([]float64, error) {
		return nil, errors.New("the target of an opaque operator is not open")
	}}

	table = func() (all [NumOps]Entry) {
		copy(all[:], named[:])
		for i, e := range special {
			e.Class, e.Extension = Special, true
			all[len(named)+i] = e
		}
		op := firstOpaque
		for i, places := range []int{unaryPlaces, binaryPlaces, ternaryPlaces} {
			for range places {
				all[op] = Entry{Arity: i + 1, Class: Special, Domain: line, Range: line, Float: op.estimate}
				op++
			}
		}
		return all
	}()
)

// Opaque reports whether the operator is a place for an opaque function.
func (op Op) Opaque() bool { return op >= firstOpaque && op < NumOps }

// HasOpaque reports whether a real formula calls an opaque function.
func HasOpaque(e *Expr) bool {
	return slices.ContainsFunc(Postorder(e), func(e *Expr) bool { return e.Op.Opaque() })
}

// Unbound stands for an opaque function until its target is opened. It is never bound.
func Unbound(arity int) Op {
	return firstOpaque + [...]Op{0, unaryPlaces, unaryPlaces + binaryPlaces}[arity-1]
}

// Bind gives a reference a place, until that is released.
func Bind(r *Reference) (Op, error) {
	first := Unbound(len(r.Args)) + 1
	op := first
	for ; op < NumOps && op.Arity() == len(r.Args); op++ {
		if references[op].CompareAndSwap(nil, r) {
			return op, nil
		}
	}
	return 0, fmt.Errorf("the open targets can have %d opaque functions with the number of arguments that %s has", op-first, r.Name)
}

// Release frees a result of Bind.
func (op Op) Release() { references[op].Store(nil) }

// Reference is that of an opaque operator.
func (op Op) Reference() *Reference {
	if r := references[op].Load(); r != nil {
		return r
	}
	return vacant
}

// estimate is the reference's value at the nearest point that it takes, or NaN if it fails. Only ground truth reports that.
func (op Op) estimate(a, b, c float64) float64 {
	r, given := op.Reference(), [...]float64{a, b, c}
	var point [MaxOpaqueArity]float64
	for k, f := range r.Args {
		point[k] = f.Round(given[k])
	}
	values, err := r.Eval(context.Background(), point)
	if err != nil {
		return math.NaN()
	}
	return values[0]
}
