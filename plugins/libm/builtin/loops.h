#include <float.h>

#if LDBL_MANT_DIG == 64 && __SIZEOF_LONG_DOUBLE__ == 16
#define HAS_BINARY80 1
#else
#define HAS_BINARY80 0
#endif

// A loop applies one operator to n rows of up to three columns.
typedef void (*loop)(long n, void *out, const void *x, const void *y, const void *z);

// Finds a loop by its link and a letter for each type, the result's last, as in
// "pow ddd". It returns NULL if there is none.
loop chassis_libm_loop(const char *key);
