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

var names = []string{"julia", "vdt", "c", "fdlibm", "avx", "numpy", "scipy", "python", "arith", "arith-fma", "go", "rust", "javascript", "fortran"}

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
	if output, err := exec.Command("go", "build", "-ldflags=-w", "-o", folder, "../../../../plugins/...").CombinedOutput(); err != nil {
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

// strictly returns t once for each way to build it, and a warning is an error in all.
// GCC and Clang build C with -O2 and its flags alone. They also build it as C++, and
// free to contract.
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
	if t.Language.Name == "fortran" {
		return map[string]*target.Target{"gfortran with contraction": with(func(d *target.Driver) {
			d.Build = slices.Concat(d.Build, []string{"-std=f2008", "-Wall", "-Werror", "-march=native"})
		})}
	}
	if !isC(t) {
		return map[string]*target.Target{t.Language.Name: t}
	}
	variants := map[string]*target.Target{}
	add := func(name, file string, build ...string) *target.Language {
		variants[name] = with(func(d *target.Driver) {
			d.File, d.Build = file, slices.Concat(build, []string{"-O2", "-Wall", "-Wextra", "-Wshadow", "-Werror", "-o", "program", file})
		})
		return variants[name].Language
	}
	for c, cxx := range map[string]string{"gcc": "g++", "clang": "clang++"} {
		if t.Language.Name == "c++" { // The inline functions of vdt's headers are not ours to protect.
			add(cxx, "program.cc", cxx)
			continue
		}
		add(c, "program.c", c)
		// The AVX-512 header of GCC 12 initialises variables with themselves, which is a warning in C++.
		pasted := add(cxx+" with contraction", "program.cc", cxx, "-march=native", "-fno-math-errno", "-Wno-init-self")
		pasted.Flags = slices.DeleteFunc(slices.Clone(pasted.Flags), func(flag string) bool { return flag == "-ffp-contract=off" })
	}
	return variants
}

func isC(t *target.Target) bool { return t.Language.Name == "c" || t.Language.Name == "c++" }
