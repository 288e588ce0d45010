package series

import "github.com/chassis-fp/chassis/internal/expr"

// formulas makes the formulas that polys are written as, with one copy of each.
type formulas struct {
	reals    *expr.Reals
	literals map[number]*expr.Expr // Spares a big.Rat for each use of a small number.

	visited []int // By ID: the last count of cost that met the formula.
	visits  int
}

func (t *formulas) literal(c number) *expr.Expr {
	if c.big != nil {
		return t.reals.Number(c.big)
	}
	if t.literals[c] == nil {
		t.literals[c] = t.reals.Number(c.rat())
	}
	return t.literals[c]
}

// cost is the rough price of e. What is shared counts once, and constants are
// free. It also returns the number of parts that it met.
func (t *formulas) cost(e *expr.Expr) (price, met int) {
	t.visits++
	t.visited = append(t.visited, make([]int, t.reals.Len()-len(t.visited))...)
	var walk func(e *expr.Expr)
	walk = func(e *expr.Expr) {
		if !t.reals.Varies(e) || t.visited[t.reals.ID(e)] == t.visits {
			return
		}
		t.visited[t.reals.ID(e)] = t.visits
		price, met = price+e.Op.Price(), met+1
		for _, a := range e.Args {
			walk(a)
		}
	}
	walk(e)
	return price, met
}
