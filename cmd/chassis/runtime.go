package main

import (
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/pprof"

	"github.com/chassis-fp/chassis/internal/protocol"
)

// The search makes much short-lived garbage beside a small live heap, so we
// trade memory for fewer collections. The sizes are for each job.
const (
	gcPercent    = 800
	ballastBytes = 16 << 20  // Never touched, so it takes no memory; it sets the least heap worth collecting.
	heapLimit    = 350 << 20 // Leaves room under 500 MB for MPFR and the plugin.
)

var ballast []byte

func init() { protocol.TuneBuffers() }

// tuneRuntime keeps the process, its collector included, to as many cores as
// jobs. GOGC and GOMEMLIMIT override the collector's settings.
func tuneRuntime(jobs int) {
	runtime.GOMAXPROCS(min(jobs, runtime.GOMAXPROCS(0)))
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		ballast = make([]byte, min(jobs, runtime.GOMAXPROCS(0))*ballastBytes)
		debug.SetGCPercent(gcPercent)
		debug.SetMemoryLimit(int64(jobs)*heapLimit + int64(len(ballast)))
	}
}

// startProfile writes a CPU profile to the file that CHASSIS_CPUPROFILE names.
// It is for Chassis's own developers, and no part of the interface.
func startProfile() (stop func(), err error) {
	const variable = "CHASSIS_CPUPROFILE"
	path := os.Getenv(variable)
	if path == "" {
		return func() {}, nil
	}
	file, err := os.Create(path)
	if err == nil {
		err = pprof.StartCPUProfile(file)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", variable, err)
	}
	return func() {
		pprof.StopCPUProfile()
		if err := file.Close(); err != nil {
			fmt.Fprintf(os.Stderr, "%s: %v\n", variable, err)
		}
	}, nil
}
