package exhaust_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/chassis-fp/chassis/core/internal/host"
	"github.com/chassis-fp/chassis/internal/ieee"
)

func TestOnlyWholeNumbersAreRun(t *testing.T) {
	c := open(t, host.Options{})
	// These ranges have few enough floats for brute force. The second ends beyond the last odd one.
	for _, pre := range []string{"(<= 1048000 x 1050000)", "(<= -16790000 x -16770000)"} {
		for _, body := range []string{"(- (/ 1 x) (/ 1 (+ x 1)))", "(/ (pow -1 x) (+ (* 2 x) 1))"} {
			s := single(t, c, "(and (== x (floor x)) "+pre+")", "", body)
			s.agreesWithBruteForce(t)
			s.boundsBruteForce(t)
		}
	}
	narrow(t, "binary16", "n x", "(and (== n (floor n)) (<= 3 n 40) (<= 1 x 1.01))", "(/ x n)").boundsBruteForce(t)

	s := single(t, c, "(and (== x (floor x)) (<= -100000 x 100000))", "", "(/ 1 (- x 0.5))")
	for _, inputs := range []int64{s.run(t, ieee.Distance{}).Inputs, s.prove(t, ieee.Distance{}).Inputs} {
		assert.EqualValues(t, 200002, inputs, "each whole number, and -0")
	}
}
