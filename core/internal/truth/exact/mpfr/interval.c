#include "interval.h"

#include <stdlib.h>

_Static_assert(GMP_NUMB_BITS == 64 && sizeof(mpfr_exp_t) == 8, "Chassis needs a 64-bit MPFR");
_Static_assert(EXP_ZERO == __MPFR_EXP_ZERO && EXP_INF == __MPFR_EXP_INF, "unknown layout of mpfr_t");

interval *new_intervals(long n) {
  interval *all = calloc(n + 1, sizeof *all);
  if (!all) abort();
  for (long i = 0; i < n; i++) mpfr_inits2(128, all[i].lo, all[i].hi, (mpfr_ptr)0);
  return all;
}

void free_intervals(interval *all, long n) {
  for (long i = 0; i < n; i++) mpfr_clears(all[i].lo, all[i].hi, (mpfr_ptr)0);
  free(all);
}

static int apply(int f, mpfr_ptr z, mpfr_srcptr a, mpfr_srcptr b, mpfr_rnd_t r) {
  int sign;
  switch (f) {
#define CALL1(name) case F_##name: return mpfr_##name(z, a, r);
#define CALL2(name) case F_##name: return mpfr_##name(z, a, b, r);
    UNARY(CALL1)
    BINARY(CALL2)
  case F_const_pi:
    return mpfr_const_pi(z, r);
  case F_lgamma:
    return mpfr_lgamma(z, &sign, a, r);
  case F_mul:
    return mpfr_zero_p(a) || mpfr_zero_p(b) ? mpfr_set_ui(z, 0, r) : mpfr_mul(z, a, b, r);
  }
  abort(); // Binary lets no other number through.
}

// measure finishes an interval. It makes every zero positive, so that no
// function sees a side of zero that the reals lack.
static void measure(interval *z) {
  MPFR_DECL_INIT(gap, 32);
  if (mpfr_nan_p(z->lo)) mpfr_set_inf(z->lo, -1);
  if (mpfr_nan_p(z->hi)) mpfr_set_inf(z->hi, 1);
  if (mpfr_zero_p(z->lo)) mpfr_set_zero(z->lo, 1);
  if (mpfr_zero_p(z->hi)) mpfr_set_zero(z->hi, 1);
  mpfr_sub(gap, z->hi, z->lo, MPFR_RNDA);
  z->width = mpfr_regular_p(gap) ? mpfr_get_exp(gap) : mpfr_inf_p(gap) ? BEYOND : -BEYOND;
}

// bracket finishes an interval whose lower end is a number rounded down.
static void bracket(interval *z, int inexact) {
  if (!inexact && mpfr_regular_p(z->lo)) {
    z->width = -BEYOND;
    return;
  }
  mpfr_set_prec(z->hi, mpfr_get_prec(z->lo));
  mpfr_set(z->hi, z->lo, MPFR_RNDU);
  if (inexact) mpfr_nextabove(z->hi);
  measure(z);
}

void enclose(uintptr_t handle, int f, long prec, uintptr_t a, uintptr_t b, uintptr_t c, uintptr_t d) {
  interval *z = (interval *)handle;
  mpfr_set_prec(z->lo, prec);
  int loose = bound_by_series(z->lo, f, (mpfr_srcptr)a, MPFR_RNDD);
  int inexact = loose || apply(f, z->lo, (mpfr_srcptr)a, (mpfr_srcptr)b, MPFR_RNDD);
  if (loose || a != c || b != d) {
    mpfr_set_prec(z->hi, prec);
    if (!bound_by_series(z->hi, f, (mpfr_srcptr)c, MPFR_RNDU)) {
      apply(f, z->hi, (mpfr_srcptr)c, (mpfr_srcptr)d, MPFR_RNDU);
    }
    measure(z);
    return;
  }
  // An exact result is often short, and what is computed from it then cheaper.
  if (!inexact && prec > 128 && mpfr_regular_p(z->lo)) {
    mpfr_prec_round(z->lo, mpfr_min_prec(z->lo), MPFR_RNDD);
  }
  bracket(z, inexact);
}

void set_double(uintptr_t handle, double lo, double hi) {
  interval *z = (interval *)handle;
  mpfr_set_prec(z->lo, 53);
  mpfr_set_d(z->lo, lo, MPFR_RNDD);
  if (lo == hi) {
    bracket(z, 0);
    return;
  }
  mpfr_set_prec(z->hi, 53);
  mpfr_set_d(z->hi, hi, MPFR_RNDU);
  measure(z);
}

void set_rational(uintptr_t handle, const char *hex, long prec) {
  interval *z = (interval *)handle;
  mpq_t q;
  mpq_init(q);
  mpq_set_str(q, hex, 16);
  mpfr_set_prec(z->lo, prec);
  bracket(z, mpfr_set_q(z->lo, q, MPFR_RNDD));
  mpq_clear(q);
}

void widen(uintptr_t handle, long down, long up, double limit) {
  interval *z = (interval *)handle;
  MPFR_DECL_INIT(step, 2);
  if (z->width == -BEYOND) {
    mpfr_set_prec(z->hi, mpfr_get_prec(z->lo));
    mpfr_set(z->hi, z->lo, MPFR_RNDU);
  }
  if (down > -BEYOND) {
    mpfr_set_ui_2exp(step, 1, down, MPFR_RNDU);
    mpfr_sub(z->lo, z->lo, step, MPFR_RNDD);
  }
  mpfr_set_ui_2exp(step, 1, up, MPFR_RNDU);
  mpfr_add(z->hi, z->hi, step, MPFR_RNDU);
  if (mpfr_cmp_d(z->lo, -limit) < 0) mpfr_set_d(z->lo, -limit, MPFR_RNDD);
  if (mpfr_cmp_d(z->hi, limit) > 0) mpfr_set_d(z->hi, limit, MPFR_RNDU);
  measure(z);
}
