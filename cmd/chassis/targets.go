package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/chassis-fp/chassis/cmd/chassis/internal/server"
	"github.com/chassis-fp/chassis/core"
	"github.com/chassis-fp/chassis/internal/diag"
)

func init() { subcommands = append(subcommands, targetsCommand) }

func targetsCommand() *cobra.Command {
	var flags targetFlags
	format := choice{"text", []string{"text", "json"}}
	cmd := &cobra.Command{
		Use:   "targets [NAME]",
		Short: "List the targets, or one target's operators",
		Long: `Targets lists the installed targets, and whether each back end is on this machine.
For one target, it prints the operators with their meanings and costs.`,
		Example: `  chassis targets
  chassis targets avx
  chassis targets --plugin acme.hcl`,
		ValidArgsFunction: func(cmd *cobra.Command, _ []string, _ string) ([]string, cobra.ShellCompDirective) {
			return targetNames(cmd.Context()), cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(cmd *cobra.Command, names []string) error {
			if len(names) > 1 || len(names) == 1 && flags.options.Name != "" {
				return usagef("name at most one target")
			}
			all := len(names) == 0 && !slices.ContainsFunc([]string{"target", "plugin", "without", "costs"}, cmd.Flags().Changed)
			switch {
			case format.value == "json" && !all:
				return usagef("--format json lists all the installed targets: name none")
			case format.value == "json":
				return listTargetsAsJSON(cmd.Context(), cmd.OutOrStdout())
			case all:
				return listTargets(cmd.Context(), cmd.OutOrStdout())
			}
			if len(names) == 1 {
				flags.options.Name = names[0]
			}
			target, err := flags.open(cmd.Context())
			if err != nil {
				return err
			}
			defer target.Close()
			return printDescription(cmd.OutOrStdout(), target.Describe())
		},
	}
	flags.add(cmd)
	cmd.Flags().Var(&format, "format", "how to print the list")
	completeWith(cmd, "format", func() []string { return format.words })
	return cmd
}

// targetNames lists the targets that --target takes.
func targetNames(ctx context.Context) (names []string) {
	for _, t := range core.Targets(ctx) {
		if t.Err == nil {
			names = append(append(names, t.Name), t.Aliases...)
		}
	}
	return names
}

func newTable(w io.Writer) *tabwriter.Writer { return tabwriter.NewWriter(w, 0, 0, 2, ' ', 0) }

// listTargets opens each target, since only that tells whether its back end works.
func listTargets(ctx context.Context, w io.Writer) error {
	table, notes := newTable(w), ""
	var failures []string
	fmt.Fprintln(table, "target\tlanguage\tback end\tdescription")
	installed := core.Targets(ctx)
	slices.SortFunc(installed, func(a, b core.Installed) int { return cmp.Compare(a.Name, b.Name) })
	for _, t := range installed {
		d, err := describeInstalled(ctx, t)
		name, state := diag.Printable(strings.Join(append([]string{t.Name}, t.Aliases...), ", ")), "present"
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case err != nil:
			state, failures = "broken", append(failures, name+": "+err.Error())
		case d.Missing != "":
			state, notes = "missing", notes+fmt.Sprintf("%s is emulated: %s\n", name, d.Missing)
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", name, diag.Printable(d.Language), state, diag.Printable(d.Summary))
	}
	if notes != "" {
		fmt.Fprint(table, "\n", notes)
	}
	err := table.Flush()
	warn(failures...)
	return err
}

// listTargetsAsJSON starts no back end, and so is quick enough for the page that shares it.
func listTargetsAsJSON(ctx context.Context, w io.Writer) error {
	targets, err := server.OpenTargets(ctx, nil, nil)
	if err != nil {
		return err
	}
	defer targets.Close()
	warn(targets.Broken...)
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(targets.Listing())
}

func warn(messages ...string) {
	for _, message := range messages {
		fmt.Fprint(os.Stderr, styleOf(os.Stderr).warning(message))
	}
}

func describeInstalled(ctx context.Context, t core.Installed) (core.Description, error) {
	if t.Err != nil {
		return core.Description{}, t.Err
	}
	target, err := core.Open(ctx, core.TargetOptions{Name: t.Name})
	if err != nil {
		return core.Description{}, err
	}
	defer target.Close()
	return target.Describe(), nil
}

func printDescription(w io.Writer, d core.Description) error {
	table := newTable(w)
	fmt.Fprintln(table, strings.TrimSuffix(d.Name+": "+diag.Printable(d.Summary), ": "))
	fmt.Fprintf(table, "language:\t%s\n", diag.Printable(d.Language))
	fmt.Fprintf(table, "back end:\t%s\n", cmp.Or(d.Missing, "present"))
	fmt.Fprintf(table, "a call costs:\t%s\n", costText(d.CallCost))
	fmt.Fprintf(table, "a conditional:\t%s, %s\n", costText(d.IfCost), d.Conditionals)
	if d.MispredictCost > 0 {
		fmt.Fprintf(table, "a misprediction:\t%s\n", costText(d.MispredictCost))
	}
	var literals []string
	for _, format := range slices.Sorted(maps.Keys(d.LiteralCosts)) {
		literals = append(literals, costText(d.LiteralCosts[format])+" in "+format)
	}
	fmt.Fprintf(table, "a literal:\t%s\n", strings.Join(literals, ", "))

	fmt.Fprintln(table, "\noperator\tformat\tcost\tmeaning")
	for _, op := range d.Operators {
		last := len(op.Formats) - 1
		format, cost, meaning := op.Formats[last], costText(op.Cost), core.Infix(op.Meaning)
		if slices.ContainsFunc(op.Formats, func(f string) bool { return f != format }) {
			format = strings.Join(op.Formats[:last], ", ") + " -> " + format
		}
		if op.CostUnknown {
			cost += " (not measured)"
		}
		if op.Domain != "" {
			meaning += ", where " + core.Infix(op.Domain)
		}
		fmt.Fprintf(table, "%s(%s)\t%s\t%s\t%s\n", op.Name, argsText(op.Args), format, cost, meaning)
	}
	return table.Flush()
}

// argsText lists an operator's arguments, with only the ends of a table.
func argsText(names []string) string {
	if first := slices.Index(names, "table[0]"); first >= 0 {
		names = append(names[:first:first], fmt.Sprintf("table[0..%d]", len(names)-first-1))
	}
	return strings.Join(names, ", ")
}
