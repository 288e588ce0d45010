// Near zero, MPFR's elementary functions work at several times the precision
// asked for, though a few terms of a series would do. Cancellation at a tiny
// argument is the commonest reason to need thousands of bits.

#include "interval.h"

// With more terms than this, MPFR's own methods are as fast.
enum { MOST_TERMS = 24, GUARD = 16 };

// ratio gives term k of a series over term k - 1, but for the power of x.
static void ratio(int f, unsigned long k, unsigned long *over, unsigned long *under) {
  *over = 1;
  switch (f) {
  case F_exp: *under = k; break;
  case F_expm1: *under = k + 1; break;
  case F_cos: case F_cosh: *under = (2 * k - 1) * 2 * k; break;
  case F_sin: case F_sinh: *under = 2 * k * (2 * k + 1); break;
  case F_log1p: *over = k, *under = k + 1; break;
  case F_atan: case F_atanh: *over = 2 * k - 1, *under = 2 * k + 1; break;
  default: *over = (2 * k - 1) * (2 * k - 1), *under = 2 * k * (2 * k + 1); // asin, asinh.
  }
}

// tail sets sum to the series of f without its first term, with a relative
// error below 2^(12 - precision). Each term is below 2^-drop of the one before.
static void tail(mpfr_ptr sum, int f, mpfr_srcptr x, int squares, long drop) {
  long prec = mpfr_get_prec(sum);
  mpfr_t factor, term;
  mpfr_inits2(prec, factor, term, (mpfr_ptr)0);
  if (squares) mpfr_sqr(factor, x, MPFR_RNDN);
  else mpfr_set(factor, x, MPFR_RNDN);
  if (f == F_sin || f == F_cos || f == F_log1p || f == F_atan || f == F_asinh) mpfr_neg(factor, factor, MPFR_RNDN);
  if (f == F_exp || f == F_cos || f == F_cosh) mpfr_set_ui(term, 1, MPFR_RNDN);
  else mpfr_set(term, x, MPFR_RNDN);
  mpfr_prec_round(factor, mpfr_min_prec(factor), MPFR_RNDN);
  mpfr_set_zero(sum, 1);
  for (long k = 1; (k - 1) * drop < prec; k++) {
    unsigned long over, under;
    ratio(f, k, &over, &under);
    mpfr_mul(term, term, factor, MPFR_RNDN);
    if (over > 1) mpfr_mul_ui(term, term, over, MPFR_RNDN);
    mpfr_div_ui(term, term, under, MPFR_RNDN);
    mpfr_add(sum, sum, term, MPFR_RNDN);
  }
  mpfr_clears(factor, term, (mpfr_ptr)0);
}

// bound sets z to a lower or an upper bound of f(x), by the direction of r.
static void bound(mpfr_ptr z, int f, mpfr_srcptr x, int squares, long drop, mpfr_rnd_t r) {
  long needed = mpfr_get_prec(z) - drop;
  mpfr_t sum;
  MPFR_DECL_INIT(error, 2);
  mpfr_init2(sum, (needed > 0 ? needed : 0) + 2 * GUARD);
  tail(sum, f, x, squares, drop);
  mpfr_set_si_2exp(error, r == MPFR_RNDU ? 1 : -1, mpfr_get_exp(sum) - mpfr_get_prec(sum) + GUARD, r);
  mpfr_add(sum, sum, error, r);
  if (f == F_exp || f == F_cos || f == F_cosh) mpfr_add_ui(z, sum, 1, r);
  else mpfr_add(z, sum, x, r);
  mpfr_clear(sum);
}

// quotient bounds tan or tanh. The denominator is positive.
static void quotient(mpfr_ptr z, int over, int under, mpfr_srcptr x, long drop, mpfr_rnd_t r) {
  mpfr_t top, bottom;
  mpfr_inits2(mpfr_get_prec(z) + 4, top, bottom, (mpfr_ptr)0);
  bound(top, over, x, 1, drop, r);
  bound(bottom, under, x, 1, drop, (r == MPFR_RNDU) == (mpfr_sgn(x) > 0) ? MPFR_RNDD : MPFR_RNDU);
  mpfr_div(z, top, bottom, r);
  mpfr_clears(top, bottom, (mpfr_ptr)0);
}

static int log_near_one(mpfr_ptr z, mpfr_srcptr x, mpfr_rnd_t r) {
  if (mpfr_sgn(x) < 0 || mpfr_get_exp(x) < 0 || mpfr_get_exp(x) > 1) return 0;
  mpfr_t excess;
  mpfr_init2(excess, mpfr_get_prec(x) + 1);
  mpfr_sub_ui(excess, x, 1, r);
  int done = bound_by_series(z, F_log1p, excess, r);
  mpfr_clear(excess);
  return done;
}

// quarter_turns sets k to x / (pi/2), rounded, and reports whether that was nearly whole.
static int quarter_turns(mpfr_ptr k, mpfr_srcptr x) {
  mpfr_t turns;
  mpfr_init2(turns, mpfr_get_prec(k));
  mpfr_const_pi(turns, MPFR_RNDN);
  mpfr_div(turns, x, turns, MPFR_RNDN);
  mpfr_mul_2ui(turns, turns, 1, MPFR_RNDN);
  mpfr_round(k, turns);
  mpfr_sub(turns, turns, k, MPFR_RNDN);
  int whole = mpfr_zero_p(turns) || mpfr_get_exp(turns) < -2 * GUARD;
  mpfr_clear(turns);
  return whole;
}

// near_axis bounds sin or cos beside a multiple of pi/2, where an angle such as pi * x lies at
// every round x. MPFR finds that cancellation only by trying ever more digits.
static int near_axis(mpfr_ptr z, int f, mpfr_srcptr x, mpfr_rnd_t r) {
  mpfr_t k, rest;
  mpfr_init2(k, mpfr_get_exp(x) + 4 * GUARD);
  if (!quarter_turns(k, x)) {
    mpfr_clear(k);
    return 0;
  }
  long prec = mpfr_get_exp(x) + mpfr_get_prec(x) + mpfr_get_prec(z) + 4 * GUARD;
  long slip = mpfr_get_exp(x) + 3 - prec; // The exponent of a bound on the error in rest.
  mpfr_init2(rest, prec);
  mpfr_const_pi(rest, MPFR_RNDN);
  mpfr_mul(rest, rest, k, MPFR_RNDN);
  mpfr_div_2ui(rest, rest, 1, MPFR_RNDN);
  mpfr_sub(rest, x, rest, MPFR_RNDN);

  mpfr_div_2ui(k, k, 2, MPFR_RNDN);
  mpfr_frac(k, k, MPFR_RNDN);
  int quadrant = ((int)(4 * mpfr_get_d(k, MPFR_RNDN)) + 4 + (f == F_cos)) % 4;
  int cosine = quadrant % 2, negated = quadrant / 2, up = (r == MPFR_RNDU) != negated;
  int done = mpfr_regular_p(rest) && mpfr_get_exp(rest) - slip > mpfr_get_prec(z) + GUARD;
  if (done) {
    int rising = !cosine || mpfr_sgn(rest) < 0;
    mpfr_rnd_t toward = up == rising ? MPFR_RNDU : MPFR_RNDD;
    mpfr_set_si_2exp(k, up == rising ? 1 : -1, slip, MPFR_RNDN);
    mpfr_add(rest, rest, k, toward);
    mpfr_prec_round(rest, mpfr_get_prec(z) + GUARD, toward);
    done = bound_by_series(z, cosine ? F_cos : F_sin, rest, up ? MPFR_RNDU : MPFR_RNDD);
  }
  if (done && negated) mpfr_neg(z, z, MPFR_RNDN);
  mpfr_clears(k, rest, (mpfr_ptr)0);
  return done;
}

// The series that MPFR 4.2.0 uses for erf and erfc cancels where x^2 is 3, and
// there it hangs or aborts. This one has only positive terms:
// erf(x) = 2x exp(-x^2) / sqrt(pi) * the sum of (2x^2)^k / (2k+1)!!.
static int erf_near_root3(mpfr_ptr z, int f, mpfr_srcptr x, mpfr_rnd_t r) {
  double size = mpfr_get_d(x, MPFR_RNDN);
  if (!(size * size > 2.999 && size * size < 3.001)) return 0;
  long prec = mpfr_get_prec(z) + 3 * GUARD;
  mpfr_t factor, term, sum;
  mpfr_inits2(prec, factor, term, sum, (mpfr_ptr)0);
  mpfr_sqr(factor, x, MPFR_RNDN);
  mpfr_neg(term, factor, MPFR_RNDN);
  mpfr_exp(term, term, MPFR_RNDN);
  mpfr_mul(term, term, x, MPFR_RNDN);
  mpfr_const_pi(sum, MPFR_RNDN);
  mpfr_sqrt(sum, sum, MPFR_RNDN);
  mpfr_div(term, term, sum, MPFR_RNDN);
  mpfr_mul_2ui(term, term, 1, MPFR_RNDN);
  mpfr_mul_2ui(factor, factor, 1, MPFR_RNDN);
  mpfr_set(sum, term, MPFR_RNDN);
  for (unsigned long k = 1; mpfr_get_exp(term) > -prec; k++) {
    mpfr_mul(term, term, factor, MPFR_RNDN);
    mpfr_div_ui(term, term, 2 * k + 1, MPFR_RNDN);
    mpfr_add(sum, sum, term, MPFR_RNDN);
  }
  if (f == F_erfc) mpfr_ui_sub(sum, 1, sum, MPFR_RNDN);
  mpfr_set_si_2exp(term, r == MPFR_RNDU ? 1 : -1, 2 * GUARD - prec, r);
  mpfr_add(z, sum, term, r);
  mpfr_clears(factor, term, sum, (mpfr_ptr)0);
  return 1;
}

int bound_by_series(mpfr_ptr z, int f, mpfr_srcptr x, mpfr_rnd_t r) {
  int squares = 1;
  switch (f) {
  case F_erf: case F_erfc:
    return erf_near_root3(z, f, x, r);
  case F_erfcx: case F_erfinv: case F_erfcinv:
    bound_special(z, f, x, r);
    return 1;
  case F_log:
    return mpfr_regular_p(x) && log_near_one(z, x, r);
  case F_exp: case F_expm1: case F_log1p:
    squares = 0;
    break;
  case F_sin: case F_cos:
    // A float of 53 bits is hardly ever that near.
    if (mpfr_regular_p(x) && mpfr_get_exp(x) > 0 && mpfr_get_prec(x) > 64) return near_axis(z, f, x, r);
    break;
  case F_tan: case F_sinh: case F_cosh: case F_tanh:
  case F_asin: case F_atan: case F_asinh: case F_atanh:
    break;
  default:
    return 0;
  }
  if (!mpfr_regular_p(x) || mpfr_get_exp(x) < -MAX_EXP / 16 || mpfr_get_exp(x) > -8) return 0;
  long drop = -mpfr_get_exp(x) * (1 + squares);
  if (drop < mpfr_get_prec(z) / MOST_TERMS) return 0;
  if (f == F_tan) quotient(z, F_sin, F_cos, x, drop, r);
  else if (f == F_tanh) quotient(z, F_sinh, F_cosh, x, drop, r);
  else bound(z, f, x, squares, drop, r);
  return 1;
}
