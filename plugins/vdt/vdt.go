package main

/*
#cgo CXXFLAGS: -O2 -std=c++17
const char *loop_name(int i);
void loop_run(int i, long n, double *out, const double *x, const double *y);
*/
import "C"

import (
	"fmt"
	"unsafe"

	"github.com/chassis-fp/chassis/sdk"
)

// open gives a function for each loop of loops.cc. Loops keep no pointers.
func open(target string) (*sdk.Backend, error) {
	funcs := sdk.Funcs{}
	for i := C.int(0); C.loop_name(i) != nil; i++ {
		funcs[C.GoString(C.loop_name(i))] = func(out []float64, args [][]float64) error {
			C.loop_run(i, C.long(len(out)), first(out), first(args[0]), first(args[len(args)-1]))
			return nil
		}
	}
	if len(funcs) == 0 {
		return nil, fmt.Errorf("%w: the plugin was built without vdt's headers", sdk.ErrMissing)
	}
	return funcs.Open(target)
}

func first(column []float64) *C.double { return (*C.double)(unsafe.SliceData(column)) }
