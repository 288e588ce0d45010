package dynlib

/*
#include <string.h>

// A vector travels in the register that a scalar would, and a short one in its low end.
// So one caller for each size of register serves every signature.
typedef union { double d[8]; float f[16]; } lanes;
typedef void caller(void *symbol, int arity, const lanes *args, lanes *result);

#define CALLER(name, bytes, attributes) \
	attributes static void name(void *symbol, int arity, const lanes *args, lanes *result) { \
		typedef double vector __attribute__((vector_size(bytes))); \
		vector v[8], y; \
		for (int k = 0; k < (arity <= 3 ? 3 : 8); k++) memcpy(&v[k], &args[k], bytes); \
		if (arity <= 3) y = ((vector (*)(vector, vector, vector))symbol)(v[0], v[1], v[2]); \
		else y = ((vector (*)(vector, vector, vector, vector, vector, vector, vector, vector))symbol)( \
			v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7]); \
		memcpy(result, &y, bytes); \
	}

CALLER(call16, 16, )
#ifdef __x86_64__
CALLER(call32, 32, __attribute__((target("avx"))))
CALLER(call64, 64, __attribute__((target("avx512f"))))
#endif

static caller *caller_for(int bytes) {
	if (bytes <= 16) return call16;
#ifdef __x86_64__
	if (bytes == 32 && __builtin_cpu_supports("avx")) return call32;
	if (bytes == 64 && __builtin_cpu_supports("avx512f")) return call64;
#endif
	return 0;
}

// Each call takes step points. The last of those fills the lanes that are left.
static void apply_lanes(caller *call, void *symbol, int arity, unsigned singles, int count, int step, long n, double *out,
		double *a, double *b, double *c, double *d, double *e, double *f, double *g, double *h) {
	const double *columns[8] = {a, b, c, d, e, f, g, h};
	lanes args[8] = {0}, result;
	for (long i = 0; i < n; i += step) {
		int last = (n - i < step ? n - i : step) - 1;
		for (int k = 0; k < arity; k++) {
			for (int lane = 0; lane < count; lane++) {
				double x = columns[k][i + (lane < last ? lane : last)];
				if (singles >> k & 1) args[k].f[lane] = (float)x;
				else args[k].d[lane] = x;
			}
		}
		call(symbol, arity, args, &result);
		for (int lane = 0; lane <= last; lane++) out[i + lane] = singles >> 8 ? result.f[lane] : result.d[lane];
	}
}
*/
import "C"

import (
	"fmt"
	"slices"
	"unsafe"

	"github.com/chassis-fp/chassis/internal/ieee"
)

// Vector finds a function on vectors of some lanes. A library may choose its method by all the lanes, so
// alone gives each point a vector of its own. packed shares one among neighbours, as a program does.
func (l *Library) Vector(symbol string, args []ieee.Format, result ieee.Format, lanes int) (alone, packed func([]float64, [][]float64) error, err error) {
	bytes := 8 * lanes
	if !slices.ContainsFunc(append([]ieee.Format{result}, args...), func(f ieee.Format) bool { return !ieee.Binary32.Contains(f) }) {
		bytes /= 2
	}
	caller := C.caller_for(C.int(bytes))
	if caller == nil {
		return nil, nil, fmt.Errorf("%w of %d bits, which %s takes", ErrNoRegisters, 8*bytes, symbol)
	}
	address, singles, err := l.find(symbol, args, result)
	if err != nil {
		return nil, nil, err
	}
	taking := func(step int) func([]float64, [][]float64) error {
		return func(out []float64, args [][]float64) error {
			first := func(column []float64) *C.double { return (*C.double)(unsafe.SliceData(column)) }
			arg := func(k int) *C.double { return first(args[min(k, len(args)-1)]) }
			C.apply_lanes(caller, address, C.int(len(args)), singles, C.int(lanes), C.int(step), C.long(len(out)), first(out),
				arg(0), arg(1), arg(2), arg(3), arg(4), arg(5), arg(6), arg(7))
			return nil
		}
	}
	return taking(1), taking(lanes), nil
}
