//go:build !cgo

package dynlib

import (
	"errors"

	"github.com/chassis-fp/chassis/internal/ieee"
)

var errNoCgo = errors.New("this plugin was built without cgo, so it cannot load a library")

// Library lets a plugin in pure Go build without a C compiler.
type Library struct{}

// Open fails.
func Open(string) (*Library, error) { return nil, errNoCgo }

// Func fails.
func (*Library) Func(string, []ieee.Format, ieee.Format) (func([]float64, [][]float64) error, error) {
	return nil, errNoCgo
}

// Init fails.
func (*Library) Init(string) error { return errNoCgo }

// Vector fails.
func (*Library) Vector(string, []ieee.Format, ieee.Format, int) (alone, packed func([]float64, [][]float64) error, err error) {
	return nil, nil, errNoCgo
}
