// The accelerator's instructions. A bfloat16 is held in a float.

#include "npu.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

// Keeps the first bits of a significand, rounding to nearest even.
static float keep(float x, int bits) {
  uint32_t word, dropped = 24 - bits;
  if (isnan(x)) return x;
  memcpy(&word, &x, sizeof word);
  word += (1u << (dropped - 1)) - 1 + (word >> dropped & 1);
  word = word >> dropped << dropped;
  memcpy(&x, &word, sizeof word);
  return x;
}

// A cubic in the fraction, scaled by the whole part.
static float exp2_estimate(float x) {
  if (isnan(x)) return x;
  x = fminf(fmaxf(x, -160), 160);
  float whole = floorf(x), f = x - whole;
  return ldexpf(fmaf(fmaf(fmaf(0.0770672f, f, 0.2276449f), f, 0.6951168f), f, 1), (int)whole);
}

#define INSTRUCTIONS \
  X(add, a + b) X(sub, a - b) X(mul, a * b) X(div, a / b) X(fma, fmaf(a, b, c)) \
  X(neg, -a) X(abs, fabsf(a)) X(widen, a) X(narrow, keep(a, 8)) \
  X(prod, a * b) X(mac, fmaf(a, b, c)) \
  X(exp2_est, exp2_estimate(a)) X(rcp_est, keep(1 / a, 12)) \
  X(lt, a < b) X(le, a <= b) X(eq, a == b) X(not, !a) X(and, a && b) X(or, a || b) \
  X(select, a ? b : c) X(isnan, !!isnan(a)) X(isinf, !!isinf(a)) X(isfinite, !!isfinite(a)) \
  X(isnormal, !!isnormal(a)) X(signbit, !!signbit(a))

int npu_opcode(const char *mnemonic) {
#define X(name, value) #name,
  static const char *const names[] = {INSTRUCTIONS};
#undef X
  for (size_t i = 0; i < sizeof names / sizeof *names; i++)
    if (strcmp(names[i], mnemonic) == 0) return (int)i;
  return -1;
}

#define X(name, value) op_##name,
enum { INSTRUCTIONS };
#undef X

static int cycles_of(int opcode) {
  switch (opcode) {
  case op_div: return 32;
  case op_add: case op_sub: case op_mul: case op_fma: case op_exp2_est: case op_rcp_est: return 4;
  default: return 1;
  }
}

long npu_cycles;

void npu_execute(int opcode, long lanes, double *out, const double *as, const double *bs, const double *cs) {
  npu_cycles += lanes * cycles_of(opcode);
  for (long i = 0; i < lanes; i++) {
    float a = (float)as[i], b = (float)bs[i], c = (float)cs[i];
    switch (opcode) {
#define X(name, value) case op_##name: out[i] = (float)(value); break;
      INSTRUCTIONS
    }
  }
}
