// Package local opens a plugin's target in this process, for the SDK's tools.
//
// It calls the server that sdk.Serve runs, with the requests that the host makes,
// so an operator is linked and evaluated just as it is for Chassis.
package local

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/chassis-fp/chassis/internal/describe"
	"github.com/chassis-fp/chassis/internal/protocol"
	"github.com/chassis-fp/chassis/internal/target"
	"github.com/chassis-fp/chassis/sdk"
)

// unbuilt is a description's self where the plugin has no executable. It names no program, so
// a driver that needs it counts as not installed. This process will not do: it may be a test.
const unbuilt = "the plugin's executable"

// Parts lists a plugin and all that it extends, as a target's links number them.
func Parts(p sdk.Plugin) []sdk.Plugin {
	parts := []sdk.Plugin{p}
	for i := 0; i < len(parts); i++ {
		parts = append(parts, parts[i].Extends...)
	}
	return parts
}

// Resolve returns the named target of a plugin, or for the empty name its first.
// The path of its executable may be empty.
func Resolve(p sdk.Plugin, name, executable string) (*target.Target, error) {
	folder, err := filepath.Abs(filepath.Dir(executable))
	if err != nil {
		return nil, err
	}
	self := unbuilt
	if executable != "" {
		self = filepath.Join(folder, filepath.Base(executable))
	}
	bundle, err := parse(Parts(p), 0, self, folder)
	if err != nil {
		return nil, err
	}
	return choose(bundle, name, func(string) (*describe.Bundle, error) { return nil, errNotExtended })
}

var errNotExtended = errors.New("outside Chassis, a target can only extend those of the plugins in Extends")

// ResolveFile is Resolve for a plain description. The plugin has no HCL of its own, and
// its Extends take the place of the installed plugins.
func ResolveFile(p sdk.Plugin, path, name string) (*target.Target, error) {
	source, err := describe.ReadFile(path)
	if err != nil {
		return nil, err
	}
	bundle, err := describe.Parse(source)
	if err != nil {
		return nil, err
	}
	extended, err := parse(Parts(p), 1, unbuilt, source.Folder)
	if err != nil {
		return nil, err
	}
	return choose(bundle, name, func(string) (*describe.Bundle, error) {
		if len(p.Extends) == 0 {
			return nil, errNotExtended
		}
		return extended, nil
	})
}

// parse reads the parts from first on.
func parse(parts []sdk.Plugin, first int, self, folder string) (*describe.Bundle, error) {
	var files []*protocol.File
	for i := first; i < len(parts); i++ {
		own, err := protocol.Files(parts[i].HCL, i)
		if err != nil {
			return nil, fmt.Errorf("reading the plugin: %w", err)
		}
		files = append(files, own...)
	}
	return describe.Parse(describe.Embedded(files, self, folder)...)
}

func choose(bundle *describe.Bundle, name string, find describe.Finder) (*target.Target, error) {
	if len(bundle.Offers) == 0 {
		return nil, errors.New("the plugin describes no target")
	}
	return bundle.Resolve(cmp.Or(name, bundle.Offers[0].Name), find)
}
