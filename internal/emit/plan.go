package emit

import (
	"math/big"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
)

// plan says on which paths the shared nodes of a program are needed. Sets of
// shared nodes are bits of a big.Int, which is never changed once it is stored.
type plan struct {
	nodes    []program.Node
	result   int
	branches bool

	users  [][]int // Of each node, among those that the result needs.
	shared []int   // The nodes with several users, in order.
	bit    []int   // A node's index in shared, or -1.

	// One path can need a node in two separate arms. Such a node is hoisted to the
	// start. If that could raise an exception it is remembered instead: computed at
	// its first use, with a flag to record that it has been.
	hoisted, remembered map[int]bool
	raises              bool

	// joined holds the Ands and Ors in the tests of eager Ifs, which must not jump either.
	joined map[int]bool

	always []*big.Int    // The shared nodes that a node's operands need on every path.
	forks  []bool        // Whether computing a node can take a jump.
	format []ieee.Format // For a truth value, the format of what it compares.
}

func newPlan(p *program.Program, d *dialect) *plan {
	n := len(p.Nodes)
	pl := &plan{
		nodes: p.Nodes, result: n - 1, branches: d.branches, raises: d.raises,
		hoisted: map[int]bool{}, remembered: map[int]bool{}, joined: map[int]bool{},
		users: make([][]int, n), bit: make([]int, n),
		always: make([]*big.Int, n), forks: make([]bool, n), format: make([]ieee.Format, n),
	}
	for i := pl.result; i >= 0; i-- {
		if i == pl.result || len(pl.users[i]) > 0 {
			for _, a := range p.Nodes[i].Args {
				pl.users[a] = append(pl.users[a], i)
			}
		}
	}
	for i, node := range p.Nodes {
		pl.bit[i] = -1
		if len(pl.users[i]) > 1 && !pl.leaf(i) {
			pl.bit[i], pl.shared = len(pl.shared), append(pl.shared, i)
		}
		switch {
		case node.Format != anyFormat:
			pl.format[i] = node.Format
		case len(node.Args) > 0:
			pl.format[i] = pl.format[node.Args[len(node.Args)-1]]
		default:
			pl.format[i] = p.Nodes[pl.result].Format
		}
	}
	for _, node := range p.Nodes {
		if d.joins && d.branches && node.Op == expr.If && node.Eager {
			pl.join(node.Args[0])
		}
	}
	pl.analyse()
	return pl
}

// join marks the Ands and Ors of test i, and reports whether its value is
// exactly 0 or 1. That of C's isinf, for one, is not.
func (pl *plan) join(i int) bool {
	switch node := pl.nodes[i]; node.Op {
	case expr.Not:
		pl.join(node.Args[0])
	case expr.And, expr.Or:
		if _, seen := pl.joined[i]; !seen {
			left, right := pl.join(node.Args[0]), pl.join(node.Args[1])
			pl.joined[i] = left && right
		}
	default:
		return node.Op.Compares()
	}
	return true
}

// leaf reports whether node i is a variable or a constant.
func (pl *plan) leaf(i int) bool { return len(pl.nodes[i].Args) == 0 && pl.nodes[i].Op != expr.Call }

// lazy reports whether node i computes only some of its operands.
func (pl *plan) lazy(i int) bool {
	node := pl.nodes[i]
	return pl.branches && !pl.joined[i] && (node.Op == expr.If && !node.Eager || node.Op == expr.And || node.Op == expr.Or)
}

func (pl *plan) analyse() {
	for i, node := range pl.nodes {
		always, certain := new(big.Int), node.Args
		if pl.lazy(i) {
			certain = node.Args[:1]
			if node.Op == expr.If {
				always.And(pl.withItself(node.Args[1]), pl.withItself(node.Args[2]))
			}
		}
		for _, a := range certain {
			always.Or(always, pl.withItself(a))
		}
		pl.always[i], pl.forks[i] = always, pl.lazy(i)
		for _, a := range node.Args {
			pl.forks[i] = pl.forks[i] || pl.forks[a] || pl.remembered[a]
		}
	}
	for i := range pl.hoisted {
		pl.always[pl.result].Or(pl.always[pl.result], pl.withItself(i))
	}
}

// withItself returns the shared nodes that every use of node i computes.
func (pl *plan) withItself(i int) *big.Int {
	switch {
	case pl.bit[i] < 0:
		return pl.always[i]
	case pl.remembered[i]:
		return new(big.Int).SetBit(new(big.Int), pl.bit[i], 1)
	}
	return new(big.Int).SetBit(pl.always[i], pl.bit[i], 1)
}

// uses counts how often computing root refers to each node. It does not look
// inside the nodes that are known.
func (pl *plan) uses(root int, known func(int) bool) []int32 {
	count := make([]int32, root+1)
	for i := root; i >= 0; i-- {
		if i == root || count[i] > 0 && !known(i) {
			for _, a := range pl.nodes[i].Args {
				count[a]++
			}
		}
	}
	return count
}

// share takes the nodes that some path computed twice, and hoists or remembers the
// outermost of them. That may be enough for the others. It reports whether any is new.
func (pl *plan) share(twice map[int]bool) bool {
	set := pl.hoisted
	if pl.raises {
		set = pl.remembered
	}
	before := len(set)
	for i := range twice {
		for _, user := range pl.users[i] {
			if pl.bit[i] >= 0 && (!twice[user] || pl.lazy(user)) {
				set[i] = true
			}
		}
	}
	pl.analyse()
	return len(set) > before
}
