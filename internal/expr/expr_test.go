package expr

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestReadInvertsString(t *testing.T) {
	const text = "(if (< x0 1/2) (- x1) (- PI (fma x0 x1 -3)))"
	assert.Equal(t, text, MustRead(text, "x0", "x1").String())
	for _, bad := range []string{"", "(+ 1", "(+ 1 2 3)", "y", "1 2"} {
		_, err := Read(bad)
		assert.Error(t, err, bad)
	}
}

func TestRealExpandsCallsAndDropsCasts(t *testing.T) {
	call := &Expr{Op: Call, Name: "inverse", Meaning: MustRead("(/ 1 a)", "a"),
		Args: []*Expr{MustRead("(cast (+ x 2))", "x")}}
	assert.Equal(t, "(/ 1 (+ x0 2))", Real(call).String())
}

func TestRewriteKeepsSharing(t *testing.T) {
	e := Variable(0)
	for range 100 {
		e = New(Add, e, e)
	}
	assert.Len(t, Postorder(Substitute(e, []*Expr{Int(1)})), 101)
}
