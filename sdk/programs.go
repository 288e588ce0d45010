package sdk

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// starter makes a back end of a program. It tells one that lacks what it needs, and so is absent, from one that fails.
type starter func(program, path string) (b *Backend, absent, err error)

// firstOf starts the program that a variable names, or else the first that is there.
func firstOf(variable string, programs []string, start starter) (*Backend, error) {
	if program := os.Getenv(variable); program != "" {
		backend, absent, err := start.find(program)
		if err = errors.Join(absent, err); err != nil {
			return nil, fmt.Errorf("%s=%s does not work: %w", variable, program, err)
		}
		return backend, nil
	}
	var causes []string
	for _, program := range programs {
		backend, absent, err := start.find(program)
		if absent == nil {
			return backend, err
		}
		causes = append(causes, absent.Error())
	}
	if variable != "" {
		causes = append(causes, variable+" is not set")
	}
	return nil, fmt.Errorf("%w: %s", ErrMissing, strings.Join(causes, ", and "))
}

func (start starter) find(program string) (b *Backend, absent, err error) {
	path, err := exec.LookPath(program)
	if errors.Is(err, exec.ErrNotFound) || errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s is not installed", program), nil
	}
	if err == nil {
		path, err = filepath.Abs(path)
	}
	if err != nil {
		return nil, nil, err
	}
	return start(program, path)
}
