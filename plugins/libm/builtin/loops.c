// A loop over columns for each operator of the targets, in each of C's types.

#include "loops.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

// What each letter computes in, and what holds it in a column. Go aligns a
// column to 8 bytes only.
typedef float type_f;
typedef double type_d, cell_f, cell_d;
typedef long double type_l, __attribute__((aligned(8))) cell_l;

// The operators on bits, as the helpers of language.hcl have them. chassis plugin check compares the two.
#define ON_BITS(t, word, fraction, bias) \
  static word bits_##t(type_##t x) { word bits; memcpy(&bits, &x, sizeof x); return bits; } \
  static type_##t number_##t(word bits) { type_##t x; memcpy(&x, &bits, sizeof x); return x; } \
  static word split_##t(type_##t x) { return bits_##t(x) + bits_##t(1) - bits_##t(0.70703125); } \
  static type_##t pow2_##t(type_##t x) { return number_##t(bits_##t(x) << fraction); } \
  static type_##t negate_odd_##t(type_##t x, type_##t y) { return number_##t(bits_##t(x) ^ bits_##t(y) << (8 * sizeof x - 1)); } \
  static type_##t exponent_##t(type_##t x) { return (int)(split_##t(x) >> fraction) - bias; } \
  static type_##t significand_##t(type_##t x) { \
    return number_##t((split_##t(x) & (((word)1 << fraction) - 1)) + bits_##t(0.70703125)); \
  }
ON_BITS(f, uint32_t, 23, 127)
ON_BITS(d, uint64_t, 52, 1023)

#define BITWISE(name) X(name, f, f, "ff", name##_f(x)) X(name, d, d, "dd", name##_d(x))
#define UNARY(name) \
  X(name, f, f, "ff", name##f(x)) X(name, d, d, "dd", name(x)) X(name, l, l, "ll", name##l(x))
#define BINARY(name) \
  X(name, f, f, "fff", name##f(x, y)) X(name, d, d, "ddd", name(x, y)) X(name, l, l, "lll", name##l(x, y))
#define INFIX(name, op) \
  X(name, f, f, "fff", x op y) X(name, d, d, "ddd", x op y) X(name, l, l, "lll", x op y)
#define CASTS(a, b) X(cast, a, b, #a #b, x) X(cast, b, a, #b #a, x)

#define OPERATORS \
  INFIX(add, +) INFIX(sub, -) INFIX(mul, *) INFIX(div, /) \
  X(neg, f, f, "ff", -x) X(neg, d, d, "dd", -x) X(neg, l, l, "ll", -x) \
  X(fma, f, f, "ffff", fmaf(x, y, z)) X(fma, d, d, "dddd", fma(x, y, z)) \
  CASTS(f, d) CASTS(f, l) CASTS(d, l) \
  UNARY(fabs) UNARY(sqrt) UNARY(cbrt) BINARY(hypot) BINARY(pow) \
  UNARY(exp) UNARY(exp2) UNARY(expm1) UNARY(log) UNARY(log2) UNARY(log10) UNARY(log1p) \
  UNARY(sin) UNARY(cos) UNARY(tan) UNARY(asin) UNARY(acos) UNARY(atan) BINARY(atan2) \
  UNARY(sinh) UNARY(cosh) UNARY(tanh) UNARY(asinh) UNARY(acosh) UNARY(atanh) \
  UNARY(erf) UNARY(erfc) UNARY(tgamma) UNARY(lgamma) \
  X(j0, d, d, "dd", j0(x)) X(j1, d, d, "dd", j1(x)) X(y0, d, d, "dd", y0(x)) X(y1, d, d, "dd", y1(x)) \
  UNARY(ceil) UNARY(floor) UNARY(trunc) UNARY(round) UNARY(nearbyint) \
  BINARY(fmod) BINARY(remainder) BINARY(fmin) BINARY(fmax) BINARY(fdim) BINARY(copysign) \
  BITWISE(pow2) BITWISE(significand) BITWISE(exponent) \
  X(negate_odd, f, f, "fff", negate_odd_f(x, y)) X(negate_odd, d, d, "ddd", negate_odd_d(x, y))

#define LOOP(name, from, to, value) \
  static void name##_##from##to(long n, void *restrict out, const void *xs, const void *ys, const void *zs) { \
    for (long i = 0; i < n; i++) { \
      __attribute__((unused)) type_##from x = ((const cell_##from *)xs)[i], \
          y = ((const cell_##from *)ys)[i], z = ((const cell_##from *)zs)[i]; \
      ((cell_##to *)out)[i] = (type_##to)(value); \
    } \
  }
#define X(name, from, to, types, value) LOOP(name, from, to, value)
OPERATORS
#undef X

// The commonest loops again, for a processor with AVX and FMA. Each gives the same bits: the instruction
// those of libm's fma. For the other four, rounding to double and then to float is as rounding once
// (Figueroa, "When is double rounding innocuous?", 1995), and spares the conversions that take most of the time.
#ifdef __x86_64__
#define QUICK_INFIX(name, op) X(name, d, f, "fff", x op y) X(name, d, d, "ddd", x op y)
#define QUICK \
  QUICK_INFIX(add, +) QUICK_INFIX(sub, -) QUICK_INFIX(mul, *) QUICK_INFIX(div, /) \
  X(fma, f, f, "ffff", fmaf(x, y, z)) X(fma, d, d, "dddd", fma(x, y, z))
#define X(name, from, to, types, value) __attribute__((target("fma"))) LOOP(quick_##name, from, to, value)
QUICK
#undef X
#endif

loop chassis_libm_loop(const char *key) {
#ifdef __x86_64__
#define X(name, from, to, types, value) if (strcmp(key, #name " " types) == 0) return quick_##name##_##from##to;
  if (__builtin_cpu_supports("fma")) { QUICK }
#undef X
#endif
#define X(name, from, to, types, value) {#name " " types, name##_##from##to},
  static const struct { const char *key; loop run; } loops[] = {OPERATORS};
  for (size_t i = 0; i < sizeof loops / sizeof *loops; i++)
    if (strcmp(loops[i].key, key) == 0) return loops[i].run;
  return NULL;
}
