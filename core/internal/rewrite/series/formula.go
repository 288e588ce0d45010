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

// The rough prices of operators, in additions, on no target in particular.
const divisionPrice, functionPrice = 3, 12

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
		switch met++; {
		case e.Op == expr.Var:
		case e.Op == expr.Div || e.Op == expr.Sqrt:
			price += divisionPrice
		case e.Op.Class() == expr.Arithmetic:
			price++
		default:
			price += functionPrice
		}
		for _, a := range e.Args {
			walk(a)
		}
	}
	walk(e)
	return price, met
}
