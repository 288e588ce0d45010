// A loop over columns for each operator of the targets, in each of C's types.

#include "loops.h"

#include <math.h>
#include <string.h>

// What each letter computes in, and what holds it in a column. Go aligns a
// column to 8 bytes only.
typedef float type_f;
typedef double type_d, cell_f, cell_d;
typedef long double type_l, __attribute__((aligned(8))) cell_l;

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
  UNARY(ceil) UNARY(floor) UNARY(trunc) UNARY(round) UNARY(nearbyint) \
  BINARY(fmod) BINARY(remainder) BINARY(fmin) BINARY(fmax) BINARY(fdim) BINARY(copysign)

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

// The instruction gives the bits of libm's fma, without a call for each point.
#ifdef __x86_64__
__attribute__((target("fma"))) LOOP(fused, f, f, fmaf(x, y, z))
__attribute__((target("fma"))) LOOP(fused, d, d, fma(x, y, z))
#endif

loop chassis_libm_loop(const char *key) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("fma") && strcmp(key, "fma ffff") == 0) return fused_ff;
  if (__builtin_cpu_supports("fma") && strcmp(key, "fma dddd") == 0) return fused_dd;
#endif
#define X(name, from, to, types, value) {#name " " types, name##_##from##to},
  static const struct { const char *key; loop run; } loops[] = {OPERATORS};
  for (size_t i = 0; i < sizeof loops / sizeof *loops; i++)
    if (strcmp(loops[i].key, key) == 0) return loops[i].run;
  return NULL;
}
