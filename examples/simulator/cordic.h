#include <stdint.h>

// The CORDIC unit: 16 rotations in fixed point, with 28 bits after the point.
static inline float cordic(float angle, int sine) {
    static const int32_t arctangents[16] = {
        210828714, 124459457, 65760959, 33381290, 16755422, 8385879, 4193963, 2097109,
        1048571, 524287, 262144, 131072, 65536, 32768, 16384, 8192,
    };
    if (!(fabsf(angle) <= 2)) return NAN;
    int32_t x = 163008219, y = 0, z = (int32_t)(angle * 0x1p28f);
    for (int i = 0; i < 16; i++) {
        int32_t turn = z < 0 ? -1 : 1, dx = turn * (y >> i), dy = turn * (x >> i);
        x -= dx, y += dy, z -= turn * arctangents[i];
    }
    return (float)(sine ? y : x) * 0x1p-28f;
}
