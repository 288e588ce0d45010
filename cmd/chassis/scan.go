package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"github.com/chassis-fp/chassis/core"
)

func init() { subcommands = append(subcommands, scanCommand) }

// scanning is the flags of a scan.
type scanning struct {
	target targetFlags
	sources
	format choice
	output string
	seed   uint64
	jobs   int
}

func scanCommand() *cobra.Command {
	s := scanning{format: choice{"text", []string{"text", "json", "sarif"}}}
	cmd := &cobra.Command{
		Use:   "scan PATH...",
		Short: "Find the expressions in a code base that lose accuracy",
		Long: `Scan reads the arithmetic in source files, and lists what loses accuracy on
ordinary inputs and has a short replacement, the worst first. It changes no file.
To pass over a line, put "` + core.IgnoreMark + `" in a comment on it.

Exit status: 0 if nothing was found, 1 if something was or the scan failed, 2 for bad usage.`,
		Example: `  chassis scan src
  chassis scan --target scipy --exclude 'old_*' models
  chassis scan . --format sarif -o chassis.sarif`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, paths []string) error { return s.run(cmd.Context(), paths) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(&s.format, "format", "what to print")
	flags.StringVarP(&s.output, "output", "o", "-", "write to `FILE`, replacing it in one step")
	flags.StringArrayVar(&s.exclude, "exclude", nil, "pass over the files and folders whose name or path matches `GLOB`")
	flags.BoolVar(&s.tests, "tests", false, "scan tests too")
	s.target.add(cmd)
	flags.Uint64Var(&s.seed, "seed", 1, "the seed `N` of the sampled points")
	flags.IntVar(&s.jobs, "jobs", runtime.GOMAXPROCS(0), "work on `N` expressions at once")
	completeWith(cmd, "format", func() []string { return s.format.words })
	return cmd
}

// scanVersion is the version of the JSON form of a survey.
const scanVersion = 1

// survey is what a scan found. It is the JSON that the command prints.
type survey struct {
	Version  int          `json:"version"`
	Target   string       `json:"target"`
	Findings []core.Alarm `json:"findings"`

	Files       int `json:"files"`
	TestFiles   int `json:"test_files_left_out"`
	Expressions int `json:"expressions"`
	Unmeasured  int `json:"unmeasured"`
	Incurable   int `json:"without_replacement"`

	Gaps   []string `json:"gaps"`   // Where a file was read only in part.
	Errors []string `json:"errors"` // What could not be read or measured at all.
}

func (s *scanning) run(ctx context.Context, paths []string) error {
	if s.jobs < 1 {
		return usagef("--jobs must be at least 1")
	}
	found := survey{Version: scanVersion, Findings: []core.Alarm{}, Gaps: []string{}, Errors: []string{}}
	files, err := s.list(paths, &found)
	if err != nil {
		return err
	}
	if err := checkOutput(s.output, files); err != nil {
		return err
	}
	target, err := s.target.open(ctx)
	if err != nil {
		return err
	}
	defer target.Close()
	tuneRuntime(s.jobs)
	described, scanner := target.Describe(), target.NewScanner(s.seed)
	if found.Target = described.Name; described.Missing != "" {
		found.Gaps = append(found.Gaps, "the target is emulated: "+described.Missing)
	}
	expressions, err := s.read(ctx, scanner, files, &found)
	if err == nil {
		err = s.examine(ctx, scanner, expressions, &found)
	}
	if err == nil {
		err = s.print(&found)
	}
	if err == nil && len(found.Findings)+len(found.Errors) > 0 {
		return errReported
	}
	return err
}

func (s *scanning) read(ctx context.Context, scanner *core.Scanner, files []string, found *survey) (all []*core.Expression, err error) {
	type reading struct {
		expressions []*core.Expression
		gap         string
		err         error
	}
	screen := newScreen(len(files), false)
	defer screen.close()
	err = inOrder(ctx, len(files), s.jobs, func(ctx context.Context, i int) (r reading) {
		defer screen.advance()
		var text []byte
		if text, r.err = readFile(ctx, files[i], core.MaxSourceBytes+1); r.err == nil {
			r.expressions, r.gap, r.err = scanner.Read(files[i], text)
		}
		return r
	}, func(r reading, _ bool) error {
		if r.gap != "" {
			found.Gaps = append(found.Gaps, r.gap)
		}
		if r.err != nil {
			found.Errors = append(found.Errors, r.err.Error())
		} else {
			found.Files++
		}
		all = append(all, r.expressions...)
		return nil
	})
	found.Expressions = len(all)
	return all, err
}

func (s *scanning) examine(ctx context.Context, scanner *core.Scanner, expressions []*core.Expression, found *survey) error {
	type examined struct {
		verdict core.Verdict
		alarms  []core.Alarm
		err     error
	}
	screen := newScreen(len(expressions), false)
	defer screen.close()
	err := inOrder(ctx, len(expressions), s.jobs, func(ctx context.Context, i int) (e examined) {
		defer screen.advance()
		e.verdict, e.alarms, e.err = scanner.Examine(ctx, expressions[i])
		expressions[i] = nil
		return e
	}, func(e examined, _ bool) error {
		switch found.Findings = append(found.Findings, e.alarms...); {
		case e.err != nil:
			found.Errors = append(found.Errors, e.err.Error())
		case e.verdict == core.Unmeasured:
			found.Unmeasured++
		case e.verdict == core.Incurable:
			found.Incurable++
		}
		return nil
	})
	found.Findings = worstFirst(found.Findings)
	return err
}

// worstFirst keeps one alarm for each piece of code, which may be part of several expressions.
func worstFirst(alarms []core.Alarm) []core.Alarm {
	slices.SortStableFunc(alarms, func(a, b core.Alarm) int { return cmp.Compare(b.MeanErrorBits, a.MeanErrorBits) })
	kept := map[string][]core.Alarm{}
	before := func(line, column, otherLine, otherColumn int) bool {
		return cmp.Or(line-otherLine, column-otherColumn) < 0
	}
	return slices.DeleteFunc(alarms, func(a core.Alarm) bool {
		overlaps := slices.ContainsFunc(kept[a.File], func(b core.Alarm) bool {
			return before(a.Line, a.Column, b.EndLine, b.EndColumn) && before(b.Line, b.Column, a.EndLine, a.EndColumn)
		})
		if !overlaps {
			kept[a.File] = append(kept[a.File], a)
		}
		return overlaps
	})
}

func (s *scanning) print(found *survey) error {
	var out bytes.Buffer
	var plain style
	if s.output == "-" {
		plain = styleOf(os.Stdout)
	}
	err := map[string]func(*bytes.Buffer, *survey, style) error{"text": writeFindings, "json": writeSurvey, "sarif": writeSARIF}[s.format.value](&out, found, plain)
	if err == nil && s.output == "-" {
		_, err = out.WriteTo(os.Stdout)
	} else if err == nil {
		err = writeFile(s.output, out.Bytes())
	}
	fmt.Fprint(os.Stderr, found.summary(styleOf(os.Stderr)))
	return err
}
