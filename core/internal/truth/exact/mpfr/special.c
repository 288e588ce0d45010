// The scaled and the inverse error functions, which MPFR lacks. Each is computed
// with spare digits and a bound on its error, which then moves the result outward.

#include "interval.h"

// The errors below stay within 2^(SPARE/2) roundings at the working precision.
enum { SPARE = 48 };

// outward rounds y, which is within 2^error of the truth, to a bound in the direction r.
static void outward(mpfr_ptr z, mpfr_srcptr y, long error, mpfr_rnd_t r) {
  MPFR_DECL_INIT(step, 2);
  mpfr_set_si_2exp(step, r == MPFR_RNDU ? 1 : -1, error, r);
  mpfr_add(z, y, step, r);
}

// error_function is erf or erfc, within a few roundings.
static void error_function(mpfr_ptr z, int f, mpfr_srcptr x, mpfr_rnd_t r) {
  if (!bound_by_series(z, f, x, r)) (f == F_erf ? mpfr_erf : mpfr_erfc)(z, x, r);
}

static void root_pi(mpfr_ptr z) {
  mpfr_const_pi(z, MPFR_RNDN);
  mpfr_sqrt(z, z, MPFR_RNDN);
}

// erfcx_far sums the asymptotic series, if x^2 is large enough for its terms to fall
// below the precision. It alternates, so it errs by less than the first that is left out.
static int erfcx_far(mpfr_ptr z, mpfr_srcptr x) {
  long prec = mpfr_get_prec(z);
  double size = mpfr_get_d(x, MPFR_RNDZ);
  if (!(size > 0 && size * size > prec)) return 0;
  mpfr_t factor, term;
  mpfr_inits2(prec, factor, term, (mpfr_ptr)0);
  mpfr_ui_div(factor, 1, x, MPFR_RNDN);
  mpfr_sqr(factor, factor, MPFR_RNDN);
  mpfr_div_si(factor, factor, -2, MPFR_RNDN);
  mpfr_set_ui(z, 1, MPFR_RNDN);
  mpfr_set(term, factor, MPFR_RNDN);
  for (unsigned long k = 1; mpfr_regular_p(term) && mpfr_get_exp(term) > -prec; k++) {
    mpfr_add(z, z, term, MPFR_RNDN);
    mpfr_mul(term, term, factor, MPFR_RNDN);
    mpfr_mul_ui(term, term, 2 * k + 1, MPFR_RNDN);
  }
  root_pi(term);
  mpfr_div(z, z, term, MPFR_RNDN);
  mpfr_div(z, z, x, MPFR_RNDN);
  mpfr_clears(factor, term, (mpfr_ptr)0);
  return 1;
}

// erfcx_near bounds the product, whose factors are both positive.
static void erfcx_near(mpfr_ptr z, mpfr_srcptr x, mpfr_rnd_t r) {
  mpfr_t square, factor;
  mpfr_init2(square, 2 * mpfr_get_prec(x));
  mpfr_init2(factor, mpfr_get_prec(z));
  mpfr_sqr(square, x, r);
  if (!bound_by_series(factor, F_exp, square, r)) mpfr_exp(factor, square, r);
  error_function(z, F_erfc, x, r);
  mpfr_mul(z, z, factor, r);
  mpfr_clears(square, factor, (mpfr_ptr)0);
}

static void bound_erfcx(mpfr_ptr z, mpfr_srcptr x, mpfr_rnd_t r) {
  mpfr_t y;
  mpfr_init2(y, mpfr_get_prec(z) + SPARE);
  if (mpfr_sgn(x) > 0 && (mpfr_inf_p(x) || mpfr_get_exp(x) > MAX_EXP / 2)) {
    mpfr_set_ui_2exp(z, r == MPFR_RNDU, -MAX_EXP / 2, r);
  } else if (erfcx_far(y, x)) {
    outward(z, y, mpfr_get_exp(y) - mpfr_get_prec(y) + SPARE / 2, r);
  } else {
    erfcx_near(y, x, r);
    mpfr_set(z, y, r);
  }
  mpfr_clear(y);
}

// An equation sets miss to its residual at t, and step to that over its slope.
typedef void equation(mpfr_ptr miss, mpfr_ptr step, mpfr_srcptr t, mpfr_srcptr goal);

// by_erf is erf(t) = goal, for a goal up to 1/2 in size. The slope there is over 1/2.
static void by_erf(mpfr_ptr miss, mpfr_ptr step, mpfr_srcptr t, mpfr_srcptr goal) {
  root_pi(miss);
  mpfr_sqr(step, t, MPFR_RNDN);
  mpfr_exp(step, step, MPFR_RNDN);
  mpfr_mul(step, step, miss, MPFR_RNDN);
  error_function(miss, F_erf, t, MPFR_RNDD);
  mpfr_sub(miss, miss, goal, MPFR_RNDN);
  mpfr_mul(step, step, miss, MPFR_RNDN);
  mpfr_div_2ui(step, step, 1, MPFR_RNDN);
}

// by_log_erfc is log(erfc(t)) = goal, for a positive t. The slope there is steeper than 1 and than 2t.
static void by_log_erfc(mpfr_ptr miss, mpfr_ptr step, mpfr_srcptr t, mpfr_srcptr goal) {
  if (!erfcx_far(step, t)) erfcx_near(step, t, MPFR_RNDD);
  mpfr_log(miss, step, MPFR_RNDN);
  mpfr_fms(miss, t, t, miss, MPFR_RNDN);
  mpfr_add(miss, miss, goal, MPFR_RNDN);
  mpfr_mul(step, step, miss, MPFR_RNDN);
  mpfr_t factor;
  mpfr_init2(factor, mpfr_get_prec(step));
  root_pi(factor);
  mpfr_mul(step, step, factor, MPFR_RNDN);
  mpfr_div_2ui(step, step, 1, MPFR_RNDN);
  mpfr_clear(factor);
}

// solve bounds the root of an equation by Newton's method from t, at a precision that doubles. The
// bound does not rest on its convergence: the distance to the root is at most twice the last residual.
static void solve(mpfr_ptr z, equation *residual, mpfr_ptr t, mpfr_srcptr goal, mpfr_rnd_t r) {
  enum { MOST_STEPS = 40, FIRST = 60 };
  long full = mpfr_get_prec(z) + SPARE, prec = FIRST, error = 0;
  mpfr_t miss, step;
  mpfr_inits2(full, miss, step, (mpfr_ptr)0);
  for (int k = 0;; k++) {
    prec = prec < full ? prec : full;
    mpfr_set_prec(miss, prec);
    mpfr_set_prec(step, prec);
    mpfr_prec_round(t, prec, MPFR_RNDN);
    residual(miss, step, t, goal);
    long noise = mpfr_get_exp(t) - prec + SPARE / 2;
    error = 2 + (mpfr_zero_p(miss) || mpfr_get_exp(miss) < noise ? noise : mpfr_get_exp(miss));
    if (prec == full && (error == noise + 2 || k >= MOST_STEPS)) break;
    long right = mpfr_zero_p(step) ? prec : mpfr_get_exp(t) - mpfr_get_exp(step);
    mpfr_sub(t, t, step, MPFR_RNDN);
    if (4 * right > prec) prec = 4 * right;
    if (k >= MOST_STEPS) prec = full;
  }
  outward(z, t, error, r);
  mpfr_clears(miss, step, (mpfr_ptr)0);
}

// inverse bounds erfinv(x), where 1 - |x| is rest. Of the two, the one that is at most 1/2 in size must be exact.
static void inverse(mpfr_ptr z, mpfr_srcptr x, mpfr_srcptr rest, mpfr_rnd_t r) {
  mpfr_t t, goal;
  mpfr_inits2(mpfr_get_prec(z) + SPARE, t, goal, (mpfr_ptr)0);
  int negative = mpfr_sgn(x) < 0;
  if (mpfr_zero_p(x)) {
    mpfr_set_zero(z, 1);
  } else if (mpfr_get_exp(x) < -MAX_EXP / 2) { // A residual would underflow. The truth is between 0 and x.
    mpfr_mul_ui(z, x, negative == (r == MPFR_RNDD), r);
  } else if (mpfr_cmp_d(rest, 0.5) > 0 || mpfr_cmp_d(x, negative ? -0.5 : 0.5) == 0) {
    mpfr_set(t, x, MPFR_RNDN);
    solve(z, by_erf, t, x, r);
  } else {
    mpfr_log(goal, rest, MPFR_RNDN);
    mpfr_neg(t, goal, MPFR_RNDN);
    mpfr_sqrt(t, t, MPFR_RNDN);
    solve(z, by_log_erfc, t, goal, negative == (r == MPFR_RNDU) ? MPFR_RNDD : MPFR_RNDU);
    if (negative) mpfr_neg(z, z, r);
  }
  mpfr_clears(t, goal, (mpfr_ptr)0);
}

void bound_special(mpfr_ptr z, int f, mpfr_srcptr x, mpfr_rnd_t r) {
  if (f == F_erfcx) {
    bound_erfcx(z, x, r);
    return;
  }
  // These differences are exact wherever inverse needs them to be.
  mpfr_t centred, rest;
  mpfr_inits2(mpfr_get_prec(x) + 2, centred, rest, (mpfr_ptr)0);
  if (f == F_erfinv) {
    mpfr_set(centred, x, MPFR_RNDN);
    mpfr_abs(rest, x, MPFR_RNDN);
    mpfr_ui_sub(rest, 1, rest, MPFR_RNDU);
  } else {
    mpfr_ui_sub(centred, 1, x, MPFR_RNDA);
    if (mpfr_sgn(centred) > 0) mpfr_set(rest, x, MPFR_RNDN);
    else mpfr_ui_sub(rest, 2, x, MPFR_RNDN);
  }
  inverse(z, centred, rest, r);
  mpfr_clears(centred, rest, (mpfr_ptr)0);
}
