package sdk

import (
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"sync"

	"github.com/chassis-fp/chassis/internal/atomicfile"
	"github.com/chassis-fp/chassis/internal/child"
)

// builtLibrary is what a Compiler's Args must make.
const builtLibrary = "operators.so"

// Compiler is a back end for a compiled language. It builds the very code that Chassis
// emits for the operators into a shared library, and calls that. The library is kept in
// the user's cache folder, so it is built once for each version of the compiler.
type Compiler struct {
	// Programs and Variable find the compiler, as they do a Worker. It must answer --version.
	Programs []string
	Variable string

	// Args make it build operators.so from File, in an empty folder.
	File string
	Args []string

	// Export returns a part of File: op.Code, and a function that C can call by the name symbol, as
	// Library.Link does. version is the answer to --version. An error is treated as one of Backend.Link.
	Export func(op Operator, symbol, version string) (string, error)
}

// Open finds the compiler, which first runs when an operator is needed. It suits Plugin.Open.
func (c Compiler) Open(string) (*Backend, error) { return firstOf(c.Variable, c.Programs, c.start) }

func (c Compiler) start(program, path string) (_ *Backend, absent, err error) {
	ask := exec.Command(path, "--version")
	ask.Dir = "/" // A tool chain's manager may go by the files of the current folder, which the build will not see.
	version, err := ask.Output()
	if err != nil { // Such a manager can be there without the tool chain.
		return nil, fmt.Errorf("%s --version fails: %w", program, err), nil
	}
	var open *unit
	link := func(op Operator) (Func, error) {
		if open == nil || open.sealed {
			open = &unit{Compiler: c, path: path, version: string(version)}
		}
		return open.add(op)
	}
	return &Backend{Link: link, Compiler: path}, nil, nil
}

// unit is the operators that are built together.
type unit struct {
	Compiler
	path, version string
	parts         []string

	sealed  bool
	library *Library
	err     error
}

func (u *unit) add(op Operator) (Func, error) {
	symbol := "chassis_link" + strconv.Itoa(len(u.parts))
	part, err := u.Export(op, symbol, u.version)
	if err != nil {
		return nil, err
	}
	u.parts, op.Link = append(u.parts, part), symbol
	find := sync.OnceValues(func() (Func, error) {
		if !u.sealed {
			u.sealed = true
			u.library, u.err = u.load()
		}
		if u.err != nil {
			return nil, u.err
		}
		return u.library.Link(op)
	})
	return func(out []float64, args [][]float64) error {
		fn, err := find()
		if err != nil {
			return err
		}
		return fn(out, args)
	}, nil
}

func (u *unit) load() (*Library, error) {
	source := strings.Join(u.parts, "\n")
	cached := u.cachePath(source)
	if cached != "" {
		if library, err := OpenLibrary(cached); err == nil {
			return library, nil
		}
	}
	folder, err := os.MkdirTemp("", "chassis-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	if err := u.build(folder, source); err != nil {
		return nil, fmt.Errorf("building the operators: %w", err)
	}
	built := filepath.Join(folder, builtLibrary)
	// Without a cache only time is lost. The temporary folder comes second, as it may forbid running code.
	if data, err := os.ReadFile(built); err == nil && cached != "" && os.MkdirAll(filepath.Dir(cached), 0o700) == nil && atomicfile.Write(cached, data) == nil {
		if library, err := OpenLibrary(cached); err == nil {
			return library, nil
		}
	}
	return OpenLibrary(built)
}

// cachePath is empty if the user has no cache folder.
func (u *unit) cachePath(source string) string {
	folder, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	digest := sha256.Sum256(fmt.Appendf(nil, "%q", append([]string{runtime.GOARCH, u.path, u.version, source}, u.Args...)))
	return filepath.Join(folder, "chassis", "operators", fmt.Sprintf("%x.so", digest[:16]))
}

func (u *unit) build(folder, source string) error {
	if err := os.WriteFile(filepath.Join(folder, u.File), []byte(source), 0o600); err != nil {
		return err
	}
	cmd := exec.Command(u.path, u.Args...)
	cmd.Dir = folder
	compiler, err := child.Start(cmd)
	if err != nil {
		return err
	}
	return compiler.Wait()
}
