package host

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/chassis-fp/chassis/internal/describe"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/protocol"
	"github.com/chassis-fp/chassis/internal/target"
)

const (
	timeoutVariable = "CHASSIS_PLUGIN_TIMEOUT"

	defaultPatience = 12 * time.Second
)

// catalog finds plugins, and starts each at most once to read its description.
type catalog struct {
	patience time.Duration
	read     map[string]description // By path.
	pools    map[string]*pool
}

type description struct {
	bundle *describe.Bundle
	err    error
}

func newCatalog() (*catalog, error) {
	c := &catalog{defaultPatience, map[string]description{}, map[string]*pool{}}
	if text := os.Getenv(timeoutVariable); text != "" {
		var err error
		if c.patience, err = time.ParseDuration(text); err != nil || c.patience <= 0 {
			return nil, optionsError{fmt.Errorf("%s must be a duration such as 30s, not %s", timeoutVariable, diag.Quote(text))}
		}
	}
	return c, nil
}

func (c *catalog) close() {
	for _, p := range c.pools {
		p.close()
	}
}

// find returns the installed plugin that offers a target, and its path.
func (c *catalog) find(ctx context.Context, name string) (*describe.Bundle, string, error) {
	name = cmp.Or(name, protocol.DefaultTarget)
	var known, broken []string
	for _, path := range candidates(name) {
		bundle, err := c.bundle(ctx, path)
		switch {
		case err != nil && (path == builtinPath || isNamed(path, name) || ctx.Err() != nil):
			return nil, "", err
		case err != nil:
			broken = append(broken, diag.Headline(err.Error()))
		case bundle.Has(name):
			return bundle, path, nil
		default:
			known = append(known, bundle.Names()...)
		}
	}
	unknown := diag.Unknown(diag.Span{}, "target", name, known)
	slices.Sort(known)
	unknown.Hint = "the installed targets are " + strings.Join(slices.Compact(known), ", ")
	if len(known) == 0 {
		unknown.Hint = "no plugin is installed, and chassis is not on PATH; a Go program gets the built-in one by calling builtin.Serve"
	}
	if len(broken) > 0 {
		unknown.Hint += "; but " + strings.Join(broken, "; ")
	}
	return nil, "", optionsError{unknown}
}

// resolve works out a target of a bundle, which may extend installed ones.
func (c *catalog) resolve(ctx context.Context, bundle *describe.Bundle, name string) (*target.Target, error) {
	return bundle.Resolve(name, func(name string) (*describe.Bundle, error) {
		bundle, _, err := c.find(ctx, name)
		return bundle, err
	})
}

func (c *catalog) bundle(ctx context.Context, path string) (*describe.Bundle, error) {
	d, ok := c.read[path]
	if !ok {
		var sources []*describe.Source
		if sources, d.err = c.sources(ctx, path); d.err == nil {
			d.bundle, d.err = describe.Parse(sources...)
		}
		c.read[path] = d
	}
	return d.bundle, d.err
}

func (c *catalog) sources(ctx context.Context, path string) ([]*describe.Source, error) {
	if describe.IsDescription(path) {
		source, err := describe.ReadFile(path)
		return []*describe.Source{source}, err
	}
	p := &pool{executable: executable{path: path, builtin: path == installedCommand()}, patience: c.patience}
	if path == builtinPath {
		self, err := os.Executable()
		if err != nil {
			return nil, err
		}
		p.executable = executable{path: self, builtin: true}
	}
	c.pools[path] = p

	// Starting and answering share one deadline.
	deadline := time.Now().Add(c.patience)
	var reply *protocol.DescribeReply
	err := p.use(ctx, func(process *process) error {
		return process.call(ctx, max(time.Until(deadline), grace), func(ctx context.Context) (err error) {
			reply, err = process.rpc.Describe(ctx, &protocol.DescribeRequest{})
			return err
		})
	})
	return describe.Embedded(reply.GetFiles(), path, filepath.Dir(p.path)), err
}

// Installed is a target that Open finds by its name, or a plugin that is broken.
type Installed struct {
	Name    string
	Aliases []string
	Plugin  string // The path of the executable or description; empty if it is built in.
	Err     error  // If set, Name is that of the plugin's file.

	Language, Summary string // Empty if its description has a mistake, which Open reports.
}

// List starts every installed plugin, but no back end.
func List(ctx context.Context) []Installed {
	c, err := newCatalog()
	if err != nil {
		return []Installed{{Name: protocol.DefaultTarget, Err: err}}
	}
	defer c.close()
	var list []Installed
	for _, path := range installed() {
		bundle, err := c.bundle(ctx, path)
		shown := path
		if path == builtinPath {
			shown = ""
		}
		if err != nil {
			list = append(list, Installed{Name: filepath.Base(path), Plugin: shown, Err: err})
			continue
		}
		for _, offer := range bundle.Offers {
			if _, winner, _ := c.find(ctx, offer.Name); winner != path {
				continue
			}
			entry := Installed{Name: offer.Name, Aliases: offer.Aliases, Plugin: shown}
			if t, err := c.resolve(ctx, bundle, offer.Name); err == nil {
				entry.Language, entry.Summary = t.Language.Name, t.Description
			}
			list = append(list, entry)
		}
	}
	return list
}
