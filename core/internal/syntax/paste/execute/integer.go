package execute

import (
	"cmp"
	"math/big"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// integerOperator applies an operator whose meaning depends on whether its operands are integers.
func (r *run) integerOperator(at diag.Span, op string, args []*value) *value {
	a, b := r.number(at, args[0]), r.number(at, args[len(args)-1])
	t := r.join(a, b)
	whole, known := t.Class == lang.Integer, a.exact != nil && b.exact != nil
	with := func(meaning string) *value { return r.instantiate(at, op, meaning, []*value{a, b}) }
	switch {
	case op == "quotient" && !whole:
		r.warnOfDivision(at, a, b)
		return with("(/ a b)")
	case op == "quotient" && known && b.exact.Sign() != 0:
		exact := new(big.Rat).Quo(a.exact, b.exact)
		truncated := r.convert(at, rational(at, exact, lang.Double), t)
		if !exact.IsInt() {
			r.warn(diag.Errorf(at, "this divides integers, so in %s it is %s", r.language.Name, truncated.literal).WithHint("for a fraction, give an operand a point"))
		}
		return truncated
	case op == "quotient":
		return with("(trunc (/ a b))").typed(t)
	case op == "power" && whole && (b.exact == nil || b.exact.Sign() < 0):
		return with("(trunc (pow a b))").typed(t)
	case op == "power":
		return with("(pow a b)").typed(t)
	case op == "signum" && whole:
		return with("(sign a)").typed(t)
	case op == "signum":
		return with("(copysign 1 a)").typed(t)
	case op == "modulo":
		return r.modulo(at, a, b).typed(t)
	case !whole:
		return r.refusef(at, args, "a shift needs integers")
	}
	if n, ok := b.small(); ok && a.exact != nil && 0 <= n && n < lang.Long.Bits {
		return rational(at, new(big.Rat).SetInt(new(big.Int).Lsh(a.exact.Num(), uint(n))), t)
	}
	return with("(floor (* a (exp2 b)))").typed(t)
}

// warnOfDivision says so if a division would truncate, were a name of no known type an integer.
func (r *run) warnOfDivision(at diag.Span, a, b *value) {
	untyped := func(v *value) bool { return v.input != nil && v.input.typ.Class == lang.Unknown }
	if r.frame.function != nil && (untyped(a) && b.isInteger() || a.isInteger() && untyped(b)) {
		r.warn(diag.Errorf(at, "the type of an operand is not stated here, so this is taken as a real division"))
	}
}

// modulo is the remainder with the sign of the divisor. It starts from fmod, which is exact.
func (r *run) modulo(at diag.Span, a, b *value) *value {
	operands := []*value{a, b, r.apply(at, "fmod", a, b)}
	if b.size < maxOpposed && isPositive(b.term) {
		return r.number(at, r.instantiate(at, "modulo", "(if (< c 0) (+ c b) c)", operands))
	}
	return r.number(at, r.instantiate(at, "modulo", "(if (if (< b 0) (> c 0) (< c 0)) (+ c b) c)", operands))
}

// bitwise takes truth values, and the low bits of an integer, as in n & 1.
func (r *run) bitwise(at diag.Span, op string, args []*value) *value {
	isTest := func(v *value) bool {
		return v.isBoolean() || v.kind == outside && (v.place.typ.Class == lang.Boolean || r.scan != nil && r.language.Dynamic)
	}
	a, b := args[0], args[len(args)-1]
	if isTest(a) && isTest(b) {
		meaning := map[string]string{"bitand": "(and a b)", "bitor": "(or a b)", "bitxor": "(if a (not b) (not (not b)))", "bitnot": "(not a)"}[op]
		return r.instantiate(at, op, meaning, args)
	}
	if mask, ok := b.small(); ok && op == "bitand" && mask > 0 && mask&(mask+1) == 0 {
		if a = r.number(at, a); a.isInteger() {
			return r.modulo(at, a, integer(at, mask+1)).typed(a.typ)
		}
	}
	if op == "bitxor" {
		power := "pow"
		if r.language.Operators["**/2"] != "" {
			power = "**"
		}
		return r.refuse(diag.Errorf(at, "in %s, ^ is the exclusive or of bits, which is not supported", r.language.Name).WithHint("for a power, write %s", power), at, args...)
	}
	return r.refusef(at, args, "an operation on the bits of a number is not supported")
}

// isPositive reports whether a term is plainly so, as 2*PI is.
func isPositive(t *term) bool {
	if t.literal != "" {
		return t.literal[0] != '-' && strings.Trim(t.literal, "0.") != ""
	}
	return slices.Contains([]string{"PI", "E", "+", "*", "/"}, t.op) && !slices.ContainsFunc(t.args, func(a *term) bool { return !isPositive(a) })
}

// isRounded reports whether a term is plainly an integer.
func isRounded(t *term) bool {
	roundings := []string{"floor", "ceil", "trunc", "round", "nearbyint"}
	return slices.Contains(roundings, t.op) || t.op == "if" && slices.Contains(roundings, t.args[1].op) && slices.Contains(roundings, t.args[2].op)
}

// bounds are the ends of a type of integers, or of the part of it that binary64 holds.
func bounds(t lang.Scalar) (low, high *big.Int) {
	bits := cmp.Or(t.Bits, lang.Long.Bits)
	if !t.Unsigned {
		bits--
	}
	size := new(big.Int).Lsh(big.NewInt(1), uint(min(bits, ieee.Binary64.Sig)))
	if low = new(big.Int); !t.Unsigned {
		low.Neg(size)
	}
	return low, size.Sub(size, big.NewInt(1))
}

// keepUnsigned sees to it that no operand of an operation on unsigned integers wraps around.
func (r *run) keepUnsigned(at diag.Span, op string, operands []*value) {
	for _, v := range operands {
		switch {
		case op == "-" && len(operands) == 1, v.exact != nil && v.exact.Sign() < 0 && op != "+":
			r.refusef(at, nil, "a negative number becomes unsigned here, and wraps around, which is not supported")
		case v.exact == nil && !v.typ.Unsigned && op != "+":
			r.require(logical(at, ">=", v, integer(at, 0)))
		}
	}
}
