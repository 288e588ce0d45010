package sdktest

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/plugins/libm/builtin"
)

func TestOperatorRunsInThisProcess(t *testing.T) {
	divide := Operator(t, builtin.Plugin(), "c", "/(binary32, binary32) binary32")
	assert.Equal(t, float64(float32(0.1)/3), divide(0.1, 3))
	_, _, _, err := link(builtin.Plugin(), "arith", "sqrt")
	assert.EqualError(t, err, `target "arith" has 2 operators called "sqrt"`)
}

// recorder keeps a failure from its test.
type recorder struct {
	testing.TB
	failure string
}

func (r *recorder) Errorf(format string, args ...any) { r.failure = fmt.Sprintf(format, args...) }

func TestCheckFailsOnALinkThatIsNotItsMeaning(t *testing.T) {
	path := filepath.Join(t.TempDir(), "wrong.hcl")
	require.NoError(t, os.WriteFile(path, []byte(`target "wrong" {
  library = "libm.so.6"
  language "c" {}
  operator "sin" {
    formats = [binary64]
    link    = "tan"
  }
}`), 0o600))
	r := &recorder{TB: t}
	Check(r, path)
	assert.Contains(t, r.failure, "FAULT: it does not match its meaning")
}
