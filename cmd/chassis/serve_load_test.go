package main

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// variedRequest is a formula that the server has most likely not seen, so that any cache would grow.
func variedRequest(target string) string {
	shapes := []string{
		"sqrt(x + %[1]g) - sqrt(x)", "log(%[1]g + x) - log(x)", "(exp(%[1]g*x) - 1)/x", "(1 - cos(%[1]g*x))/(x*x)", "1/(x + %[1]g) - 1/x",
		"(-x + sqrt(x*x - %[1]g*y))/(2*y)", "def f(x): return math.log(%[1]g + math.exp(x))", "double f(double x, double y) { return x*x - %[1]g*y*y; }",
	}
	name := fmt.Sprint("x", rand.N(1_000_000))
	source := strings.NewReplacer("exp", "exp", "x", name).Replace(fmt.Sprintf(shapes[rand.N(len(shapes))], 1+rand.Float64()))
	return fmt.Sprintf(`{"source": %q, "pre": ["%s > %g"], "target": %q, "details": true}`, source, name, rand.Float64(), target)
}

func residentMB(processes ...int) (sum int) {
	for _, pid := range processes {
		var size, pages int
		text, _ := os.ReadFile(fmt.Sprintf("/proc/%d/statm", pid))
		_, _ = fmt.Sscan(string(text), &size, &pages) // One that has ended takes none.
		sum += pages * os.Getpagesize()
	}
	return sum >> 20
}

// BenchmarkServeAnswer times what the page asks of a warm server, for a formula in one variable.
func BenchmarkServeAnswer(b *testing.B) {
	b.Setenv("CHASSIS_DEBUG", "")
	s := serve(b)
	const request = `{"source": "sqrt(x + 1) - sqrt(x)", "pre": ["x >= 0"], "details": true}`
	s.result(b, "score", request)
	for _, route := range []string{"score", "explain"} {
		b.Run(route, func(b *testing.B) {
			for b.Loop() {
				s.result(b, route, request)
			}
		})
	}
}

// BenchmarkServeLoad has 50 clients ask at once, for as long as -benchtime says. It fails unless
// each request gets a result or a refusal, and logs the peak of memory in each sixth of the run.
func BenchmarkServeLoad(b *testing.B) {
	const clients, pause, parts = 50, 100 * time.Millisecond, 6 // A refused client comes back far sooner than it is told to.
	b.Setenv("CHASSIS_DEBUG", "")
	s := serve(b)
	var (
		mu    sync.Mutex
		waits = map[int][]time.Duration{} // By status.
		all   sync.WaitGroup
		over  = make(chan struct{})
	)
	kinds := [][2]string{{"score", "c"}, {"explain", "c"}, {"compile", "c"}, {"compile", "avx"}, {"score", "python"}, {"explain", "python"}}
	ask := func() (next time.Duration) {
		kind := kinds[rand.N(len(kinds))]
		start := time.Now()
		status, answer, err := s.call(kind[0], variedRequest(kind[1]))
		mu.Lock()
		defer mu.Unlock()
		waits[status] = append(waits[status], time.Since(start))
		if assert.NoError(b, err) && status == http.StatusServiceUnavailable {
			assert.Contains(b, answer, "the server is busy")
			return pause
		}
		assert.Contains(b, answer, `"status":"ok"`)
		return 0
	}
	for range clients {
		all.Go(func() {
			for next := time.Duration(0); ; next = ask() {
				select {
				case <-over:
					return
				case <-time.After(next):
				}
			}
		})
	}
	var own, plugins []int
	for b.Loop() {
		time.Sleep(pause)
		own, plugins = append(own, residentMB(s.Process.Pid)), append(plugins, residentMB(descendants(s.Process.Pid)...))
	}
	close(over)
	all.Wait()

	require.NotEmpty(b, waits[http.StatusOK])
	for status, times := range waits {
		slices.Sort(times)
		b.Logf("status %d: %d answers, median %v, 99%% within %v, slowest %v", status, len(times), times[len(times)/2], times[len(times)*99/100], times[len(times)-1])
	}
	peaks := func(memory []int) (all []int) {
		for part := range slices.Chunk(memory, (len(memory)+parts-1)/parts) {
			all = append(all, slices.Max(part))
		}
		return all
	}
	b.Logf("MB resident: %v in the server, and %v in its plugins", peaks(own), peaks(plugins))
}
