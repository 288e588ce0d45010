package host_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"testing/fstest"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"

	"github.com/chassis-fp/chassis/core/internal/host"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/protocol"
	"github.com/chassis-fp/chassis/plugins/libm/builtin"
	"github.com/chassis-fp/chassis/sdk"
)

const toyHCL = `
target "toy" {
  extends = ["arith"]
  formats = [binary64]
  raises  = true
  operators {
    names  = ["twice", "root", "pid", "stall", "refuse", "panic", "absent"]
    approx = 2 * x
    link   = name
  }
  operator "loose" {
    formats = [binary32]
    approx  = x / 3
    link    = "loose"
  }
}
target "away" {
  extends = ["arith"]
  formats = [binary64]
  raises  = true
  operator "log" { link = "log" }
  operator "guess" {
    approx = 1 / x
    link   = "guess"
    ulps   = 1000
  }
}
target "broken" {
  extends = ["arith"]
  operator "log" {
    formats = [binary64]
    link    = "log"
  }
}`

func each(f func(x float64) float64) sdk.Func {
	return func(out []float64, args [][]float64) error {
		for i, x := range args[0] {
			out[i] = f(x)
		}
		return nil
	}
}

var toyFuncs = sdk.Funcs{
	"twice": each(func(x float64) float64 { return 2 * x }),
	"loose": each(func(x float64) float64 { return x / 3 }),
	"root": each(func(x float64) float64 {
		if x < 0 {
			return sdk.Raised()
		}
		return math.Sqrt(x)
	}),
	"pid": each(func(seconds float64) float64 {
		time.Sleep(time.Duration(seconds * float64(time.Second)))
		return float64(os.Getpid())
	}),
	// stall starts a worker that ignores its input, says so in a file, and hangs.
	"stall": func([]float64, [][]float64) error {
		worker := exec.Command("sleep", "600")
		worker.Stderr = os.Stderr
		if err := worker.Start(); err != nil {
			return err
		}
		fmt.Println("stalling")
		pids := fmt.Appendln(nil, os.Getpid(), worker.Process.Pid, os.Getenv(plugin.EnvUnixSocketDir))
		return errors.Join(os.WriteFile(filepath.Join(filepath.Dir(os.Args[0]), "pids"), pids, 0o600), worker.Wait())
	},
	"refuse": func([]float64, [][]float64) error { return errors.New("the device is on fire") },
	"panic":  func([]float64, [][]float64) error { panic("out of cheese") },
}

func openToy(target string) (*sdk.Backend, error) {
	switch target {
	case "away":
		return nil, fmt.Errorf("%w: no device", sdk.ErrMissing)
	case "broken":
		return nil, errors.New("the licence has expired")
	}
	// The calls wait for Flush, as those to a worker do.
	var waiting []func() error
	return &sdk.Backend{
		Flags: []string{"-ltoy"},
		Link: func(op sdk.Operator) (sdk.Func, error) {
			if op.Link == "absent" {
				return nil, sdk.ErrUnsupported
			}
			return func(out []float64, args [][]float64) error {
				waiting = append(waiting, func() error { return toyFuncs[op.Link](out, args) })
				return nil
			}, nil
		},
		Flush: func() (err error) {
			for _, call := range waiting {
				err = errors.Join(err, call())
			}
			waiting = nil
			return err
		},
	}, nil
}

var parts = map[string]func(){
	"toy": func() {
		sdk.Serve(sdk.Plugin{
			HCL:     fstest.MapFS{"toy.hcl": {Data: []byte(toyHCL)}},
			Extends: []sdk.Plugin{builtin.Plugin()}, Open: openToy,
		})
	},
	"future": func() { serveRaw(map[int]plugin.PluginSet{99: protocol.Versions(short{})[protocol.Version]}) },
	"short":  func() { serveRaw(protocol.Versions(short{})) },
	"mute":   func() { serveRaw(protocol.Versions(mute{})) },

	// A host that stalls in the toy beside it.
	"host": func() {
		s, err := host.Open(context.Background(), host.Options{Plugin: filepath.Join(filepath.Dir(os.Args[0]), "toy")})
		if err != nil {
			panic(err)
		}
		for i, op := range s.Target().Operators {
			if op.Name == "stall" {
				nodes := []program.Node{{Op: expr.Num, Format: f64}, {Op: expr.Call, Format: f64, Index: i, Args: []int{0}}}
				fmt.Println(s.Eval(context.Background(), program.Batch{Points: 1, Nodes: nodes, Outputs: []int{1}}))
			}
		}
	},
}

func serveRaw(versions map[int]plugin.PluginSet) {
	plugin.Serve(&plugin.ServeConfig{
		HandshakeConfig: protocol.Handshake, VersionedPlugins: versions,
		GRPCServer: protocol.NewServer, Logger: hclog.NewNullLogger(),
	})
}

// short returns two values, however many it is asked for.
type short struct {
	protocol.UnimplementedPluginServer
}

func (short) Describe(context.Context, *protocol.DescribeRequest) (*protocol.DescribeReply, error) {
	const text = `target "short" {
  extends = ["arith"]
  formats = [binary64]
  operator "exp" { link = "exp" }
}`
	return &protocol.DescribeReply{Files: []*protocol.File{{Name: "short.hcl", Text: []byte(text)}}}, nil
}

func (short) Link(context.Context, *protocol.LinkRequest) (*protocol.LinkReply, error) {
	return &protocol.LinkReply{Outcomes: []*protocol.Outcome{{}}}, nil
}

func (short) Evaluate(context.Context, *protocol.EvaluateRequest) (*protocol.EvaluateReply, error) {
	return &protocol.EvaluateReply{Columns: protocol.Bytes([][]float64{{1, 2}})}, nil
}

// mute shakes hands, and then says nothing.
type mute struct {
	protocol.UnimplementedPluginServer
}

func (mute) Describe(context.Context, *protocol.DescribeRequest) (*protocol.DescribeReply, error) {
	select {}
}
