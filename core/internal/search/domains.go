package search

import (
	"context"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/target"
)

// keepingDomains leaves out the candidates that use a call outside its operator's domain at more points
// than from does, which may be None. The call may happen to work there, and a program without its test would then gain.
func (s *Search) keepingDomains(ctx context.Context, from dag.ID, candidates []*Candidate) ([]*Candidate, error) {
	if len(s.partial()) == 0 {
		return candidates, nil
	}
	ids, known := append([]dag.ID{from}, idsOf(candidates)...), map[dag.ID]dag.ID{dag.None: dag.None}
	var tests []dag.ID
	for _, id := range ids {
		if test := s.strays(id, known); test != dag.None && !slices.Contains(tests, test) {
			tests = append(tests, test)
		}
	}
	if len(tests) == 0 || len(s.pool.Cols) == 0 {
		return candidates, nil
	}
	cols := s.withDomainEdges()
	values, err := s.meter.Run(ctx, tests, len(cols[0]), cols)
	if err != nil {
		return nil, err
	}
	counts := map[dag.ID]int{}
	for i, test := range tests {
		for _, outside := range values[i] {
			if outside == 1 {
				counts[test]++
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(candidates), func(c *Candidate) bool { return counts[known[c.ID]] > counts[known[from]] }), nil
}

// partial lists the operators whose domains must be kept. Those on bits are left out: a kernel may mask what they give outside.
func (s *Search) partial() (operators []*target.Operator) {
	for i, op := range s.Graph.Target.Operators {
		if op.Domain != nil && !s.Graph.OnBits(i) {
			operators = append(operators, op)
		}
	}
	return operators
}

// withDomainEdges is the pool's columns, and points at which one argument is just past a number in some operator's
// domain. A threshold is chosen between two points of the pool, and so might otherwise lie beyond such an edge.
func (s *Search) withDomainEdges() [][]float64 {
	var edges []float64
	for _, op := range s.partial() {
		for _, e := range expr.Postorder(op.Domain) {
			if e.Op == expr.Num {
				x, _ := e.Value.Float64()
				edges = append(edges, x, -x)
			}
		}
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)
	cols, base, ranges := make([][]float64, len(s.pool.Cols)), s.pool.Row(0), s.Sampler.Ranges()
	for v := range cols {
		cols[v] = slices.Clone(s.pool.Cols[v])
	}
	for v, arg := range s.Graph.Args {
		for _, edge := range edges {
			for _, step := range []int64{-1, 1} {
				nearest := min(max(arg.Format.Round(edge), -arg.Format.Max()), arg.Format.Max())
				if x := arg.Format.FromOrdinal(arg.Format.Ordinal(nearest) + step); x-x == 0 && ranges[v].Contains(x) {
					for k := range cols {
						cols[k] = append(cols[k], base[k])
					}
					cols[v][len(cols[v])-1] = x
				}
			}
		}
	}
	return cols
}

// strays is a program that gives 1 where another uses a call outside its domain, and otherwise 0. It is
// None if that cannot happen.
func (s *Search) strays(id dag.ID, known map[dag.ID]dag.ID) dag.ID {
	if test, ok := known[id]; ok {
		return test
	}
	g, node := s.Graph, s.Graph.Node(id)
	no, yes, test := g.Number(0, s.Format), g.Number(1, s.Format), dag.None
	orZero := func(test dag.ID) dag.ID {
		if test == dag.None {
			return no
		}
		return test
	}
	args := g.Operands(id)
	if node.Op == expr.If {
		if then, otherwise := s.strays(args[1], known), s.strays(args[2], known); then != dag.None || otherwise != dag.None {
			test = g.If(args[0], orZero(then), orZero(otherwise), false)
		}
		args = args[:1]
	} else if node.Op == expr.Call && g.Operator(id).Domain != nil && !g.OnBits(int(node.Index)) {
		op := g.Operator(id)
		test = g.If(g.Lower(op.Domain, op.Args[0], args...), no, yes, false)
	}
	for _, a := range args {
		if below := s.strays(a, known); below != dag.None {
			test = g.If(g.Test(expr.Greater, below, no), yes, orZero(test), false)
		}
	}
	known[id] = test
	return test
}
