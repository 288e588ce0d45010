// Package host finds plugins, runs them, and evaluates programs on a target.
//
// Each operator has a site: the plugin that gave its link, or the host itself,
// which rounds the operator's meaning. A plugin is never trusted to answer, to
// answer rightly, or to go away.
package host

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/chassis-fp/chassis/internal/describe"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/evaluate"
	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/protocol"
	"github.com/chassis-fp/chassis/internal/target"
)

// ErrOptions matches an error that lies in the Options, and not in a plugin.
var ErrOptions = errors.New("bad options for a target")

// OptionsError makes an error match ErrOptions, and keeps its text.
func OptionsError(err error) error { return optionsError{err} }

type optionsError struct{ error }

func (e optionsError) Unwrap() []error { return []error{e.error, ErrOptions} }

// Options choose a target.
type Options struct {
	Name    string   // Empty for the first target of Plugin, or else for the default one.
	Plugin  string   // The path of an executable or a description; empty for an installed target.
	Without []string // Operators, by name or key, and formats to do without.
	Costs   string   // The path of a file of costs, if any.
}

// Session is an open target. It is safe for concurrent use.
type Session struct {
	target  *target.Target
	catalog *catalog
	offers  []string
	missing string
	files   []string

	pools   []*pool // Site i+1; site 0 is the host.
	places  map[*target.Link]place
	machine evaluate.Machine // The operators' signatures.
	direct  bool             // Whether it has their functions too.
	flushes bool             // Whether anything flushes subnormals.

	opaque   []expr.Op // The places of its opaque functions.
	released sync.Once
}

// place is where an operator is evaluated, and its index there.
type place struct{ site, index int }

// Open starts the plugins and back ends that a target needs. ctx limits only that.
func Open(ctx context.Context, o Options) (*Session, error) {
	c, err := newCatalog()
	if err != nil {
		return nil, err
	}
	s := &Session{catalog: c, places: map[*target.Link]place{}}
	if err := s.open(ctx, o); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *Session) open(ctx context.Context, o Options) error {
	bundle, name, err := s.catalog.choose(ctx, o)
	if err != nil {
		return err
	}
	s.offers = bundle.Names()
	if s.target, err = s.catalog.resolve(ctx, bundle, name); err != nil {
		return err
	}
	if o.Costs != "" {
		costs, err := describe.ReadCosts(o.Costs, s.target.Name)
		if err != nil {
			return optionsError{err}
		}
		costs.Apply(s.target)
	}
	// An operator that only this machine lacks is no mistake.
	if err := describe.CheckWithout(s.target, o.Without); err != nil {
		return optionsError{err}
	}
	if err := s.link(ctx); err != nil {
		return err
	}
	s.index()
	describe.Without(s.target, o.Without)
	s.index()
	s.direct = s.linkDirectly()
	return nil
}

// choose finds the plugin that the options ask for, and its target's name.
func (c *catalog) choose(ctx context.Context, o Options) (*describe.Bundle, string, error) {
	if o.Plugin == "" {
		bundle, _, err := c.find(ctx, o.Name)
		return bundle, cmp.Or(o.Name, protocol.DefaultTarget), err
	}
	path := o.Plugin
	switch info, err := os.Stat(path); {
	case errors.Is(err, fs.ErrNotExist):
		return nil, "", optionsError{fmt.Errorf("plugin %s does not exist", path)}
	case err != nil:
		return nil, "", optionsError{fmt.Errorf("plugin %s cannot be read: %w", path, errors.Unwrap(err))}
	case !info.Mode().IsRegular():
		return nil, "", optionsError{fmt.Errorf("plugin %s is neither an executable nor an .hcl file", path)}
	case !describe.IsDescription(path):
		if path, err = filepath.Abs(path); err != nil {
			return nil, "", err
		}
	}
	bundle, err := c.bundle(ctx, path)
	switch {
	case err != nil:
		return nil, "", err
	case len(bundle.Offers) == 0:
		return nil, "", fmt.Errorf("plugin %s describes no target", o.Plugin)
	case o.Name != "" && !bundle.Has(o.Name):
		return nil, "", optionsError{diag.Unknown(diag.Span{}, "target", o.Name, bundle.Names()).
			WithHint("plugin %s has %s", o.Plugin, strings.Join(bundle.Names(), ", "))}
	}
	return bundle, cmp.Or(o.Name, bundle.Offers[0].Name), nil
}

// index notes the operators in their present order.
func (s *Session) index() {
	s.machine, s.flushes = evaluate.Machine{Raises: s.target.Raises}, !s.target.Flush.Empty()
	for _, op := range s.target.Operators {
		s.flushes = s.flushes || !op.Flush.Empty()
		s.machine.Operators = append(s.machine.Operators, evaluate.Operator{Name: op.Name, Args: op.Args, Result: op.Result})
	}
}

// Target is the resolved description, less the operators that cannot be used
// here. Only its costs may be changed.
func (s *Session) Target() *target.Target { return s.target }

// Offers lists all the targets of this one's plugin.
func (s *Session) Offers() []string { return s.offers }

// Emulated reports whether a back end is missing, so that its operators are
// evaluated from their meanings.
func (s *Session) Emulated() bool { return s.missing != "" }

// Missing says why the target is emulated.
func (s *Session) Missing() string { return s.missing }

// Files lists the executables and libraries that evaluate the target, and the
// words of its workers' commands. What the system finds has only its name.
func (s *Session) Files() []string { return slices.Clone(s.files) }

// Close stops the plugins.
func (s *Session) Close() {
	s.catalog.close()
	s.released.Do(func() {
		for _, op := range s.opaque {
			op.Release()
		}
	})
}
