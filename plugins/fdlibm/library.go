package main

/*
// The kernels take a tail, and an int that the one for cos ignores.
static void kernel(void *symbol, int mode, long n, double *out, double *x) {
	for (long i = 0; i < n; i++) out[i] = ((double (*)(double, double, int))symbol)(x[i], 0, mode);
}
*/
import "C"

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unsafe"

	"github.com/chassis-fp/chassis/sdk"
)

const variable = "CHASSIS_FDLIBM"

var (
	double      = sdk.Format{Exp: 11, Sig: 53}
	kernelModes = map[string]C.int{"__kernel_sin": 0, "__kernel_cos": 0, "__kernel_tan": 1}
	pieces      = map[string]func(float64) float64{"log1pmd": log1pmd, "kernel_log1p": kernelLog1p}
)

// open loads the library at run time, so that its names do not clash with libm's.
func open(string) (*sdk.Backend, error) {
	path, flags := os.Getenv(variable), []string{"-lfdlibm"}
	if path != "" {
		var err error
		if path, err = filepath.Abs(path); err != nil {
			return nil, err
		}
		flags = []string{path, "-Wl,-rpath," + filepath.Dir(path)}
	}
	library, err := sdk.OpenLibrary(cmp.Or(path, "libfdlibm.so"))
	if err == nil {
		_, err = library.Address("__kernel_sin") // Any math library has the other names.
	}
	switch {
	case err != nil && path != "":
		// A library that the user named is never just missing, so the cause is not wrapped.
		return nil, fmt.Errorf("%s=%s does not work: %s", variable, path, strings.TrimPrefix(err.Error(), sdk.ErrMissing.Error()+": "))
	case err != nil:
		return nil, fmt.Errorf("%w: libfdlibm.so is not installed, and %s is not set", sdk.ErrMissing, variable)
	}
	return &sdk.Backend{Flags: flags, Link: func(op sdk.Operator) (sdk.Func, error) { return link(library, op) }}, nil
}

func link(library *sdk.Library, op sdk.Operator) (sdk.Func, error) {
	if piece, ok := pieces[op.Link]; ok {
		return func(out []float64, args [][]float64) error {
			for i, x := range args[0] {
				out[i] = piece(x)
			}
			return nil
		}, nil
	}
	if mode, ok := kernelModes[op.Link]; ok {
		symbol, err := library.Address(op.Link)
		return func(out []float64, args [][]float64) error {
			C.kernel(symbol, mode, C.long(len(out)), (*C.double)(unsafe.SliceData(out)), (*C.double)(unsafe.SliceData(args[0])))
			return nil
		}, err
	}
	inDoubles, err := library.Link(sdk.Operator{Link: op.Link, Args: slices.Repeat([]sdk.Format{double}, len(op.Args)), Result: double})
	return func(out []float64, args [][]float64) error {
		err := inDoubles(out, args)
		for i, y := range out {
			out[i] = op.Result.Round(y)
		}
		return err
	}, err
}
