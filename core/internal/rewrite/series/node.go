package series

import (
	"math/big"

	"github.com/chassis-fp/chassis/internal/expr"
)

// node is a formula of which there is one copy, so that equal means identical.
type node struct {
	expr.Expr
	operands [3]*node
	vars     uint64 // The variables in it, as varBit gives them.
	visit    int    // The last count of cost that met it.
}

func varBit(index int) uint64 { return 1 << min(index, 63) }

type nodeKey struct {
	op       expr.Op
	operands [3]*node
	n, d     int64  // A small number, or a variable's index.
	digits   string // A large number.
}

// nodes makes and keeps the nodes.
type nodes struct {
	byKey  map[nodeKey]*node
	byExpr map[*expr.Expr]*node
	visits int
}

// intern returns the node for the real meaning of e.
func (t *nodes) intern(e *expr.Expr) *node {
	n := t.byExpr[e]
	if n != nil {
		return n
	}
	switch e.Op {
	case expr.Var:
		n = t.variable(e.Index)
	case expr.Num:
		n = t.rational(e.Value)
	case expr.Const, expr.Call:
		n = t.intern(expr.Substitute(e.Meaning, e.Args))
	case expr.Cast:
		n = t.intern(e.Args[0])
	default:
		var operands [3]*node
		for i, a := range e.Args {
			operands[i] = t.intern(a)
		}
		n = t.build(e.Op, operands[:len(e.Args)]...)
	}
	t.byExpr[e] = n
	return n
}

func (t *nodes) variable(index int) *node {
	key := nodeKey{op: expr.Var, n: int64(index)}
	if t.byKey[key] == nil {
		t.byKey[key] = &node{Expr: *expr.Variable(index), vars: varBit(index)}
	}
	return t.byKey[key]
}

func (t *nodes) rational(r *big.Rat) *node {
	if r.Num().BitLen() < 63 && r.Denom().BitLen() < 63 {
		return t.literal(fromRat(r))
	}
	return t.literal(number{big: r})
}

func (t *nodes) literal(c number) *node {
	key := nodeKey{op: expr.Num, n: c.n, d: c.d}
	if c.big != nil {
		key.n, key.d = int64(c.sign()), int64(c.big.Num().BitLen())
		key.digits = string(append(c.big.Num().Bytes(), c.big.Denom().Bytes()...))
	}
	n := t.byKey[key]
	if n == nil {
		n = &node{Expr: *expr.Rat(c.rat())}
		t.byKey[key] = n
	}
	return n
}

func (t *nodes) build(op expr.Op, operands ...*node) *node {
	key := nodeKey{op: op}
	copy(key.operands[:], operands)
	n := t.byKey[key]
	if n == nil {
		n = &node{Expr: expr.Expr{Op: op, Args: make([]*expr.Expr, len(operands))}, operands: key.operands}
		for i, a := range operands {
			n.Args[i] = &a.Expr
			n.vars |= a.vars
		}
		t.byKey[key] = n
	}
	return n
}

// cost is a rough price of n in additions, on no target in particular. What is
// shared counts once, and constants are free. It also returns the nodes that it met.
func (t *nodes) cost(n *node) (price, met int) {
	t.visits++
	var walk func(n *node)
	walk = func(n *node) {
		if n.vars == 0 || n.visit == t.visits {
			return
		}
		n.visit = t.visits
		met++
		switch n.Op {
		case expr.Var:
		case expr.Add, expr.Sub, expr.Mul, expr.Neg, expr.Fabs, expr.Copysign:
			price++
		case expr.Div, expr.Sqrt:
			price += 3
		default:
			price += 12
		}
		for _, a := range n.operands[:len(n.Args)] {
			walk(a)
		}
	}
	walk(n)
	return price, met
}
