package diag

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func spanOf(text, part string) Span {
	start := strings.Index(text, part)
	return Span{&File{Name: "norm.fpcore", Text: text}, start, start + len(part)}
}

func TestErrorMarksItsPlace(t *testing.T) {
	err := Unknown(spanOf("(FPCore (x)\n  (sqr (+ x 1)))", "sqr"), "operator", "sqr", []string{"sin", "sqrt"})
	assert.EqualError(t, err.WithHint("see the manual"), `norm.fpcore:2:4: unknown operator "sqr"; did you mean "sqrt"?
  (sqr (+ x 1)))
   ^^^ see the manual`)
}

func TestColumnsCountCharactersAndMarksCountCells(t *testing.T) {
	assert.EqualError(t, Errorf(spanOf("θ 速 y", "y"), "no"), "norm.fpcore:1:5: no\nθ 速 y\n     ^")
}

func TestLongLinesAreClipped(t *testing.T) {
	filler := strings.Repeat("x ", 5000)
	lines := strings.Split(Errorf(spanOf(filler+"here"+filler, "here"), "no").Error(), "\n")
	assert.Equal(t, "norm.fpcore:1:10001: no", lines[0])
	assert.Less(t, len(lines[1]), 130)
	assert.Equal(t, strings.Index(lines[1], "here"), strings.Index(lines[2], "^^^^"))
}

func TestAUsersTextCannotSteerTheTerminal(t *testing.T) {
	assert.Equal(t, "a\ufffd[2J b\ufffd", Printable("a\x1b[2J\nb\u202e"))
}

func TestDidYouMean(t *testing.T) {
	known := []string{"sin", "sqrt", "PI"}
	assert.Equal(t, `; did you mean "sqrt"?`, DidYouMean("sqtr", known))
	assert.Equal(t, `; letter case matters, did you mean "PI"?`, DidYouMean("pi", known))
	assert.Empty(t, DidYouMean("gamma", known))
}
