package main

/*
#cgo CFLAGS: -O2
#include <immintrin.h>

// Only the loops are compiled for AVX, so that the rest runs on any processor.
#define AVX __attribute__((target("avx2,fma")))

// These move the next lanes of a column, of which n are left, to and from a vector.
AVX static inline __m256i first(long n) {
	return _mm256_cmpgt_epi64(_mm256_set1_epi64x(n), _mm256_setr_epi64x(0, 1, 2, 3));
}
AVX static inline __m256d load_pd(const double *p, long n) { return n >= 4 ? _mm256_loadu_pd(p) : _mm256_maskload_pd(p, first(n)); }
AVX static inline void store_pd(double *p, long n, __m256d v) {
	if (n >= 4) _mm256_storeu_pd(p, v);
	else if (n > 0) _mm256_maskstore_pd(p, first(n), v);
}
AVX static inline __m256 load_ps(const double *p, long n) {
	return _mm256_set_m128(_mm256_cvtpd_ps(load_pd(p + 4, n - 4)), _mm256_cvtpd_ps(load_pd(p, n)));
}
AVX static inline void store_ps(double *p, long n, __m256 v) {
	store_pd(p, n, _mm256_cvtps_pd(_mm256_castps256_ps128(v)));
	store_pd(p + 4, n - 4, _mm256_cvtps_pd(_mm256_extractf128_ps(v, 1)));
}

// The operators on bits, as the helpers of avx.hcl have them. chassis plugin check compares the two.
#define BITS(s, x) _mm256_cast##s##_si256(x)
#define NUMBER(s, bits) _mm256_castsi256_##s(bits)
#define SIGN(s, x) _mm256_and_##s(_mm256_set1_##s(-0.0), x)
#define SIZE(s, x) _mm256_andnot_##s(_mm256_set1_##s(-0.0), x)
#define SHIFT(s, width, x, by) NUMBER(s, _mm256_slli_epi##width(BITS(s, x), by))

AVX static inline __m256i split_ps(__m256 x) { return _mm256_sub_epi32(BITS(ps, x), BITS(ps, _mm256_set1_ps(0.70703125f))); }
AVX static inline __m256i split_pd(__m256d x) {
	__m256i bits = _mm256_sub_epi64(BITS(pd, x), BITS(pd, _mm256_set1_pd(0.70703125)));
	return _mm256_add_epi64(bits, BITS(pd, _mm256_set1_pd(1))); // With the bias, since no shift keeps a sign.
}
#define SIGNIFICAND(s, width, ones) NUMBER(s, _mm256_add_epi##width( \
	_mm256_and_si256(split_##s(X(s)), ones), BITS(s, _mm256_set1_##s(0.70703125))))
#define BIASED _mm256_or_pd(NUMBER(pd, _mm256_srli_epi64(split_pd(X(pd)), 52)), _mm256_set1_pd(0x1p52))
#define ON_BITS(s, width, fraction, ones, power) \
	LOOP(abs, s, SIZE(s, X(s))) \
	LOOP(copysign, s, _mm256_or_##s(SIZE(s, X(s)), SIGN(s, Y(s)))) \
	LOOP(mulsign, s, _mm256_xor_##s(X(s), SIGN(s, Y(s)))) \
	LOOP(negate_odd, s, _mm256_xor_##s(X(s), SHIFT(s, width, Y(s), width - 1))) \
	LOOP(pow2, s, SHIFT(s, width, X(s), fraction)) \
	LOOP(significand, s, SIGNIFICAND(s, width, ones((1L << fraction) - 1))) \
	LOOP(exponent, s, power)

#define X(s) load_##s(x + i, left)
#define Y(s) load_##s(y + i, left)
#define UNARY(name, s) LOOP(name, s, _mm256_##name##_##s(X(s)))
#define BINARY(name, s) LOOP(name, s, _mm256_##name##_##s(X(s), Y(s)))
#define FUSED(name, s) LOOP(name, s, _mm256_##name##_##s(X(s), Y(s), load_##s(z + i, left)))
#define ROUND(mode, s) LOOP(mode, s, _mm256_round_##s(X(s), _MM_FROUND_##mode))
#define IN(s) \
	ROUND(TO_NEAREST_INT, s) ROUND(TO_NEG_INF, s) ROUND(TO_POS_INF, s) ROUND(TO_ZERO, s) \
	BINARY(add, s) BINARY(sub, s) BINARY(mul, s) BINARY(div, s) BINARY(min, s) BINARY(max, s) \
	FUSED(fmadd, s) FUSED(fmsub, s) FUSED(fnmadd, s) FUSED(fnmsub, s) \
	UNARY(sqrt, s)
#define OPERATORS IN(pd) IN(ps) UNARY(rcp, ps) UNARY(rsqrt, ps) \
	ON_BITS(pd, 64, 52, _mm256_set1_epi64x, _mm256_sub_pd(BIASED, _mm256_set1_pd(0x1p52 + 1023))) \
	ON_BITS(ps, 32, 23, _mm256_set1_epi32, _mm256_cvtepi32_ps(_mm256_srai_epi32(split_ps(X(ps)), 23)))

enum { lanes_pd = 4, lanes_ps = 8 };

#define LOOP(name, s, value) \
	AVX static void name##_##s(long n, double *out, double *x, double *y, double *z) { \
		long i = 0, left = lanes_##s; \
		for (; i + left <= n; i += left) store_##s(out + i, left, value); \
		if ((left = n - i) > 0) store_##s(out + i, left, value); \
	}
OPERATORS
#undef LOOP

#define LOOP(name, s, value) {#name "_" #s, name##_##s},
static const struct {
	const char *name;
	void (*run)(long, double *, double *, double *, double *);
} loops[] = {OPERATORS{0}};

static const char *name(int i) { return loops[i].name; }
static void run(int i, long n, double *out, double *x, double *y, double *z) { loops[i].run(n, out, x, y, z); }
*/
import "C"

import (
	"fmt"
	"unsafe"

	"golang.org/x/sys/cpu"

	"github.com/chassis-fp/chassis/sdk"
)

// open gives a function for each loop. Loops keep no pointers.
func open(target string) (*sdk.Backend, error) {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		return nil, fmt.Errorf("%w: this processor lacks AVX2 or FMA", sdk.ErrMissing)
	}
	funcs := sdk.Funcs{}
	for i := C.int(0); C.name(i) != nil; i++ {
		funcs[C.GoString(C.name(i))] = func(out []float64, args [][]float64) error {
			arg := func(k int) *C.double { return first(args[min(k, len(args)-1)]) }
			C.run(i, C.long(len(out)), first(out), arg(0), arg(1), arg(2))
			return nil
		}
	}
	backend, err := funcs.Open(target)
	if err != nil {
		return nil, err
	}
	return &sdk.Backend{Link: func(op sdk.Operator) (sdk.Func, error) {
		if op.Link == "lookup" {
			return sdk.Lookup(op)
		}
		return backend.Link(op)
	}}, nil
}

func first(column []float64) *C.double { return (*C.double)(unsafe.SliceData(column)) }
