package alltargets

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// awkward are names that some language reserves, forbids or needs for itself.
var awkward = append(strings.Fields(`x y t1 t2 done1 φ half-w half_w lambda end int double math np abs sin sqrt pow
	pick vdt Inf NaN True M_PI errno Float64 float y0 _ 1st __m256d x;exit(1) */ ifelse program0 HAVE_pick`), "", "a b\n")

// awkwardIn has more of them for some languages.
var awkwardIn = map[string]string{
	"fortran": "X Y T1 dp DP SQRT program0_m PROGRAM1 ieee_value unused", "rust": "fn type self None f64 std A",
	"go": "type func float64 len nil lgamma", "javascript": "Math let Number Infinity arguments undefined",
}

var specials = []float64{
	0, 1, 2, 0.5, 3, 10, 0.1, 1e-5, 123456.789, 1e22, 1e-40, 1e300, 5e-324, math.MaxFloat64, math.MaxFloat32, math.Inf(1),
}

var (
	comparisons = []expr.Op{expr.Less, expr.LessEq, expr.Greater, expr.GreaterEq, expr.Equal, expr.NotEqual}
	predicates  = []expr.Op{expr.IsFinite, expr.IsInf, expr.IsNaN, expr.IsNormal, expr.Signbit}
)

// generator makes a random program, in which many nodes are shared.
type generator struct {
	*rand.Rand
	*target.Target
	program.Program
	made map[ieee.Format][]int // The zero format has the truth values.
}

func randomProgram(random *rand.Rand, t *target.Target, depth int) *program.Program {
	g := &generator{Rand: random, Target: t, made: map[ieee.Format][]int{}}
	formats := slices.DeleteFunc(slices.Collect(maps.Keys(t.LiteralCost)), ieee.Format.Wide)
	slices.SortFunc(formats, func(f, g ieee.Format) int { return f.Sig - g.Sig })
	f := pick(random, formats)
	casts := slices.ContainsFunc(t.Operators, func(op *target.Operator) bool { return op.Name == "cast" })
	awkward := slices.Concat(awkward, strings.Fields(awkwardIn[t.Language.Name]))
	for i, k := range g.Perm(len(awkward))[:1+g.IntN(4)] {
		arg := program.Arg{Name: awkward[k], Format: f}
		if casts && i > 0 && g.IntN(4) == 0 {
			arg.Format = pick(random, formats)
		}
		g.Args = append(g.Args, arg)
		g.add(program.Node{Op: expr.Var, Index: i, Format: arg.Format})
	}
	g.fresh(f, depth)
	return &g.Program
}

func pick[T any](random *rand.Rand, from []T) T { return from[random.IntN(len(from))] }

func randomValue(random *rand.Rand, f ieee.Format) float64 {
	var x float64
	switch random.IntN(8) {
	case 0:
		x = pick(random, specials)
	case 1:
		x = math.Float64frombits(random.Uint64N(0x7ff << 52))
	default:
		x = math.Exp(6*random.Float64() - 4)
	}
	if random.IntN(4) == 0 {
		x = -x
	}
	return f.Round(x)
}

func (g *generator) add(n program.Node) int {
	g.Nodes, g.made[n.Format] = append(g.Nodes, n), append(g.made[n.Format], len(g.Nodes))
	return len(g.Nodes) - 1
}

func (g *generator) number(f ieee.Format, depth int) int {
	switch leaf := depth <= 0; {
	case len(g.made[f]) > 0 && (leaf && g.IntN(4) > 0 || g.IntN(6) == 0):
		return pick(g.Rand, g.made[f])
	case !leaf:
		return g.fresh(f, depth)
	case f.Wide():
		x := math.Exp(6*g.Float64() - 4)
		return g.add(program.Node{Op: expr.Num, Format: f, Value: x, Tail: math.Ldexp(float64(g.IntN(1000)), math.Ilogb(x)-63)})
	}
	return g.add(program.Node{Op: expr.Num, Format: f, Value: randomValue(g.Rand, f)})
}

func (g *generator) fresh(f ieee.Format, depth int) int {
	if g.IntN(4) == 0 {
		args := []int{g.truth(f, depth-1), g.number(f, depth-1), g.number(f, depth-1)}
		return g.add(program.Node{Op: expr.If, Format: f, Args: args, Eager: g.IntN(3) == 0})
	}
	basic := g.IntN(2) == 0
	for {
		index := g.IntN(len(g.Operators))
		op := g.Operators[index]
		if op.Result != f || basic && len(op.Name) > 1 && op.Name != "cast" || op.Wide() && signMatters[op.Name] {
			continue
		}
		call := program.Node{Op: expr.Call, Index: index, Format: f}
		for _, format := range op.Args[:op.Inputs()] {
			call.Args = append(call.Args, g.number(format, depth-1))
		}
		for range op.Table {
			call.Args = append(call.Args, g.add(program.Node{Op: expr.Num, Format: f, Value: randomValue(g.Rand, f)}))
		}
		return g.add(call)
	}
}

func (g *generator) truth(f ieee.Format, depth int) int {
	truths := g.made[ieee.Format{}]
	switch kind := g.IntN(12); {
	case kind == 0 && len(truths) > 0 && g.Conditionals != target.Vector:
		return pick(g.Rand, truths)
	case kind == 1 && depth > 0:
		return g.add(program.Node{Op: expr.Not, Args: []int{g.truth(f, depth-1)}})
	case kind == 2 && depth > 0:
		return g.add(program.Node{Op: expr.If, Args: []int{g.truth(f, depth-1), g.truth(f, depth-1), g.truth(f, depth-1)}})
	case kind < 6 && depth > 0:
		return g.add(program.Node{Op: pick(g.Rand, []expr.Op{expr.And, expr.Or}), Args: []int{g.truth(f, depth-1), g.truth(f, depth-1)}})
	case kind == 6 && !f.Wide():
		return g.add(program.Node{Op: pick(g.Rand, predicates), Args: []int{g.number(f, depth-1)}})
	case kind == 7 && g.IntN(4) == 0:
		return g.add(program.Node{Op: pick(g.Rand, []expr.Op{expr.True, expr.False})})
	}
	x, y := g.number(f, depth-1), g.number(f, depth-1)
	for x == y { // Compilers rightly warn of that.
		y = g.number(f, 0)
	}
	return g.add(program.Node{Op: pick(g.Rand, comparisons), Args: []int{x, y}})
}
