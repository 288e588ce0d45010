package sdktest

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/plugins/libm/builtin"
	"github.com/chassis-fp/chassis/sdk"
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
	failure, skip string
}

func (r *recorder) Errorf(format string, args ...any) { r.failure = fmt.Sprintf(format, args...) }

func (r *recorder) Fatalf(format string, args ...any) { r.Errorf(format, args...) }
func (r *recorder) Fatal(args ...any)                 { r.failure = fmt.Sprint(args...) }
func (r *recorder) Skipf(format string, args ...any)  { r.skip = fmt.Sprintf(format, args...) }

// requireSkipped runs a test without and with SkipMissing. Only the second may skip, and only if the back end is missing.
func requireSkipped(t *testing.T, missing bool, test func(testing.TB)) {
	t.Helper()
	plain, lenient := &recorder{TB: t}, &recorder{TB: t}
	test(plain)
	test(SkipMissing(lenient))
	require.Empty(t, plain.skip)
	require.NotEmpty(t, plain.failure)
	require.Equal(t, missing, strings.Contains(plain.failure, "sdktest.SkipMissing would skip"), plain.failure)
	require.Equal(t, missing, lenient.skip != "", lenient.failure)
	require.Equal(t, missing, lenient.failure == "", lenient.skip)
}

func TestOperatorCanSkipAMissingBackEndButNotABrokenOne(t *testing.T) {
	for cause, missing := range map[error]bool{fmt.Errorf("%w: no device", sdk.ErrMissing): true, errors.New("bad firmware"): false} {
		p := builtin.Plugin()
		p.Open = func(string) (*sdk.Backend, error) { return nil, cause }
		requireSkipped(t, missing, func(t testing.TB) { Operator(t, p, "c", "exp(binary64) binary64") })
	}
}

func TestCheckCanSkipAMissingBackEndButNotABrokenOne(t *testing.T) {
	chassis, err := command(t)
	require.NoError(t, err)
	t.Setenv("CHASSIS_COMMAND", chassis)
	const absentWorker, absentLibrary, wrongLibrary = `worker = ["no-such-simulator"]`, `library = "libabsent.so"`, `library = "libm.so.6"`
	for _, c := range []struct {
		backEnds []string // One for each target.
		missing  bool
	}{
		{[]string{absentWorker}, true},
		{[]string{absentLibrary}, true},
		{[]string{`worker = ["false"]`}, false},
		{[]string{`library = "vendor.hcl"`}, false},
		{[]string{absentWorker, wrongLibrary}, false},
		{[]string{absentWorker, `worker = ["false"]`}, false},
	} {
		var text []byte
		for i, backEnd := range c.backEnds {
			text = fmt.Appendf(text, "target \"t%d\" {\n%s\nformats = [binary64]\nlanguage \"c\" {}\noperator \"sin\" { link = \"tan\" }\n}\n", i, backEnd)
		}
		path := filepath.Join(t.TempDir(), "vendor.hcl")
		require.NoError(t, os.WriteFile(path, text, 0o600))
		requireSkipped(t, c.missing, func(t testing.TB) { Check(t, path) })
	}
}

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
