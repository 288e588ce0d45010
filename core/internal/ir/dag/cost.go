package dag

import (
	"math/bits"
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/target"
)

// Cost is a program's expected cost on bit-uniform and on everyday inputs. The
// two differ by the branches that they take, and by the sizes of their operands.
type Cost [2]float64

// Mean is the cost that is reported.
func (c Cost) Mean() float64 { return (c[0] + c[1]) / 2 }

// SharePoints is the number of points of each kind on which branches are counted.
const SharePoints = 256

// Share marks the points at which a test holds, for each kind of input.
type Share [2][SharePoints / 64]uint64

func (s Share) and(t Share, holds bool) Share {
	for k := range s {
		for i := range s[k] {
			if !holds {
				t[k][i] = ^t[k][i]
			}
			s[k][i] &= t[k][i]
		}
	}
	return s
}

func (s *Share) include(t Share) {
	for k := range s {
		for i := range s[k] {
			s[k][i] |= t[k][i]
		}
	}
}

func (s Share) fraction(kind int) float64 {
	n := 0
	for _, word := range s[kind] {
		n += bits.OnesCount64(word)
	}
	return float64(n) / SharePoints
}

// NodeCost is what one node costs, apart from its operands.
func (g *Graph) NodeCost(id ID) float64 {
	switch n := &g.nodes[id]; n.Op {
	case expr.Call:
		return g.Target.Operators[n.Index].Cost
	case expr.Num:
		return g.Target.LiteralCost[g.Format(id)]
	case expr.Var:
		return g.Target.VariableCost
	case expr.Not, expr.And, expr.Or, expr.True, expr.False, expr.Array:
		return 0
	}
	return g.Target.IfCost / 2 // IfCost covers a conditional and its one comparison.
}

// Total is the cost of computing every node of the programs once, with no overlap.
func (g *Graph) Total(roots ...ID) (sum float64) {
	for _, id := range g.walk(roots...) {
		sum += g.due(id) * g.NodeCost(id)
	}
	return sum
}

// Jumps lists the tests on which the programs jump.
func (g *Graph) Jumps(roots ...ID) (tests []ID) {
	for _, id := range g.walk(roots...) {
		if g.jumps(id) {
			tests = append(tests, g.nodes[id].args[0])
		}
	}
	slices.Sort(tests)
	return slices.Compact(tests)
}

// Cost is CostOn for a program whose operands are all of usual sizes.
func (g *Graph) Cost(root ID, shares map[ID]Share) Cost {
	return g.CostOn(&Profile{Shares: shares}, root)
}

// CostOn counts each shared node once. Where the target predicts branches, p must
// have the share of each of the program's Jumps.
func (g *Graph) CostOn(p *Profile, root ID) Cost {
	order := g.walk(root)
	jumps := slices.ContainsFunc(order, g.jumps)
	switch {
	case !jumps || g.Target.Conditionals == target.Vector:
		return g.straight(p, order, 0)
	case g.Target.Conditionals == target.Scalar:
		payer := payer{g: g, paid: make([]bool, len(order)), work: 64 * len(order)}
		sum := payer.pay(root)
		return Cost{sum, sum}
	}
	return g.expected(p, order)
}

// Selecting is the cost of computing all of some programs, and of so many conditionals between them.
func (g *Graph) Selecting(p *Profile, conditionals int, roots ...ID) Cost {
	return g.straight(p, g.walk(roots...), conditionals)
}

// TestCost is what a conditional adds to a program. It is less than IfCost where that overlaps with other work.
func (g *Graph) TestCost(root ID) float64 {
	order, usual := g.walk(root), &Profile{}
	return g.straight(usual, order, 1)[0] - g.straight(usual, order, 0)[0]
}

func (g *Graph) jumps(id ID) bool { return g.nodes[id].Op == expr.If && !g.nodes[id].Eager }

// everywhere marks all the points.
var everywhere = func() (s Share) {
	for k := range s {
		for i := range s[k] {
			s[k][i] = ^uint64(0)
		}
	}
	return s
}()

// straight charges for every node at every point. The nodes must be in the order of the last walk.
func (g *Graph) straight(p *Profile, order []ID, conditionals int) (cost Cost) {
	var l load
	longest, ready := 0.0, make([]float64, 0, 128) // When each node has its result.
	for _, id := range order {
		done := 0.0
		for _, a := range g.Operands(id) {
			if t := ready[g.slots[a]]; t > done {
				done = t
			}
		}
		due := g.due(id)
		if done += g.charge(&l, id, due); done > longest {
			longest = done
		}
		extra := g.extra(p, id, &everywhere)
		ready, cost = append(ready, done), Cost{cost[0] + due*extra[0], cost[1] + due*extra[1]}
	}
	g.chargeControl(&l, float64(conditionals)*g.Target.IfCost, float64(2*conditionals)) // Each has a comparison.
	time := g.time(l, longest)
	return Cost{cost[0] + time, cost[1] + time}
}

// expected charges each node for the share of the points that need it.
func (g *Graph) expected(p *Profile, order []ID) (cost Cost) {
	needs := make([]Share, len(order))
	needs[len(order)-1] = everywhere
	for i, id := range slices.Backward(order) {
		arms := [...]Share{needs[i], needs[i], needs[i]}
		if g.jumps(id) {
			holds := p.Shares[g.nodes[id].args[0]]
			arms[1], arms[2] = needs[i].and(holds, true), needs[i].and(holds, false)
		}
		for j, a := range g.Operands(id) {
			needs[g.slots[a]].include(arms[min(j, 2)])
		}
	}
	var loads [len(cost)]load
	ready := make([]Cost, len(order)) // When each node has its result, in the mean.
	for i, id := range order {
		args, extra := g.Operands(id), g.extra(p, id, &needs[i])
		saved, mate := g.saving(id)
		for k := range cost {
			share := needs[i].fraction(k)
			due := share
			if mate != None {
				due -= saved * needs[i].and(needs[g.slots[mate]], true).fraction(k)
			}
			latency := g.charge(&loads[k], id, due)
			loads[k].serial += due * extra[k]
			if !g.jumps(id) {
				for _, a := range args {
					ready[i][k] = max(ready[i][k], ready[g.slots[a]][k])
				}
				ready[i][k] += latency
			} else if share > 0 {
				then := needs[i].and(p.Shares[args[0]], true).fraction(k)
				ready[i][k] = (then*ready[g.slots[args[1]]][k] + (share-then)*ready[g.slots[args[2]]][k]) / share
				// A wrong guess shows only once the test has its result.
				loads[k].serial += min(then, share-then) * (g.Target.MispredictCost + ready[g.slots[args[0]]][k])
			}
		}
	}
	for k := range cost {
		cost[k] = g.time(loads[k], ready[len(order)-1][k])
	}
	return cost
}

// A payer follows the dearer arm of each conditional.
type payer struct {
	g     *Graph
	paid  []bool // By place in the last walk.
	trail []int32
	work  int // Once it is spent, both arms are charged, which takes linear time.
}

func (p *payer) pay(id ID) float64 {
	g := p.g
	if p.paid[g.slots[id]] {
		return 0
	}
	p.work--
	p.paid[g.slots[id]], p.trail = true, append(p.trail, g.slots[id])
	sum, args := g.NodeCost(id), g.Operands(id)
	if saved, mate := g.saving(id); mate != None && p.paid[g.slots[mate]] {
		sum -= saved * (sum + g.NodeCost(mate))
	}
	if g.nodes[id].Op != expr.If || p.work < 0 {
		for _, a := range args {
			sum += p.pay(a)
		}
		return sum
	}
	sum += p.pay(args[0])
	mark := len(p.trail)
	then := p.pay(args[1])
	for _, slot := range p.trail[mark:] {
		p.paid[slot] = false
	}
	p.trail = p.trail[:mark]
	return sum + max(then, p.pay(args[2]))
}
