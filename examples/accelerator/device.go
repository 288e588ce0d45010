package main

/*
#cgo LDFLAGS: -lm
#include <stdlib.h>
#include "npu.h"
*/
import "C"

import (
	"fmt"
	"unsafe"

	"github.com/chassis-fp/chassis/sdk"
)

// cycles reads the simulator's clock. It suits tune.Options.Clock.
func cycles() float64 { return float64(C.npu_cycles) }

// instruction returns the simulator's function for a mnemonic.
func instruction(mnemonic string) (sdk.Func, error) {
	name := C.CString(mnemonic)
	defer C.free(unsafe.Pointer(name))
	opcode := C.npu_opcode(name)
	if opcode < 0 {
		return nil, fmt.Errorf("there is no instruction %q", mnemonic)
	}
	return func(out []float64, args [][]float64) error {
		lanes := func(column []float64) *C.double { return (*C.double)(unsafe.SliceData(column)) }
		arg := func(k int) *C.double { return lanes(args[min(k, len(args)-1)]) }
		C.npu_execute(opcode, C.long(len(out)), lanes(out), arg(0), arg(1), arg(2))
		return nil
	}, nil
}
