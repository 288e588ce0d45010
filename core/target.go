package core

import (
	"context"
	"os"

	"github.com/chassis-fp/chassis/core/internal/host"
	"github.com/chassis-fp/chassis/core/internal/pass"
	"github.com/chassis-fp/chassis/internal/autotune"
)

// ErrOptions matches an error of Open that lies in the TargetOptions, such as an
// unknown target, and not in a plugin.
var ErrOptions = host.ErrOptions

// TargetOptions choose a target. The zero value is the default one.
type TargetOptions struct {
	// Name is an installed target, or one of Plugin's. If it is empty, Plugin's
	// first target is taken.
	Name string

	// Plugin is the path of a plugin's executable or of an HCL file. Either runs
	// code with the user's rights.
	Plugin string

	// Without lists operators and formats that programs must not use.
	Without []string

	// Costs is the path of a file of costs that replace the target's own.
	Costs string
}

// Target is an open target, with its plugins running. It is safe for concurrent
// use, and runs a process of each plugin for each call that is under way.
type Target struct {
	session *host.Session
	guesses autotune.Gaps // The operators whose cost is unknown.
	known   knowledge
	debug   pass.Debug
}

// Open starts a target's plugins. ctx limits only the starting.
//
// Plugins are looked for in the folders on CHASSIS_PLUGIN_PATH, and in
// ../libexec/chassis from the executable. Then come the targets of the chassis
// command that CHASSIS_COMMAND names, or else of the one on PATH. A program that
// calls builtin.Serve needs nothing installed for the default target.
func Open(ctx context.Context, o TargetOptions) (*Target, error) {
	debug, err := pass.Parse(os.Getenv(pass.Variable), debugNames())
	if err != nil {
		return nil, host.OptionsError(err)
	}
	session, err := host.Open(ctx, host.Options{Name: o.Name, Plugin: o.Plugin, Without: o.Without, Costs: o.Costs})
	if err != nil {
		return nil, err
	}
	t := &Target{session: session, debug: debug}
	if err := t.fillCosts(ctx); err != nil {
		session.Close()
		return nil, err
	}
	return t, nil
}

// Close stops the target's plugins.
func (t *Target) Close() { t.session.Close() }
