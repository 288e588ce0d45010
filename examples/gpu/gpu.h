// Makes this processor compute as the GPU of gpu.hcl does.
#ifndef GPU_H
#define GPU_H

#include <math.h>
#include <stdint.h>
#include <string.h>

// Subnormal operands and results count as zero, in the thread that starts the program.
__attribute__((constructor)) static void gpu_flush_subnormals(void) {
#if defined(__x86_64__)
    __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | 0x8040);
#elif defined(__aarch64__)
    uint64_t control;
    __asm__ volatile("mrs %0, fpcr" : "=r"(control));
    __asm__ volatile("msr fpcr, %0" : : "r"(control | 1 << 24));
#else
#error "gpu.h cannot make this processor flush subnormals"
#endif
}

// The unit leaves out the last bit of a result.
static inline float gpu_cut(double exact) {
    float y = (float)exact;
    uint32_t bits;
    memcpy(&bits, &y, sizeof bits);
    bits &= ~UINT32_C(1);
    memcpy(&y, &bits, sizeof y);
    return y;
}

// Its fixed point has 22 bits after the point.
static inline double gpu_fixed(double exact) { return nearbyint(exact * 0x1p22) * 0x1p-22; }

static inline float gpu_rcp(float x) { return gpu_cut(1 / (double)x); }
static inline float gpu_rsqrt(float x) { return gpu_cut(1 / sqrt((double)x)); }
static inline float gpu_exp2(float x) { return gpu_cut(pow(2, (double)x)); }
static inline float gpu_log2(float x) { return (float)gpu_fixed(log2((double)x)); }
static inline float gpu_sin(float x) { return (float)gpu_fixed(sin((double)x)); }
static inline float gpu_cos(float x) { return (float)gpu_fixed(cos((double)x)); }

#endif
