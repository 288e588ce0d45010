package host

import (
	"slices"

	"github.com/chassis-fp/chassis/internal/evaluate"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/program"
)

// stage is a part of a batch that one site evaluates in one call. Stages pass
// values in numbered columns, of which the first are the batch's inputs.
type stage struct {
	site    int
	nodes   []program.Node
	outputs []int
	reads   []int // The column of each input.
	writes  []int // The column of each output.

	local []int // From the batch's nodes to these, plus one; 0 if it has none.
}

// wiring says where a batch's outputs are once its stages have run.
type wiring struct {
	columns int
	outputs []int
	shared  []bool // Whether an output's column is an input, or also an earlier output.
}

// splitter cuts a batch into stages. Sites take turns, and each node goes into
// the first turn of its site that has its operands. Most batches have one stage.
type splitter struct {
	*Session
	program.Batch
	wiring
	turns  []*stage // Nil where a site has nothing to do.
	turn   []int    // Of each node.
	column []int    // Of each node, plus one; 0 if it has none.
}

func (s *Session) split(b program.Batch) ([]*stage, wiring) {
	sp := splitter{Session: s, Batch: b, turn: make([]int, len(b.Nodes)), column: make([]int, len(b.Nodes))}
	sp.columns = len(b.Inputs)
	for n, readers := range evaluate.Readers(b) {
		if node := b.Nodes[n]; node.Op == expr.Var {
			sp.column[n] = node.Index + 1
		} else if readers > 0 && node.Op != expr.Num { // Numbers are repeated wherever they are needed.
			sp.add(n)
		}
	}
	for _, n := range b.Outputs {
		sp.shared = append(sp.shared, b.Nodes[n].Op == expr.Var)
		if b.Nodes[n].Op == expr.Num && sp.stage(0).local[n] == 0 {
			sp.add(n)
		}
		sp.outputs = append(sp.outputs, sp.export(n))
	}
	taken := make([]bool, sp.columns)
	for i, c := range sp.outputs {
		sp.shared[i], taken[c] = sp.shared[i] || taken[c], true
	}
	return slices.DeleteFunc(sp.turns, func(st *stage) bool { return st == nil || len(st.outputs) == 0 }), sp.wiring
}

// stage returns the stage of a turn. The first turn is the first plugin's, since
// what needs no site had best join the calls there.
func (sp *splitter) stage(turn int) *stage {
	for len(sp.turns) <= turn {
		sp.turns = append(sp.turns, nil)
	}
	if sp.turns[turn] == nil {
		sp.turns[turn] = &stage{site: sp.siteOf(turn), local: make([]int, len(sp.Nodes))}
		if turn == 0 {
			sp.turns[turn].nodes = make([]program.Node, 0, len(sp.Nodes))
		}
	}
	return sp.turns[turn]
}

func (sp *splitter) siteOf(turn int) int { return (turn + 1) % (len(sp.pools) + 1) }

func (sp *splitter) add(n int) {
	node := sp.Nodes[n]
	for _, a := range node.Args {
		sp.turn[n] = max(sp.turn[n], sp.turn[a])
	}
	if node.Op == expr.Call {
		at, linked := sp.places[sp.target.Operators[node.Index].Link]
		if linked {
			node.Index = at.index
		}
		for sp.siteOf(sp.turn[n]) != at.site {
			sp.turn[n]++
		}
	}
	st := sp.stage(sp.turn[n])
	node.Args = slices.Clone(node.Args)
	for i, a := range node.Args {
		node.Args[i] = sp.operand(st, a)
	}
	st.put(n, node)
}

func (st *stage) put(n int, node program.Node) int {
	st.nodes = append(st.nodes, node)
	st.local[n] = len(st.nodes)
	return len(st.nodes) - 1
}

// operand makes node n available in a stage.
func (sp *splitter) operand(st *stage, n int) int {
	if st.local[n] > 0 {
		return st.local[n] - 1
	}
	if sp.Nodes[n].Op == expr.Num {
		return st.put(n, sp.Nodes[n])
	}
	st.reads = append(st.reads, sp.export(n))
	return st.put(n, program.Node{Op: expr.Var, Format: sp.Nodes[n].Format, Index: len(st.reads) - 1})
}

// export has node n's stage write it to a column.
func (sp *splitter) export(n int) int {
	if sp.column[n] == 0 {
		st := sp.stage(sp.turn[n])
		st.outputs, st.writes = append(st.outputs, st.local[n]-1), append(st.writes, sp.columns)
		sp.columns++
		sp.column[n] = sp.columns
	}
	return sp.column[n] - 1
}
