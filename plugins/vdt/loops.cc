// A loop over columns for each of vdt's fast functions, in both precisions.

// Emitted code is built without contraction, and the loops must round as it does.
#ifdef __clang__
#pragma STDC FP_CONTRACT OFF
#else
#pragma GCC optimize("fp-contract=off")
#endif

#if __has_include(<vdt/vdtMath.h>)
#include <vdt/vdtMath.h>

#define LOOP(name, ...) \
  {#name, [](long n, double *out, const double *x, [[maybe_unused]] const double *y) { \
     for (long i = 0; i < n; i++) out[i] = vdt::name(__VA_ARGS__); \
   }},
#define UNARY(name) LOOP(fast_##name, x[i]) LOOP(fast_##name##f, float(x[i]))
#define RESULT(name, type, result) \
  {#name "." #result, [](long n, double *out, const double *x, const double *) { \
     for (long i = 0; i < n; i++) { \
       type sin, cos; \
       vdt::name(type(x[i]), sin, cos); \
       out[i] = result; \
     } \
   }},
#define SINCOS(name, type) RESULT(name, type, sin) RESULT(name, type, cos)
#define LOOPS \
  SINCOS(fast_sincos, double) SINCOS(fast_sincosf, float) \
  UNARY(exp) UNARY(log) UNARY(sin) UNARY(cos) UNARY(tan) UNARY(tanh) UNARY(asin) UNARY(acos) UNARY(atan) \
  UNARY(inv) UNARY(approx_inv) UNARY(isqrt) UNARY(approx_isqrt) \
  LOOP(fast_atan2, x[i], y[i]) LOOP(fast_atan2f, float(x[i]), float(y[i]))
#else
#define LOOPS
#endif

static const struct {
  const char *name;
  void (*run)(long n, double *out, const double *x, const double *y);
} loops[] = {LOOPS{}};

// The name after the last is null.
extern "C" const char *loop_name(int i) { return loops[i].name; }

extern "C" void loop_run(int i, long n, double *out, const double *x, const double *y) {
  loops[i].run(n, out, x, y);
}
