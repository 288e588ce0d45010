package fpcore

import (
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/sexp"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/target"
)

// application reads (name operand...). A name means the latest earlier core
// that has it, or else an operator of FPCore, one of the target, a later core, or an extension.
// An operator with a domain is a part for kernels, such as pow2, and yields to a later core too.
func (r *reader) application(d *sexp.Datum, in context) (value, *diag.Error) {
	name, count := d.Head(), len(d.Items)-1
	cores := r.named[name]
	earlier, _ := slices.BinarySearchFunc(cores, in.within.index, func(c *definition, index int) int { return c.index - index })
	if earlier > 0 && (len(cores[earlier-1].params) == count || !IsOperator(r.Target, name)) {
		return r.call(d, cores[earlier-1], in)
	}
	ops := builtins[name]
	if op, ok := builtin(ops, count); ok {
		return r.operation(d, op, in)
	}
	var own []*target.Operator
	for _, o := range r.Target.Operators {
		if o.Name == name {
			own = append(own, o)
		}
	}
	extension, isExtension := extensions[name]
	_, onArrays := arrayForms[name]
	switch {
	case len(own) > 0 && own[0].Domain != nil && len(cores) > 0 && !cores[0].active:
		return r.call(d, cores[0], in)
	case slices.ContainsFunc(own, func(o *target.Operator) bool { return len(o.Args) == count }):
		return r.targetCall(d, own, in)
	case len(ops) > 0:
		return value{}, WrongArity(d, ops[0].Arity())
	case len(own) > 0:
		return value{}, WrongArity(d, len(own[0].Args))
	case len(cores) > 0 && (!isExtension || !cores[0].active):
		return r.call(d, cores[0], in)
	case onArrays:
		return r.arrayForm(d, in)
	case isExtension:
		return r.extension(d, extension, in)
	case constants[name] != nil && count == 0:
		return in.constant(d.Span, constants[name]), nil
	}
	return value{}, r.unknown(d, in)
}

// builtin picks among the operators of one name by the number of operands.
func builtin(ops []expr.Op, count int) (expr.Op, bool) {
	for _, op := range ops {
		if op.Arity() == count {
			return op, true
		}
	}
	if len(ops) == 0 {
		return 0, false
	}
	switch op := ops[0]; op {
	case expr.Add, expr.Mul, expr.And, expr.Or:
		return op, true
	case expr.Sub, expr.Div:
		return op, count > 0
	default:
		return op, count > 2 && op.Compares()
	}
}

// WrongArity reports that the call d does not have want operands.
func WrongArity(d *sexp.Datum, want int) *diag.Error {
	noun := "operands"
	if want == 1 {
		noun = "operand"
	}
	return diag.Errorf(d.Items[0].Span, "%s takes %d %s, but has %d", diag.Quote(d.Head()), want, noun, len(d.Items)-1)
}

func (r *reader) unknown(d *sexp.Datum, in context) *diag.Error {
	head, name := d.Items[0], d.Head()
	switch {
	case unsupported[name] != "":
		return diag.Errorf(head.Span, "unsupported construct %q: Chassis does not compile %s", name, unsupported[name])
	case in.scope[name] != nil || constants[name] != nil || numberStart.MatchString(name):
		return diag.Errorf(head.Span, "%s is a value, not an operator", diag.Quote(name)).
			WithHint("FPCore puts the operator first, as in (* x 2); infix needs a *")
	case elsewhere[name] != "":
		return diag.Errorf(head.Span, "unknown operator %q; did you mean %q?", name, elsewhere[name])
	}
	known := append(OperatorNames(r.Target), "let", "let*", "digits", "array")
	const mostCores = 1000 // Keeps a large file with many mistakes from taking quadratic time.
	if len(r.named) <= mostCores {
		known = append(known, slices.Sorted(maps.Keys(r.named))...)
	}
	err := diag.Unknown(head.Span, "operator", name, known)
	if strings.Contains(name, ",") {
		err.Hint = "FPCore separates by blanks, not commas"
	}
	return err
}

func (r *reader) operands(d *sexp.Datum, in context, boolean bool) ([]*expr.Expr, *diag.Error) {
	args := make([]*expr.Expr, len(d.Items)-1)
	for i, item := range d.Items[1:] {
		var err *diag.Error
		if args[i], err = r.typed(item, in, boolean); err != nil {
			return nil, err
		}
	}
	return args, nil
}

// operation applies one of FPCore's operators, and folds a variadic one leftwards.
func (r *reader) operation(d *sexp.Datum, op expr.Op, in context) (value, *diag.Error) {
	args, err := r.operands(d, in, op.Class() == expr.Logic)
	switch {
	case err != nil:
		return value{}, err
	case len(args) == op.Arity():
		return in.node(d.Span, op, args...), nil
	case len(args) == 0:
		return identity(d.Span, op, in), nil
	case len(args) == 1 && op == expr.Div:
		return in.node(d.Span, op, identity(d.Span, expr.Mul, in).Expr, args[0]), nil
	case op.Compares():
		if args, err = r.pairs(d, op, args, in); err != nil {
			return value{}, err
		}
		op = expr.And
	}
	v := value{args[0], op.Boolean()}
	for _, next := range args[1:] {
		v = in.node(d.Span, op, v.Expr, next)
	}
	return v, r.charge(d.Span, len(args)-1)
}

// extension applies an operator that FPCore lacks. As written, a shorthand
// is its definition, so that the formula stays plain FPCore.
func (r *reader) extension(d *sexp.Datum, op expr.Op, in context) (value, *diag.Error) {
	if len(d.Items)-1 != op.Arity() {
		return value{}, WrongArity(d, op.Arity())
	}
	v, err := r.operation(d, op, in)
	if err != nil || !op.Shorthand() {
		return v, err
	}
	var written expr.Algebra[*expr.Expr]
	written.Number = func(x float64) *expr.Expr { return in.number(d.Span, new(big.Rat).SetFloat64(x)).Expr }
	written.Apply = func(op expr.Op, a, b, c *expr.Expr) *expr.Expr {
		if op.Shorthand() {
			return written.Define(op, a, b, c)
		}
		return in.node(d.Span, op, []*expr.Expr{a, b, c}[:op.Arity()]...).Expr
	}
	var args [3]*expr.Expr
	copy(args[:], v.Args)
	v.Expr = written.Apply(op, args[0], args[1], args[2])
	return v, r.charge(d.Span, len(expr.Postorder(op.Formulas().Definition)))
}

func identity(at diag.Span, op expr.Op, in context) value {
	switch op {
	case expr.And:
		return in.node(at, expr.True)
	case expr.Or:
		return in.node(at, expr.False)
	case expr.Mul:
		return in.number(at, big.NewRat(1, 1))
	}
	return in.number(at, new(big.Rat))
}

// pairs compares neighbours, or for != every two operands.
func (r *reader) pairs(d *sexp.Datum, op expr.Op, args []*expr.Expr, in context) ([]*expr.Expr, *diag.Error) {
	var tests []*expr.Expr
	for i, left := range args[:len(args)-1] {
		rights := args[i+1:]
		if op != expr.NotEqual {
			rights = rights[:1]
		}
		if err := r.charge(d.Span, len(rights)); err != nil {
			return nil, err
		}
		for _, right := range rights {
			tests = append(tests, in.node(d.Span, op, left, right).Expr)
		}
	}
	return tests, nil
}

// targetCall applies the one of a target's operators whose signature fits best.
// Its result keeps that operator's format, unless the context is narrower.
func (r *reader) targetCall(d *sexp.Datum, own []*target.Operator, in context) (value, *diag.Error) {
	args, err := r.operands(d, in, false)
	if err != nil {
		return value{}, err
	}
	var best *target.Operator
	bestFit := -1
	for _, o := range own {
		if len(o.Args) != len(args) {
			continue
		}
		fit := 0
		if o.Result == in.format {
			fit = len(args) + 1
		}
		for i, f := range o.Args {
			if f == args[i].Format {
				fit++
			}
		}
		if fit > bestFit {
			best, bestFit = o, fit
		}
	}
	for i := best.Inputs(); i < len(args); i++ {
		if !isLiteral(args[i]) {
			return value{}, diag.Errorf(d.Items[i+1].Span, "an entry of a table must be a literal").
				WithHint("the last %d operands of %s are its table", best.Table, best.Name)
		}
	}
	v := in.with(best.Result).node(d.Span, expr.Call, args...)
	v.Name, v.Meaning = best.Name, best.Meaning
	if !in.format.Contains(v.Format) {
		v = in.node(d.Span, expr.Cast, v.Expr)
	}
	return v, nil
}

// isLiteral reports whether e is a number or a named constant, with or without a sign.
func isLiteral(e *expr.Expr) bool {
	if e.Op == expr.Neg {
		e = e.Args[0]
	}
	return len(e.Args) == 0 && e.Op != expr.Var
}

// call inlines a named core. Its arguments are rounded where it states their precision.
func (r *reader) call(d *sexp.Datum, callee *definition, in context) (value, *diag.Error) {
	head := d.Items[0]
	switch {
	case callee.active:
		return value{}, diag.Errorf(head.Span, "unsupported recursion: %s calls itself", diag.Quote(callee.ident))
	case callee.err != nil:
		// Passing on only the first cause keeps a long chain of calls readable.
		_, cause, chained := strings.Cut(callee.err.Cause, cannotCall)
		if !chained {
			cause = callee.err.Cause
		}
		return value{}, diag.Errorf(head.Span, "%s%s%s", diag.Quote(callee.ident), cannotCall, cause)
	case len(callee.params) != len(d.Items)-1:
		return value{}, WrongArity(d, len(callee.params))
	}
	inner := in.with(callee.precision)
	inner.within, inner.scope = callee, scope{}
	for i, p := range callee.params {
		arg, err := r.shaped(d.Items[i+1], in, p.length)
		if err == nil {
			arg, err = r.elementwise(arg, func(_ int, e *expr.Expr) *expr.Expr {
				if to := inner.with(p.format); callee.rounds(p) && !in.exact() && !to.format.Contains(e.Format) {
					return to.node(d.Items[i+1].Span, expr.Cast, e).Expr
				}
				return e
			})
		}
		if err != nil {
			return value{}, err
		}
		inner.scope.bind(p.name.Text, arg)
	}
	callee.active = true
	defer func() { callee.active = false }()
	return r.expression(callee.body, inner)
}

const cannotCall = " cannot be called, as it has a mistake: "
