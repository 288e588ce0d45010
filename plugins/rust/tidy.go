package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/chassis-fp/chassis/sdk"
)

// divider lets one run of rustfmt serve all sources. No comment of Chassis's starts so.
const divider = "\n/**/\n\n"

var lastReturn = regexp.MustCompile(`(?m)^    return (.*);\n}$`)

func tidy(sources []string) ([]string, error) {
	idiomatic := make([]string, len(sources))
	for i, source := range sources {
		idiomatic[i] = allowLints(lastReturn.ReplaceAllString(source, "    $1\n}"))
	}
	path, err := findRustfmt()
	if err != nil {
		return idiomatic, fmt.Errorf("%w: rustfmt is not installed", sdk.ErrMissing)
	}
	// The same formula gives the same code, whatever the current folder and the user have configured.
	cmd := exec.Command(path, "--edition=2021", "--config-path="+os.DevNull)
	cmd.Dir, cmd.Stdin = "/", strings.NewReader(strings.Join(idiomatic, divider))
	formatted, err := cmd.Output()
	if failed := new(exec.ExitError); errors.As(err, &failed) { // rustup has a rustfmt even where the tool chain lacks one.
		cause, _, _ := strings.Cut(string(failed.Stderr), "\n")
		return idiomatic, fmt.Errorf("%w: rustfmt fails: %s", sdk.ErrMissing, cause)
	}
	return strings.Split(string(formatted), divider), err
}

// findRustfmt prefers the one beside a compiler that the user has named.
func findRustfmt() (string, error) {
	if compiler, err := exec.LookPath(os.Getenv(variable)); err == nil {
		if folder, err := filepath.Abs(filepath.Dir(compiler)); err == nil {
			if path, err := exec.LookPath(filepath.Join(folder, "rustfmt")); err == nil {
				return path, nil
			}
		}
	}
	return exec.LookPath("rustfmt")
}
