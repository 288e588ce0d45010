package main

/*
#cgo CFLAGS: -O2
#include "loops.h"
*/
import "C"

import (
	"fmt"
	"unsafe"

	"golang.org/x/sys/cpu"

	"github.com/chassis-fp/chassis/sdk"
)

func open(string) (*sdk.Backend, error) {
	if !cpu.X86.HasAVX512F {
		return nil, fmt.Errorf("%w: this processor lacks AVX-512F", sdk.ErrMissing)
	}
	return &sdk.Backend{Link: link}, nil
}

// link finds a loop. Loops keep no pointers.
func link(op sdk.Operator) (sdk.Func, error) {
	if op.Link == "lookup" {
		return sdk.Lookup(op)
	}
	for i := C.int(0); C.avx512_name(i) != nil; i++ {
		if C.GoString(C.avx512_name(i)) != op.Link {
			continue
		}
		return func(out []float64, args [][]float64) error {
			arg := func(k int) *C.double { return first(args[min(k, len(args)-1)]) }
			C.avx512_run(i, C.long(len(out)), first(out), arg(0), arg(1), arg(2))
			return nil
		}, nil
	}
	return nil, fmt.Errorf("the plugin has no function %q", op.Link)
}

func first(column []float64) *C.double { return (*C.double)(unsafe.SliceData(column)) }
