// Package dynlib calls the functions of a shared library over columns.
//
// It needs no stub for each signature. On x86-64 and AArch64 the first eight
// floating-point arguments go in registers, a float in the low half of one, so
// every such function can be called as if it took eight doubles.
package dynlib

/*
#cgo CFLAGS: -O2 -D_GNU_SOURCE
#cgo linux LDFLAGS: -ldl
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

// The error belongs to the thread, so it is read before Go can move to another.
static void *load(const char *path, char *error, size_t size) {
	int mode = RTLD_NOW | RTLD_LOCAL;
#ifdef RTLD_DEEPBIND
	mode |= RTLD_DEEPBIND; // A math library's calls to itself must not reach libm.
#endif
	void *library = dlopen(path, mode);
	if (!library) snprintf(error, size, "%s", dlerror());
	return library;
}

typedef union { double d; float f; } slot;
typedef double (*function)(double, double, double, double, double, double, double, double);

static inline double pass(double x, unsigned single) {
	slot s = {x};
	if (single) s.f = (float)x;
	return s.d;
}

// Bit k of singles says that argument k is a float, and bit 8 that the result is.
static void apply(void *symbol, int arity, unsigned singles, long n, double *out,
		double *a, double *b, double *c, double *d, double *e, double *f, double *g, double *h) {
	function call = (function)symbol;
#define ARG(column, k) pass(column[i], singles >> k & 1)
#define LOOP(...) for (long i = 0; i < n; i++) { \
		slot y = {call(__VA_ARGS__)}; out[i] = singles >> 8 ? y.f : y.d; }
	if (arity == 1) LOOP(ARG(a, 0), 0, 0, 0, 0, 0, 0, 0)
	else if (arity <= 3) LOOP(ARG(a, 0), ARG(b, 1), ARG(c, 2), 0, 0, 0, 0, 0)
	else LOOP(ARG(a, 0), ARG(b, 1), ARG(c, 2), ARG(d, 3), ARG(e, 4), ARG(f, 5), ARG(g, 6), ARG(h, 7))
}

// Pointers go in registers of their own, so they can follow any number of floating-point arguments.
typedef void (*function_of_two)(double, double, double, double, double, double, double, double, slot *, slot *);

// apply_two is apply for a function that stores two results, of which one is wanted.
static void apply_two(void *symbol, int wanted, unsigned singles, long n, double *out,
		double *a, double *b, double *c, double *d, double *e, double *f, double *g, double *h) {
	for (long i = 0; i < n; i++) {
		slot y[2] = {{0}, {0}};
		((function_of_two)symbol)(ARG(a, 0), ARG(b, 1), ARG(c, 2), ARG(d, 3), ARG(e, 4), ARG(f, 5), ARG(g, 6), ARG(h, 7), y, y + 1);
		out[i] = singles >> 8 ? y[wanted].f : y[wanted].d;
	}
}

static void call(void *symbol) { ((void (*)(void))symbol)(); }
*/
import "C"

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"unsafe"

	"github.com/chassis-fp/chassis/internal/ieee"
)

const maxArgs = 8

// Library is a loaded library. It is never unloaded.
type Library struct {
	path   string
	handle unsafe.Pointer
}

// Open loads a library, by its path or by a name that the system's loader knows.
func Open(path string) (*Library, error) {
	if runtime.GOARCH != "amd64" && runtime.GOARCH != "arm64" {
		return nil, fmt.Errorf("calling a library is not supported on %s", runtime.GOARCH)
	}
	name := C.CString(path)
	defer C.free(unsafe.Pointer(name))
	var message [1024]C.char
	handle := C.load(name, &message[0], C.size_t(len(message)))
	if handle == nil {
		return nil, errors.New(C.GoString(&message[0]))
	}
	return &Library{path, handle}, nil
}

// Address finds a symbol.
func (l *Library) Address(symbol string) (unsafe.Pointer, error) {
	name := C.CString(symbol)
	defer C.free(unsafe.Pointer(name))
	address := C.dlsym(l.handle, name)
	if address == nil {
		return nil, fmt.Errorf("%s has no symbol %q", l.path, symbol)
	}
	return address, nil
}

// initialized has the addresses that Init has called.
var initialized sync.Map

// Init calls a function without arguments, unless this process has done so before.
func (l *Library) Init(symbol string) error {
	address, err := l.Address(symbol)
	if err != nil {
		return err
	}
	if _, done := initialized.LoadOrStore(address, true); !done {
		C.call(address)
	}
	return nil
}

// find returns a function's address, and which of its values are floats: bit k is for
// argument k, and bit maxArgs for the result.
func (l *Library) find(symbol string, args []ieee.Format, result ieee.Format) (address unsafe.Pointer, singles C.unsigned, err error) {
	if len(args) == 0 || len(args) > maxArgs || result.Wide() || slices.ContainsFunc(args, ieee.Format.Wide) {
		return nil, 0, fmt.Errorf("a library's function must take 1 to %d floats or doubles, and return one", maxArgs)
	}
	for k, f := range args {
		if ieee.Binary32.Contains(f) {
			singles |= 1 << k
		}
	}
	if ieee.Binary32.Contains(result) {
		singles |= 1 << maxArgs
	}
	address, err = l.Address(symbol)
	return address, singles, err
}

// Func finds a function. A format that fits in binary32 is passed as a float,
// and any other as a double. NAME/1 and NAME/2 are the results that NAME stores through its last two parameters.
func (l *Library) Func(symbol string, args []ieee.Format, result ieee.Format) (func([]float64, [][]float64) error, error) {
	wanted := slices.IndexFunc([]string{"/1", "/2"}, func(end string) bool { return strings.HasSuffix(symbol, end) })
	if wanted >= 0 {
		symbol = symbol[:strings.LastIndex(symbol, "/")]
	}
	address, singles, err := l.find(symbol, args, result)
	if err != nil {
		return nil, err
	}
	return func(out []float64, args [][]float64) error {
		first := func(column []float64) *C.double { return (*C.double)(unsafe.SliceData(column)) }
		arg := func(k int) *C.double { return first(args[min(k, len(args)-1)]) }
		if wanted >= 0 {
			C.apply_two(address, C.int(wanted), singles, C.long(len(out)), first(out),
				arg(0), arg(1), arg(2), arg(3), arg(4), arg(5), arg(6), arg(7))
			return nil
		}
		C.apply(address, C.int(len(args)), singles, C.long(len(out)), first(out),
			arg(0), arg(1), arg(2), arg(3), arg(4), arg(5), arg(6), arg(7))
		return nil
	}, nil
}
