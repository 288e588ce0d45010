// Package sdktest tests a plugin from its own Go tests.
package sdktest

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const module = "github.com/chassis-fp/chassis"

// Check runs `chassis plugin check`, logs its report, and fails t if it fails.
// The path is an HCL file, an executable, or the folder of a plugin to build.
// A missing back end fails too, unless t is from SkipMissing.
//
// Measuring errors takes MPFR, which a plugin does not link, so Check needs the
// chassis command. It takes the one that CHASSIS_COMMAND names or the one on
// PATH, and otherwise builds it from the module that this package is in.
func Check(t testing.TB, path string) {
	t.Helper()
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		built := filepath.Join(t.TempDir(), "plugin")
		if _, err := run(t, path, "go", "build", "-buildvcs=false", "-o", built, "."); err != nil {
			t.Fatalf("building the plugin: %v", err)
		}
		path = built
	}
	chassis, err := command(t)
	if err != nil {
		t.Fatalf("chassis is not on PATH, CHASSIS_COMMAND is not set, and building it failed: %v", err)
	}
	report, err := run(t, "", chassis, "plugin", "check", "--", path)
	switch {
	case err == nil:
		t.Log("\n" + report)
	case onlyMissing(err.Error()):
		missing(t, t.Errorf, err)
	default:
		t.Errorf("chassis plugin check: %v", err)
	}
}

func command(t testing.TB) (string, error) {
	if named := os.Getenv("CHASSIS_COMMAND"); named != "" {
		return named, nil
	}
	if found, err := exec.LookPath("chassis"); err == nil {
		return found, nil
	}
	// The plugin's own module need not have the command's dependencies.
	clone, err := exec.CommandContext(t.Context(), "go", "list", "-m", "-f", "{{.Dir}}", module).Output()
	if err != nil {
		return "", err
	}
	built := filepath.Join(t.TempDir(), "chassis")
	_, err = run(t, strings.TrimSpace(string(clone)), "go", "build", "-buildvcs=false", "-o", built, "./cmd/chassis")
	return built, err
}

func run(t testing.TB, folder, name string, args ...string) (string, error) {
	cmd := exec.CommandContext(t.Context(), name, args...)
	cmd.Dir = folder
	output, err := cmd.CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("%w\n%s", err, strings.TrimSpace(string(output)))
	}
	return string(output), nil
}
