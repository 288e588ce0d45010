// Package alltargets tests the shipped targets on their real back ends, from the
// description to the running code. `make setup` installs the back ends.
package alltargets

import (
	"fmt"
	"os"
	"os/exec"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/host"
	"github.com/chassis-fp/chassis/internal/target"
	"github.com/chassis-fp/chassis/plugins/libm/builtin"
)

var names = []string{"julia", "vdt", "c", "fdlibm", "avx", "numpy", "python", "arith", "arith-fma"}

func TestMain(m *testing.M) {
	builtin.Serve()
	if err := run(m); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(m *testing.M) error {
	folder, err := os.MkdirTemp("", "plugins")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	if output, err := exec.Command("go", "build", "-o", folder, "../../../../plugins/...").CombinedOutput(); err != nil {
		return fmt.Errorf("building the plugins: %w\n%s", err, output)
	}
	if err := os.Setenv("CHASSIS_PLUGIN_PATH", folder); err != nil {
		return err
	}
	m.Run()
	return nil
}

func open(t *testing.T, o host.Options) *host.Session {
	t.Helper()
	s, err := host.Open(t.Context(), o)
	require.NoError(t, err)
	t.Cleanup(s.Close)
	return s
}

func openNative(t *testing.T, name string) *host.Session {
	t.Helper()
	s := open(t, host.Options{Name: name})
	require.Empty(t, s.Missing(), "run make setup, and eval \"$(make -s env)\"")
	return s
}

// strictly returns t once for each way to build it: a compiled language is built
// by GCC and by Clang, and a warning is an error everywhere.
func strictly(t *target.Target) map[string]*target.Target {
	with := func(change func(*target.Driver)) *target.Target {
		changed, language, driver := *t, *t.Language, *t.Language.Driver
		change(&driver)
		changed.Language, language.Driver = &language, &driver
		return &changed
	}
	if t.Language.Name == "python" {
		return map[string]*target.Target{"python": with(func(d *target.Driver) {
			d.Run = slices.Insert(slices.Clone(d.Run), 1, "-Werror")
		})}
	}
	compilers, ok := map[string][]string{"c": {"gcc", "clang"}, "c++": {"g++", "clang++"}}[t.Language.Name]
	if !ok {
		return map[string]*target.Target{t.Language.Name: t}
	}
	variants := map[string]*target.Target{}
	for _, compiler := range compilers {
		variants[compiler] = with(func(d *target.Driver) {
			d.Build = slices.Concat([]string{compiler, "-Wall", "-Wextra", "-Wshadow", "-Werror"}, d.Build[1:])
		})
	}
	return variants
}
