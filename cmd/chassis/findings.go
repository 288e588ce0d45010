package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"github.com/chassis-fp/chassis/core"
	"github.com/chassis-fp/chassis/internal/diag"
)

// lossText says what an alarm is about.
func lossText(a core.Alarm) string {
	var input []string
	for _, name := range a.Args {
		input = append(input, name+" = "+numberText(a.Input[name]))
	}
	return fmt.Sprintf("loses %.0f bits at %s", a.ErrorBits, strings.Join(input, ", "))
}

func replacementText(a core.Alarm) string {
	if a.Where == "" {
		return a.Replacement
	}
	return a.Replacement + ", but only where " + a.Where
}

// numberText writes an input of a scan, which has few digits unless it was rounded to a narrow format.
func numberText(x float64) string { return strconv.FormatFloat(x, 'g', 7, 64) }

func writeFindings(out *bytes.Buffer, found *survey, s style) error {
	const width = 160
	for _, a := range found.Findings {
		within := ""
		if a.Function != "" {
			within = "in " + a.Function + ", "
		}
		fmt.Fprintf(out, "%s %s\n", s.bold(diag.Printable(fmt.Sprintf("%s:%d:%d:", a.File, a.Line, a.Column))), diag.Printable(within+lossText(a)))
		fmt.Fprintf(out, "  %s\n  %s\n", s.red("- "+clip(diag.Printable(a.Expression), width)), s.green("+ "+diag.Printable(replacementText(a))))
		fmt.Fprintf(out, "  %s\n\n", s.faint(fmt.Sprintf("the result is %s, and should be %s", a.Got, a.Want)))
	}
	return nil
}

func writeSurvey(out *bytes.Buffer, found *survey, _ style) error { return writeJSON(out, found) }

func writeJSON(out *bytes.Buffer, document any) error {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(document)
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// summary says what was found, and all that was left out.
func (found *survey) summary(s style) string {
	const mostGaps = 5
	var text strings.Builder
	for _, message := range found.Errors {
		text.WriteString(s.failure(message))
	}
	for _, gap := range found.Gaps[:min(len(found.Gaps), mostGaps)] {
		text.WriteString(s.warning(gap))
	}
	fmt.Fprintf(&text, "%s in %s of %s, measured on %s\n", counted(len(found.Findings), "finding"), counted(found.Expressions, "expression"), counted(found.Files, "file"), found.Target)
	for _, line := range []struct {
		count      int
		noun, rest string
	}{
		{found.Incurable, "expression", "lost accuracy, but had no short replacement"},
		{found.Unmeasured, "expression", "could not be measured: the target lacks a function, or too few ordinary inputs are valid"},
		{len(found.Gaps) - mostGaps, "more file", "could be read only in part; --format json lists all"},
		{found.TestFiles, "test file", "left out; --tests takes them in"},
	} {
		if line.count > 0 {
			fmt.Fprintf(&text, "%s %s\n", counted(line.count, line.noun), line.rest)
		}
	}
	return text.String()
}
