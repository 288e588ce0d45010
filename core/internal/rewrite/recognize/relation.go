package recognize

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
)

const (
	// A relation has up to so many terms besides the operator's.
	maxAddends = points/2 - 1
	// It may leave this share of a piece unexplained, which is well above the noise of binary64. In a
	// narrow format it may leave a rounding, up to looseFit, as the formula's constants may be that short.
	closeFit, looseFit = 1e-10, 1e-7
	// The operator must explain so many times more than that, or the addends alone would do.
	significance = 1e3
	// So many relations are kept for one operator and one piece. More are the same by symmetry.
	maxRelations = 6
)

type pairing struct {
	operator *operator
	piece    *expr.Expr
}

// A relation is a formula that equals a piece, and the variable in it that stands for a call.
type relation struct{ form, call *expr.Expr }

// relate finds the ways to write a piece as a·m·f^±1 + b₁·t₁ + b₂·t₂ ..., for constants a and b, where
// f is the operator on some operands, m one of its multipliers and t its addends.
func (f *finder) relate(op *operator, piece *expr.Expr) []relation {
	found, ok := f.relations[pairing{op, piece}]
	if !ok && f.Guesses > 0 {
		found = f.findRelations(op, piece)
		f.relations[pairing{op, piece}] = found
	}
	return found
}

func (f *finder) findRelations(op *operator, piece *expr.Expr) (found []relation) {
	calls := f.callsIn(piece)
	if op.kins&^kinsOf(calls) != 0 || len(piece.Args) == 0 {
		return nil
	}
	f.Guesses -= listingGuesses
	s, ok := f.sample(piece, calls)
	if !ok {
		return nil
	}
	f.study(op)
	guesses := f.guessOperands(op, piece, calls)
	columns := make([][]column, len(guesses))
	for v := range guesses {
		for _, e := range guesses[v] {
			columns[v] = append(columns[v], s.column(e))
		}
	}
	fit := newFit(op, s.column(piece), min(max(f.rounding, closeFit), looseFit))
	operands, values := make([]*expr.Expr, len(guesses)), make([]column, len(guesses))
	tuples(guesses, func(places []int) {
		var vars uint64
		for v, i := range places {
			operands[v], values[v] = guesses[v][i], columns[v][i]
			vars |= f.reals.Vars(operands[v])
		}
		if vars != f.reals.Vars(piece) || len(found) >= maxRelations {
			return
		}
		f.Guesses--
		if shape, ok := fit.try(values); ok {
			if r, ok := f.write(op, slices.Clone(operands), shape, piece, s); ok {
				found = append(found, r)
			}
		}
	})
	return found
}

// A shape says which terms a relation has.
type shape struct {
	power, multiplier int
	addends           uint // A set.
}

// A fit compares one piece with one operator, on many lists of operands.
type fit struct {
	op                   *operator
	piece                column
	tolerance            float64
	multipliers, addends [][]step
	room                 []float64
}

func newFit(op *operator, piece column, tolerance float64) *fit {
	t := &fit{op: op, piece: piece.unit(), tolerance: tolerance}
	longest := len(op.steps)
	all := func(formulas []*expr.Expr) (steps [][]step) {
		for _, e := range formulas {
			steps = append(steps, stepsOf(e))
			longest = max(longest, len(steps[len(steps)-1]))
		}
		return steps
	}
	t.multipliers, t.addends = all(op.multipliers), all(op.addends)
	t.room = make([]float64, longest)
	return t
}

// try returns the shape with the fewest addends that fits.
func (t *fit) try(operands []column) (best shape, found bool) {
	value, finite := run(t.op.steps, operands, t.room)
	if !finite {
		return best, false
	}
	var addends [maxAddends]column
	for i, steps := range t.addends {
		addends[i], _ = run(steps, operands, t.room)
	}
	all := uint(1)<<len(t.addends) - 1
	widest := spanOf(&addends, all)
	rest := widest.remove(t.piece)
	for m, steps := range t.multipliers {
		multiplier, finite := run(steps, operands, t.room)
		for power := 1; finite && power >= -1; power -= 2 {
			term := multiplier
			for p := range term {
				if power > 0 {
					term[p] *= value[p]
				} else {
					term[p] /= value[p]
				}
			}
			if term = term.unit(); !t.explains(widest.remove(term), rest) {
				continue
			}
			for set := range all + 1 {
				if found && bits.OnesCount(set) >= bits.OnesCount(best.addends) {
					continue
				}
				if s := spanOf(&addends, set); t.explains(s.remove(term), s.remove(t.piece)) {
					best, found = shape{power, m, set}, true
				}
			}
		}
	}
	return best, found
}

// explains reports whether what is left of the piece is a multiple of what is left of a term.
func (t *fit) explains(term, rest column) bool {
	least := significance * t.tolerance
	if !(term.dot(&term) > least*least && rest.dot(&rest) > least*least) {
		return false
	}
	rest.subtract(&term, rest.dot(&term)/term.dot(&term))
	return rest.dot(&rest) < t.tolerance*t.tolerance
}

func (c *column) dot(d *column) (sum float64) {
	for p := range c {
		sum += float64(c[p] * d[p])
	}
	return sum
}

func (c *column) subtract(d *column, times float64) {
	for p := range c {
		c[p] -= float64(times * d[p])
	}
}

// unit scales a column to length 1.
func (c *column) unit() (u column) {
	largest := 0.0
	for _, x := range c {
		largest = max(largest, math.Abs(x))
	}
	for p := range c {
		u[p] = c[p] / largest
	}
	size := math.Sqrt(u.dot(&u))
	for p := range u {
		u[p] /= size
	}
	return u
}

// A span is an orthonormal basis.
type span struct {
	columns [maxAddends]column
	n       int
}

func spanOf(columns *[maxAddends]column, set uint) (s span) {
	for i := range columns {
		if set>>i&1 == 0 {
			continue
		}
		if c := s.remove(columns[i].unit()); c.dot(&c) > closeFit {
			s.columns[s.n] = c.unit()
			s.n++
		}
	}
	return s
}

// remove is the part of c outside the span.
func (s *span) remove(c column) column {
	for i := range s.n {
		c.subtract(&s.columns[i], c.dot(&s.columns[i]))
	}
	return c
}

// write finds the constants of a relation from true values, and makes its formula.
func (f *finder) write(op *operator, operands []*expr.Expr, form shape, piece *expr.Expr, s sample) (relation, bool) {
	on := func(e *expr.Expr) *expr.Expr { return f.reals.Of(expr.Substitute(e, operands)) }
	multiplier := on(op.multipliers[form.multiplier])
	terms := []*expr.Expr{expr.New(map[int]expr.Op{1: expr.Mul, -1: expr.Div}[form.power], multiplier, on(op.meaning))}
	for i, e := range op.addends {
		if form.addends>>i&1 == 1 {
			terms = append(terms, on(e))
		}
	}
	rows := make([][]*big.Rat, len(terms))
	for i := range rows {
		for _, e := range append(slices.Clip(terms), piece) {
			value := f.approximate(s.at(e, i))
			if value == nil {
				return relation{}, false
			}
			rows[i] = append(rows[i], new(big.Rat).Set(value))
		}
	}
	constants := eliminate(rows)
	if constants == nil {
		return relation{}, false
	}
	call := f.hide(&expr.Expr{Op: expr.Call, Name: op.Name, Meaning: op.meaning, Args: operands})
	total := sum{f.product(multiplier).times(f.product(call), form.power).times(constant(constants[0]), 1)}
	for i, e := range terms[1:] {
		total = f.plus(total, f.sum(e), constant(constants[i+1]))
	}
	return relation{f.ofSum(total), call}, true
}

// eliminate solves linear equations, each of whose rows ends in its right side. It returns nil unless
// there is one solution, and that has no zero.
func eliminate(rows [][]*big.Rat) (solution []*big.Rat) {
	n := len(rows)
	for i, pivot := range rows {
		if pivot[i].Sign() == 0 {
			return nil
		}
		for k, row := range rows {
			if k == i {
				continue
			}
			times := new(big.Rat).Quo(row[i], pivot[i])
			for c := range row {
				row[c].Sub(row[c], new(big.Rat).Mul(times, pivot[c]))
			}
		}
	}
	for i, row := range rows {
		if row[n].Sign() == 0 {
			return nil
		}
		solution = append(solution, new(big.Rat).Quo(row[n], row[i]))
	}
	return solution
}
