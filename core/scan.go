package core

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/chassis-fp/chassis/core/internal/scan"
	"github.com/chassis-fp/chassis/core/internal/syntax"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/expr"
)

// IsSource reports whether a file's name is that of a language that a Scanner can read.
func IsSource(name string) bool { return syntax.IsSource(name) }

// Scanner looks through source code for expressions that lose accuracy on ordinary inputs. It is safe for concurrent use.
type Scanner struct {
	target   *Target
	examiner scan.Scanner
	searched sync.Map // What gives the variants of each formula, since code repeats its mistakes.
}

// Expression is a piece of arithmetic that a Scanner has read.
type Expression struct{ read syntax.Expression }

// Verdict is what a Scanner makes of an Expression.
type Verdict string

// The verdicts.
const (
	Accurate   Verdict = "accurate"
	Unmeasured Verdict = "unmeasured" // The target lacks an operator, or too few ordinary inputs are valid.
	Incurable  Verdict = "incurable"  // It loses accuracy, but no short replacement was found.
	Alarming   Verdict = "alarming"
)

// Alarm is a piece of code that has a clearly better form. It is also the JSON that the command prints; docs/scan.md describes each field.
type Alarm struct {
	File      string `json:"file"`
	Line      int    `json:"line"`
	Column    int    `json:"column"` // In characters, from 1.
	EndLine   int    `json:"end_line"`
	EndColumn int    `json:"end_column"` // Just past the end.
	Function  string `json:"function"`

	Expression  string `json:"expression"`
	Replacement string `json:"replacement"`
	// Where is a test such as "b > 0", if the replacement is only for where that holds.
	Where string `json:"where,omitempty"`

	// MeanErrorBits is what the replacement cures, as a mean over ordinary inputs. It is the measure of how bad a finding is.
	MeanErrorBits float64 `json:"mean_error_bits"`

	// At the Input, whose names are in the order of Args, the value that the expression is part of has ErrorBits, or RemainingBits with the replacement.
	Args          []string `json:"args"`
	Input         Point    `json:"input"`
	Got           string   `json:"got"` // It may be NaN or infinite.
	Want          string   `json:"want"`
	ErrorBits     float64  `json:"error_bits"`
	RemainingBits float64  `json:"remaining_bits"`
}

// NewScanner makes one whose points come from a seed.
func (t *Target) NewScanner(seed uint64) *Scanner {
	s := &Scanner{target: t}
	s.examiner = scan.Scanner{Catalog: t.knowledge().catalog, Eval: t.session.Eval, Variants: s.variants, Seed: seed}
	return s
}

// Read lists the expressions of a source file, whose name tells its language. A gap says where some may have been lost, and why.
func (s *Scanner) Read(name string, src []byte) (all []*Expression, gap string, err error) {
	defer asError(&err, name)
	read, lost, err := syntax.Expressions(s.target.session.Target(), name, src)
	for _, e := range read {
		all = append(all, &Expression{e})
	}
	if lost != nil {
		gap = diag.Headline(lost.Error())
	}
	return all, gap, err
}

// asError turns a panic into an error, so that a fault of ours fails only one file or expression.
func asError(err *error, where string) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%s: %w", where, panicError(cause))
	}
}

// IgnoreMark keeps an expression from raising an Alarm, if it follows on its first line.
const IgnoreMark = "chassis: ignore"

// Examine measures an expression on the target. It gives an Alarm for each part that should be replaced.
func (s *Scanner) Examine(ctx context.Context, e *Expression) (_ Verdict, alarms []Alarm, err error) {
	line, _ := e.read.Span.Position()
	defer asError(&err, fmt.Sprintf("%s:%d", e.read.Span.File.Name, line))
	verdict, found, err := s.examiner.Examine(ctx, e.read)
	for _, f := range found {
		rest, _, _ := strings.Cut(f.At.File.Text[f.At.Start:], "\n")
		if strings.Contains(rest, IgnoreMark) {
			continue
		}
		a := Alarm{
			File: f.At.File.Name, Function: e.read.Function, Expression: strings.Join(strings.Fields(f.At.Text()), " "), Replacement: f.Replacement, Where: f.Where,
			MeanErrorBits: f.Mean, Input: Point{}, Got: e.read.Precision.Spell(f.Got), Want: e.read.Precision.Spell(f.Want), ErrorBits: f.Bits, RemainingBits: f.After,
		}
		a.Line, a.Column = f.At.Position()
		a.EndLine, a.EndColumn = diag.Span{File: f.At.File, Start: f.At.End}.Position()
		for _, v := range slices.Sorted(slices.Values(expr.Variables(e.read.Body))) {
			name := e.read.Inputs[v].Text
			for slices.Contains(a.Args, name) { // The variable has been assigned again.
				name += "'"
			}
			a.Args, a.Input[name] = append(a.Args, name), f.Input[v]
		}
		alarms = append(alarms, a)
	}
	return [...]Verdict{scan.Accurate: Accurate, scan.Unmeasured: Unmeasured, scan.Incurable: Incurable, scan.Alarming: Alarming}[verdict], alarms, err
}
