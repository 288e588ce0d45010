package ast

import (
	"math/big"
	"regexp"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/source"
	"github.com/chassis-fp/chassis/internal/diag"
)

// Literals says how a language writes numbers.
type Literals struct {
	Real     string            // The type of one with a point and no suffix, or "" if it takes that of its use.
	Suffixes map[string]string // The type for each, in lower case.
	Octal    bool              // A leading zero means base 8.
}

// Imaginary stands among Suffixes for one that makes a number imaginary.
const Imaginary = "imaginary"

var numeral = regexp.MustCompile(`^([-+]?)(0x[\da-f]*\.?[\da-f]*p[-+]?\d+|0x[\da-f]+|0b[01]+|0o[0-7]+|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(\w*)$`)

// Read lowers the literal at a place.
func (l Literals) Read(at diag.Span) *Node { return l.ReadText(at, at.Text()) }

// ReadText is Read for a literal that has been respelled.
func (l Literals) ReadText(at diag.Span, text string) *Node {
	if len(text) > source.MaxWord {
		return PastLimit(at, "bytes in one literal", source.MaxWord)
	}
	m := numeral.FindStringSubmatch(strings.NewReplacer("_", "", "'", "").Replace(strings.ToLower(text)))
	if m == nil {
		return New(Broken, at, "malformed number "+diag.Quote(at.Text()))
	}
	sign, digits, suffix := m[1], m[2], m[3]
	typeName, known := l.Suffixes[suffix]
	switch {
	case typeName == Imaginary:
		return New(Complex, at, "")
	case suffix != "" && !known:
		return New(Unsupported, at, "the suffix of "+diag.Quote(at.Text()))
	}
	base := 0
	if strings.Trim(digits, "0123456789") == "" && !l.Octal {
		base = 10
	}
	whole, isWhole := new(big.Int).SetString(digits, base)
	switch {
	case isWhole:
		if digits = whole.String(); typeName == "" || typeName == "binary80" { // C's L is long, and long double.
			typeName = Whole
		}
	case typeName == "" || typeName == Whole:
		typeName = l.Real
	}
	n := New(Number, at, digits).Typed(Named(typeName))
	if sign == "-" {
		return New(Operator, at, sign, n)
	}
	return n
}
