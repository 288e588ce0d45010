package protocol

import (
	"fmt"
	"unsafe"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
)

// ops keeps the numbers on the wire apart from those of package expr, which may change.
var ops = [...]expr.Op{
	Node_CALL: expr.Call, Node_INPUT: expr.Var, Node_NUMBER: expr.Num, Node_IF: expr.If,
	Node_TRUE: expr.True, Node_FALSE: expr.False, Node_NOT: expr.Not, Node_AND: expr.And, Node_OR: expr.Or,
	Node_LESS: expr.Less, Node_LESS_EQUAL: expr.LessEq, Node_GREATER: expr.Greater,
	Node_GREATER_EQUAL: expr.GreaterEq, Node_EQUAL: expr.Equal, Node_NOT_EQUAL: expr.NotEqual,
	Node_IS_FINITE: expr.IsFinite, Node_IS_INF: expr.IsInf, Node_IS_NAN: expr.IsNaN,
	Node_IS_NORMAL: expr.IsNormal, Node_SIGN_BIT: expr.Signbit,
}

var kinds = func() (kinds [expr.NumOps]Node_Kind) {
	for kind, op := range ops {
		kinds[op] = Node_Kind(kind)
	}
	return kinds
}()

// FromFormat encodes a format.
func FromFormat(f ieee.Format) *Format {
	return &Format{ExponentBits: uint32(f.Exp), SignificandBits: uint32(f.Sig), Ocp: f.Standard == ieee.OCP}
}

// Format decodes a format.
func (f *Format) Format() ieee.Format {
	return toFormat(f.GetExponentBits(), f.GetSignificandBits(), f.GetOcp())
}

func toFormat(exp, sig uint32, ocp bool) ieee.Format {
	f := ieee.Format{Exp: int(exp), Sig: int(sig)}
	if ocp {
		f.Standard = ieee.OCP
	}
	return f
}

// FromBatch encodes a valid batch. The request shares its columns.
func FromBatch(b program.Batch) *EvaluateRequest {
	return &EvaluateRequest{Points: uint32(b.Points), Inputs: Bytes(b.Inputs), Nodes: fromNodes(b.Nodes), Outputs: convert[uint32](b.Outputs), Packed: b.Packed}
}

// Batch decodes a request, whose columns it shares.
func (r *EvaluateRequest) Batch() (program.Batch, error) {
	nodes, err := toNodes(r.Nodes)
	return program.Batch{Points: int(r.Points), Inputs: Columns(r.Inputs), Nodes: nodes, Outputs: convert[int](r.Outputs), Packed: r.Packed}, err
}

func fromNodes(from []program.Node) []*Node {
	nodes, pointers := make([]Node, len(from)), make([]*Node, len(from))
	for i, n := range from {
		nodes[i] = Node{
			Kind: kinds[n.Op], ExponentBits: uint32(n.Format.Exp), SignificandBits: uint32(n.Format.Sig),
			Args: convert[uint32](n.Args), Index: uint32(n.Index), Value: n.Value, Tail: n.Tail, Eager: n.Eager,
			Ocp: n.Format.Standard == ieee.OCP,
		}
		pointers[i] = &nodes[i]
	}
	return pointers
}

func toNodes(from []*Node) ([]program.Node, error) {
	nodes := make([]program.Node, len(from))
	for i, n := range from {
		if n.Kind < 0 || int(n.Kind) >= len(ops) {
			return nil, fmt.Errorf("unknown kind of node %d", n.Kind)
		}
		nodes[i] = program.Node{
			Op: ops[n.Kind], Format: toFormat(n.ExponentBits, n.SignificandBits, n.Ocp),
			Args: convert[int](n.Args), Index: int(n.Index), Value: n.Value, Tail: n.Tail, Eager: n.Eager,
		}
	}
	return nodes, nil
}

func convert[To, From int | uint32](from []From) []To {
	to := make([]To, len(from))
	for i, x := range from {
		to[i] = To(x)
	}
	return to
}

// Bytes views columns as raw bytes.
func Bytes(columns [][]float64) [][]byte {
	raw := make([][]byte, len(columns))
	for i, c := range columns {
		raw[i] = unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(c))), 8*len(c))
	}
	return raw
}

// Columns views raw bytes as columns, and copies only those that are not aligned.
func Columns(raw [][]byte) [][]float64 {
	columns := make([][]float64, len(raw))
	for i, r := range raw {
		if at := unsafe.Pointer(unsafe.SliceData(r)); len(r) >= 8 && uintptr(at)%8 == 0 {
			columns[i] = unsafe.Slice((*float64)(at), len(r)/8)
		} else {
			columns[i] = make([]float64, len(r)/8)
			copy(Bytes(columns[i : i+1])[0], r)
		}
	}
	return columns
}
