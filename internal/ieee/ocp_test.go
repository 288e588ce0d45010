package ieee

import (
	"encoding/json"
	"math"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// mlDtypes prints, as the bits of doubles, the value of each code of a format, and then pairs of a float and
// its conversion: every bfloat16, which has all the ties, and the floats on both sides of it.
const mlDtypes = `
import json, sys, warnings, ml_dtypes, numpy as np
warnings.simplefilter("ignore")
kind = getattr(ml_dtypes, sys.argv[1])
bits = lambda a: a.astype(np.float64).view(np.uint64).tolist()
coarse = np.arange(1 << 16, dtype=np.uint32) << 16
floats = np.concatenate([coarse, coarse + 1, coarse - 1]).view(np.float32)
print(json.dumps([bits(np.arange(256, dtype=np.uint8).view(kind)), bits(floats), bits(floats.astype(kind))]))
`

func TestEveryValueOfAnOCPFormatIsThatOfMLDtypes(t *testing.T) {
	tools, err := exec.Command("../../scripts/setup.sh", "tools").Output()
	require.NoError(t, err)
	same := func(bits uint64, x float64) bool {
		return bits == math.Float64bits(x) || math.IsNaN(math.Float64frombits(bits)) && math.IsNaN(x)
	}
	for f, name := range map[Format]string{E4M3: "float8_e4m3fn", E5M2: "float8_e5m2"} {
		output, err := exec.Command(filepath.Join(strings.TrimSpace(string(tools)), "python"), "-c", mlDtypes, name).Output()
		require.NoError(t, err, "run make setup")
		var columns [3][]uint64
		require.NoError(t, json.Unmarshal(output, &columns))
		values, floats, rounded := columns[0], columns[1], columns[2]
		require.Len(t, values, 256)
		require.Len(t, rounded, 3<<16)

		for code, bits := range values {
			x, ordinal := math.Float64frombits(bits), int64(code%128)
			if math.IsNaN(x) {
				require.GreaterOrEqual(t, ordinal, f.Ordinal(math.Inf(1)))
				continue
			}
			require.Equal(t, ordinal, f.Ordinal(math.Abs(x)))
			require.Equal(t, math.Abs(x), f.FromOrdinal(ordinal))
			require.True(t, f.Has(x))
		}
		for i, bits := range floats {
			x := math.Float64frombits(bits)
			if got := f.Fit(f.Round(x), false); !same(rounded[i], got) {
				require.Failf(t, "wrong rounding", "%v of %v is %v, not %v", f, x, math.Float64frombits(rounded[i]), got)
			}
		}
	}
}

func TestTheEndsOfTheRange(t *testing.T) {
	inf := math.Inf(1)
	assert.Equal(t, 448.0, E4M3.Fit(E4M3.Round(465), true))
	assert.Equal(t, -448.0, E4M3.Fit(-inf, true))
	assert.Equal(t, 57344.0, E5M2.Fit(inf, true))
	assert.False(t, E4M3.Has(inf))
	assert.Zero(t, E4M3.ErrorBits(math.NaN(), inf))
	assert.Equal(t, 8.0, E5M2.ErrorBits(math.NaN(), inf))
	assert.Equal(t, 0x1p-6, E4M3.Flush(0x1p-6))
	assert.True(t, math.Signbit(E4M3.Flush(-0x1p-7)) && E4M3.Flush(-0x1p-7) == 0)

	assert.True(t, Binary16.Contains(E4M3))
	for _, other := range []Format{{Exp: 4, Sig: 4}, {Exp: 3, Sig: 2}, E5M2} {
		assert.False(t, E4M3.Contains(other) || other.Contains(E4M3), "%v", other)
	}
}
