package sdk

import (
	"fmt"

	"github.com/chassis-fp/chassis/internal/dynlib"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/sdk/internal/bridge"
)

// Library is a shared library, for a back end that finds one at run time or wraps
// its functions. A description's library attribute needs no Go at all.
type Library struct{ loaded *dynlib.Library }

// OpenLibrary loads a library for as long as the process lives, by its path or by a name
// that the system's loader knows. Its symbols do not clash with those of libm. If it or
// a library that it needs is absent, the error wraps ErrMissing.
func OpenLibrary(path string) (*Library, error) {
	loaded, err := dynlib.Open(path)
	switch {
	case err == nil:
		return &Library{loaded}, nil
	case bridge.LibraryIsAbsent(err.Error()):
		return nil, fmt.Errorf("%w: %w", ErrMissing, err)
	}
	return nil, err
}

// Link returns the function whose symbol is op.Link. It takes 1 to 8 arguments. A format that
// fits in binary32 is passed as a float, and any other as a double. Link suits Backend.Link.
func (l *Library) Link(op Operator) (Func, error) {
	args := make([]ieee.Format, len(op.Args))
	for i, f := range op.Args {
		args[i] = f.ieee()
	}
	return l.loaded.Func(op.Link, args, op.Result.ieee())
}
