package expr

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// Read is the inverse of String, for formulas in our own source: it knows only
// numbers, the variables named, and operators at their fixed arity. Users' text
// goes through the FPCore reader.
func Read(text string, vars ...string) (*Expr, error) {
	r := reader{strings.Fields(strings.NewReplacer("(", " ( ", ")", " ) ").Replace(text)), vars}
	e, err := r.expr()
	if err == nil && len(r.tokens) > 0 {
		err = fmt.Errorf("unexpected %q", r.tokens[0])
	}
	if err != nil {
		return nil, fmt.Errorf("reading %s: %w", text, err)
	}
	return e, nil
}

// MustRead is Read for text that is known to be right.
func MustRead(text string, vars ...string) *Expr {
	e, err := Read(text, vars...)
	if err != nil {
		panic(err)
	}
	return e
}

type reader struct{ tokens, vars []string }

func (r *reader) next() (token string) {
	if len(r.tokens) > 0 {
		token, r.tokens = r.tokens[0], r.tokens[1:]
	}
	return token
}

func (r *reader) expr() (*Expr, error) {
	if len(r.tokens) == 0 {
		return nil, errors.New("it ends too soon; is a ) missing?")
	}
	name := r.next()
	if i := slices.Index(r.vars, name); i >= 0 {
		return Variable(i), nil
	}
	if value, ok := new(big.Rat).SetString(name); ok {
		return Rat(value), nil
	}
	var args []*Expr
	if name == "(" {
		name = r.next()
		for len(r.tokens) == 0 || r.tokens[0] != ")" {
			arg, err := r.expr()
			if err != nil {
				return nil, err
			}
			args = append(args, arg)
		}
		r.next()
	}
	op, ok := Lookup(name, len(args))
	if !ok {
		return nil, fmt.Errorf("no operator %q with %d operands", name, len(args))
	}
	return New(op, args...), nil
}
