package host_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core/internal/host"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
	"github.com/chassis-fp/chassis/plugins/libm/builtin"
)

// This program plays other parts when it is started under their names.
func TestMain(m *testing.M) {
	builtin.Serve()
	if play, ok := parts[filepath.Base(os.Args[0])]; ok {
		play()
		return
	}
	// A chassis on PATH would add its targets.
	if err := os.Setenv("CHASSIS_COMMAND", os.DevNull); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

// install puts one of the parts into a folder, and returns its path.
func install(t *testing.T, folder, part string) string {
	self, err := os.Executable()
	require.NoError(t, err)
	path := filepath.Join(folder, part)
	require.NoError(t, os.Symlink(self, path))
	return path
}

func write(t *testing.T, folder, name, text string) string {
	path := filepath.Join(folder, name)
	require.NoError(t, os.WriteFile(path, []byte(text), 0o700))
	return path
}

func open(t testing.TB, o host.Options) *host.Session {
	s, err := host.Open(t.Context(), o)
	require.NoError(t, err)
	t.Cleanup(s.Close)
	return s
}

// builder makes a batch.
type builder struct {
	t testing.TB
	s *host.Session
	program.Batch
}

func (b *builder) add(node program.Node) int {
	b.Nodes = append(b.Nodes, node)
	return len(b.Nodes) - 1
}

func (b *builder) input(f ieee.Format, column ...float64) int {
	b.Points, b.Inputs = len(column), append(b.Inputs, column)
	return b.add(program.Node{Op: expr.Var, Format: f, Index: len(b.Inputs) - 1})
}

func (b *builder) number(f ieee.Format, value float64) int {
	return b.add(program.Node{Op: expr.Num, Format: f, Value: value})
}

// call applies the operator with this name and result.
func (b *builder) call(name string, result ieee.Format, args ...int) int {
	index := slices.IndexFunc(b.s.Target().Operators, func(op *target.Operator) bool {
		return op.Name == name && op.Result == result &&
			slices.EqualFunc(op.Args, args, func(f ieee.Format, n int) bool { return b.Nodes[n].Format == f })
	})
	require.GreaterOrEqual(b.t, index, 0, "no operator %s", name)
	return b.add(program.Node{Op: expr.Call, Format: result, Index: index, Args: args})
}

func (b *builder) test(op expr.Op, args ...int) int { return b.add(program.Node{Op: op, Args: args}) }

func (b *builder) branch(eager bool, test, then, otherwise int) int {
	return b.add(program.Node{Op: expr.If, Format: b.Nodes[then].Format, Args: []int{test, then, otherwise}, Eager: eager})
}

func (b *builder) eval(outputs ...int) [][]float64 {
	b.Outputs = outputs
	columns, err := b.s.Eval(b.t.Context(), b.Batch)
	require.NoError(b.t, err)
	return columns
}

// unary makes a batch that applies one operator in binary64.
func unary(t testing.TB, s *host.Session, name string, column ...float64) program.Batch {
	b := &builder{t: t, s: s}
	b.Outputs = []int{b.call(name, f64, b.input(f64, column...))}
	return b.Batch
}

func names(t *target.Target) (names []string) {
	for _, op := range t.Operators {
		names = append(names, op.Name)
	}
	return names
}

var f32, f64, f80 = ieee.Binary32, ieee.Binary64, ieee.Binary80
