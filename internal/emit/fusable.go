package emit

import (
	"slices"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// fusable reports whether p adds or subtracts a value that a compiler may compute
// as a product. Only there can contraction drop a rounding.
func (d *dialect) fusable(p *program.Program) bool {
	product, constant := make([]bool, len(p.Nodes)), make([]bool, len(p.Nodes))
	for i, node := range p.Nodes {
		some := func(are []bool) bool { return slices.ContainsFunc(node.Args, func(a int) bool { return are[a] }) }
		if node.Op == expr.If { // A compiler can move the user of an If into its arms.
			product[i], constant[i] = some(product), some(constant)
		}
		if node.Op != expr.Call {
			constant[i] = constant[i] || node.Op == expr.Num
			continue
		}
		constant[i] = !slices.ContainsFunc(node.Args, func(a int) bool { return !constant[a] })
		op, standard := d.operators[node.Index].Standard()
		if !standard { // It may be inline code that ends in a product.
			op = expr.Mul
		}
		switch op {
		case expr.Add, expr.Sub:
			if some(product) {
				return true
			}
		case expr.Mul:
			product[i] = true
		case expr.Div, expr.Pow: // Such as x / 4 and pow(x, 2).
			product[i] = constant[node.Args[1]]
		case expr.Neg, expr.Fabs, expr.Copysign, expr.Cast: // These can vanish, as in fabs(x * x).
			product[i] = some(product)
		}
	}
	return false
}

// summands finds the products that reach a sum or a difference, if the language has a way to round them first.
func (d *dialect) summands(p *program.Program) map[int]bool {
	products, added := map[int]bool{}, make([]bool, len(p.Nodes))
	for i, node := range slices.Backward(p.Nodes) {
		reaches := node.Op == expr.If && added[i]
		if node.Op == expr.Call && d.template("rounded", node.Format) != "" {
			switch op, standard := d.operators[node.Index].Standard(); {
			case !standard:
				products[i] = added[i] && d.shape(d.emits[node.Index]).level < primary
			case op == expr.Add, op == expr.Sub:
				reaches = true
			case op == expr.Mul:
				products[i] = added[i]
			case op == expr.Div: // A compiler makes a product of x / 4.
				divisor := p.Nodes[node.Args[1]]
				products[i] = added[i] && divisor.Op == expr.Num && target.Shortcut{PowerOfTwo: true}.Applies(divisor.Value, divisor.Format)
			case op == expr.Neg, op == expr.Fabs, op == expr.Copysign:
				reaches = added[i]
			}
		}
		for _, a := range node.Args {
			added[a] = added[a] || reaches
		}
	}
	return products
}
