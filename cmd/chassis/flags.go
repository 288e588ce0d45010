package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/chassis-fp/chassis/core"
	"github.com/chassis-fp/chassis/internal/diag"
)

// targetFlags choose a target.
type targetFlags struct{ options core.TargetOptions }

func (t *targetFlags) add(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&t.options.Name, "target", "", "the `NAME` of the target (default c, or the plugin's first)")
	flags.StringVar(&t.options.Plugin, "plugin", "", "the `PATH` of a plugin, or of a target's HCL file")
	flags.StringSliceVar(&t.options.Without, "without", nil, "operators not to use, as `OP,...`")
	flags.StringVar(&t.options.Costs, "costs", "", "a `FILE` of costs from 'chassis tune'")
	completeWith(cmd, "target", func() []string { return targetNames(cmd.Context()) })
}

func (t *targetFlags) open(ctx context.Context) (*core.Target, error) {
	target, err := core.Open(ctx, t.options)
	if errors.Is(err, core.ErrOptions) {
		return nil, usageError{err}
	}
	return target, err
}

// completeWith has the shell offer words for a flag's value.
func completeWith(cmd *cobra.Command, flag string, words func() []string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
		return words(), cobra.ShellCompDirectiveNoFileComp
	}))
}

// flagError makes a flag's mistake a usage error, with a suggestion for a misspelt name.
func flagError(cmd *cobra.Command, err error) error {
	var unknown *pflag.NotExistError
	if !errors.As(err, &unknown) || unknown.GetSpecifiedShortnames() != "" {
		return usageError{err}
	}
	var known []string
	cmd.Flags().VisitAll(func(f *pflag.Flag) { known = append(known, "--"+f.Name) })
	return usagef("%w%s", err, diag.DidYouMean("--"+unknown.GetSpecifiedName(), known))
}

// choice is a flag that takes one of a few words.
type choice struct {
	value string
	words []string
}

func (c *choice) String() string { return c.value }
func (c *choice) Type() string   { return strings.Join(c.words, "|") }

func (c *choice) Set(text string) error {
	if !slices.Contains(c.words, text) {
		return fmt.Errorf("expected one of %s%s", strings.Join(c.words, ", "), diag.DidYouMean(text, c.words))
	}
	c.value = text
	return nil
}

// preference is the flag that says which program to recommend.
type preference struct{ choice }

func (p *preference) add(cmd *cobra.Command) {
	p.value = string(core.PreferSimple)
	for _, word := range core.Preferences() {
		p.words = append(p.words, string(word))
	}
	cmd.Flags().Var(p, "prefer", "recommend the program that an expert would merge, the most accurate, or the fastest that is as accurate as the input")
	completeWith(cmd, "prefer", func() []string { return p.words })
}

func (p *preference) chosen() core.Preference { return core.Preference(p.value) }

// bound is a flag that takes an upper limit. Without one, it allows everything.
type bound struct {
	limit float64
	given bool
}

func (b *bound) allows(x float64) bool { return !b.given || x <= b.limit }
func (b *bound) Type() string          { return "number" }

func (b *bound) String() string {
	if !b.given {
		return ""
	}
	return strconv.FormatFloat(b.limit, 'g', -1, 64)
}

func (b *bound) Set(text string) error {
	limit, err := strconv.ParseFloat(text, 64)
	if err != nil || limit < 0 || math.IsNaN(limit) {
		return errors.New("expected a number that is not negative, such as 1.5")
	}
	*b = bound{limit, true}
	return nil
}

// duration is a flag that takes a time with a unit, or a number of seconds.
type duration time.Duration

func (d *duration) Type() string { return "duration" }

func (d *duration) String() string {
	if *d == 0 {
		return ""
	}
	return time.Duration(*d).String()
}

func (d *duration) Set(text string) error {
	value, err := time.ParseDuration(text)
	if err != nil {
		value, err = time.ParseDuration(text + "s")
	}
	if err != nil || value < 0 {
		return errors.New("expected a time such as 500ms, 30s or 2m")
	}
	*d = duration(value)
	return nil
}

// shard is a flag that takes share I of N, counted from 1. Shares are dealt in
// turn, since neighbours in a file tend to take equally long.
type shard struct{ index, count int }

func (s *shard) has(position int) bool { return s.count == 0 || position%s.count == s.index-1 }
func (s *shard) Type() string          { return "I/N" }

// position is the place in the whole input of the shard's nth formula, both from 1.
func (s *shard) position(n int) int { return (n-1)*max(s.count, 1) + max(s.index, 1) }

func (s *shard) String() string {
	if s.count == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.index, s.count)
}

func (s *shard) Set(text string) error {
	before, after, _ := strings.Cut(text, "/")
	index, indexErr := strconv.Atoi(before)
	count, countErr := strconv.Atoi(after)
	if indexErr != nil || countErr != nil || index < 1 || index > count {
		return errors.New("expected I/N with I from 1 to N, such as 2/8")
	}
	*s = shard{index, count}
	return nil
}
