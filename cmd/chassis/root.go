package main

import (
	"runtime/debug"

	"github.com/spf13/cobra"
)

// version is set by the linker in a release.
var version string

// subcommands has an entry from each file that defines one.
var subcommands []func() *cobra.Command

func rootCommand() *cobra.Command {
	root := compileCommand()
	root.Version = buildVersion()
	root.SetVersionTemplate("chassis {{.Version}}\n")
	root.Flags().Bool("version", false, "print the version")
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SuggestionsMinimumDistance = 2
	root.SetFlagErrorFunc(flagError)
	for _, subcommand := range subcommands {
		root.AddCommand(subcommand())
	}
	root.InitDefaultCompletionCmd()
	blameUsage(root)
	return root
}

// blameUsage makes a wrong number of arguments a usage error, in every command.
func blameUsage(cmd *cobra.Command) {
	if check := cmd.Args; check != nil {
		cmd.Args = func(cmd *cobra.Command, args []string) error {
			if err := check(cmd, args); err != nil {
				return usageError{err}
			}
			return nil
		}
	}
	for _, sub := range cmd.Commands() {
		blameUsage(sub)
	}
}

func buildVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
