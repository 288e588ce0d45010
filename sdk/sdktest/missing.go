package sdktest

import (
	"strings"
	"testing"

	"github.com/chassis-fp/chassis/sdk/internal/bridge"
)

// SkipMissing returns a t with which Check and Operator skip the test where the back end
// is not on this machine: its Open gives sdk.ErrMissing, or the description's worker or
// library is not installed. A back end that is there and broken still fails.
//
//	sdktest.Check(sdktest.SkipMissing(t), ".")
func SkipMissing(t testing.TB) testing.TB { return skipping{t} }

type skipping struct{ testing.TB }

// missing skips the test if it asked for that, and otherwise reports a failure through fail.
func missing(t testing.TB, fail func(format string, args ...any), cause any) {
	t.Helper()
	if _, skips := t.(skipping); skips {
		t.Skipf("the back end is not on this machine: %v", cause)
	} else {
		fail("the back end is not on this machine, and sdktest.SkipMissing would skip this test: %v", cause)
	}
}

// onlyMissing reports whether all that `chassis plugin check` found wrong is missing back ends.
func onlyMissing(report string) bool {
	found := false
	for line := range strings.Lines(report) {
		switch {
		case strings.HasPrefix(line, "FAULT: there is nothing to check: "),
			strings.Contains(line, "error: cannot load the library: ") && bridge.LibraryIsAbsent(line):
			found = true
		case strings.Contains(line, "FAULT: "), strings.HasPrefix(line, "error: "), strings.Contains(line, ": error: "):
			return false
		}
	}
	return found
}
