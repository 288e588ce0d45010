package measure

/*
#cgo CFLAGS: -O3
#cgo noescape saving
#cgo nocallback saving
#include <stdint.h>

static inline __attribute__((always_inline)) int64_t sum_saved(long n, const int32_t *served, const uint16_t *losses, int32_t least, int32_t penalty) {
	int64_t sum = 0;
	for (long p = 0; p < n; p++) {
		int32_t saved = served[p] - penalty - (losses[p] > least ? losses[p] : least);
		sum += (uint32_t)(saved > 0 ? saved : 0);
	}
	return sum;
}

#ifdef __x86_64__
__attribute__((target("avx2"))) static int64_t saving_avx2(long n, const int32_t *served, const uint16_t *losses, int32_t least, int32_t penalty) {
	return sum_saved(n, served, losses, least, penalty);
}
#endif

static int64_t saving(long n, const int32_t *served, const uint16_t *losses, int32_t least, int32_t penalty) {
#ifdef __x86_64__
	if (__builtin_cpu_supports("avx2")) return saving_avx2(n, served, losses, least, penalty);
#endif
	return sum_saved(n, served, losses, least, penalty);
}
*/
import "C"

import "unsafe"

// Saving sums how far some losses lie below those that are served, at the points where they do. Each
// counts as no less than least, and bears a penalty. It is in C for the sake of vectors, and keeps no pointers.
func Saving(served []int32, losses []Loss, least Loss, penalty int32) float64 {
	return float64(C.saving(C.long(len(losses)), (*C.int32_t)(unsafe.SliceData(served[:len(losses)])),
		(*C.uint16_t)(unsafe.SliceData(losses)), C.int32_t(least), C.int32_t(penalty)))
}
