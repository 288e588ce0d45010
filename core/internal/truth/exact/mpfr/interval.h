#include <limits.h>
#include <stdint.h>

#include <mpfr.h>

// The default range of MPFR, so that the same points are undecided as in Herbie.
#define MAX_EXP ((1L << 30) - 1)
#define BEYOND (1L << 61)

// MPFR marks these values in the exponent field, as its own macros rely on.
#define EXP_ZERO (LONG_MIN + 1)
#define EXP_INF (LONG_MIN + 3)

typedef struct {
  mpfr_t lo, hi; // Of a point, only lo is set.
  long width;    // The exponent of hi - lo.
} interval;

// The functions that the table of operators may name, without their prefix.
#define UNARY(X)                                                               \
  X(set) X(neg) X(abs) X(sqrt) X(cbrt) X(exp) X(exp2) X(expm1) X(log) X(log2)  \
  X(log10) X(log1p) X(sin) X(cos) X(tan) X(asin) X(acos) X(atan) X(sinh)       \
  X(cosh) X(tanh) X(asinh) X(acosh) X(atanh) X(erf) X(erfc) X(gamma)           \
  X(digamma) X(rint_ceil) X(rint_floor) X(rint_trunc) X(rint_round)            \
  X(rint_roundeven) X(j0) X(j1) X(y0) X(y1)
#define BINARY(X) X(add) X(sub) X(div) X(pow) X(min) X(max)

// Those from erfcx on are our own.
#define FUNCTIONS(X) X(const_pi) X(mul) X(lgamma) UNARY(X) BINARY(X) X(erfcx) X(erfinv) X(erfcinv)

#define NAME(f) F_##f,
enum { F_none, FUNCTIONS(NAME) };
#define TEXT(f) " " #f
#define FUNCTION_NAMES "none" FUNCTIONS(TEXT)

interval *new_intervals(long n);
void free_intervals(interval *all, long n);
void enclose(uintptr_t z, int f, long prec, uintptr_t a, uintptr_t b, uintptr_t c, uintptr_t d);
void set_double(uintptr_t z, double lo, double hi);
void set_rational(uintptr_t z, const char *hex, long prec);
void widen(uintptr_t z, long down, long up, double limit);

// bound_by_series sets z to a bound of f(x) in the direction r, within two ulps,
// if x is near enough to where f has a simple series, or MPFR lacks f. Otherwise it returns 0.
int bound_by_series(mpfr_ptr z, int f, mpfr_srcptr x, mpfr_rnd_t r);

// bound_special is the same for a function that MPFR lacks, at any x in its domain.
void bound_special(mpfr_ptr z, int f, mpfr_srcptr x, mpfr_rnd_t r);
