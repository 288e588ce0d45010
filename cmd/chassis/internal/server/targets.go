package server

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/protocol"
)

// Listing is the JSON of some targets. The first is the default.
type Listing struct {
	Targets []Listed `json:"targets"`
}

// Listed is what is known of a target before its back end has started.
type Listed struct {
	Name        string   `json:"name"`
	Aliases     []string `json:"aliases,omitempty"`
	Language    string   `json:"language"`
	Description string   `json:"description"`
}

// Targets are all that requests can name. A request only ever picks one of them: none of its text reaches core.Open.
type Targets struct {
	offers []*offer
	stop   context.CancelFunc

	// Broken has a message for each installed plugin that was left out.
	Broken []string
}

// OpenTargets offers the targets with these names, and the first of each plugin that has none of them.
// With neither, it offers all that are installed. Only those start when they are first asked for; a mistake in
// any other is reported now.
func OpenTargets(ctx context.Context, names, plugins []string) (*Targets, error) {
	lifetime, stop := context.WithCancel(context.WithoutCancel(ctx))
	t := &Targets{stop: stop}
	if len(names)+len(plugins) > 0 {
		if err := t.openNamed(ctx, names, plugins); err != nil {
			t.Close()
			return nil, err
		}
		return t, nil
	}
	for _, in := range core.Targets(ctx) {
		if in.Err != nil {
			t.Broken = append(t.Broken, in.Name+": "+in.Err.Error())
			continue
		}
		start := func() (*core.Target, error) { return core.Open(lifetime, core.TargetOptions{Name: in.Name}) }
		t.offers = append(t.offers, &offer{Listed: Listed{in.Name, in.Aliases, in.Language, in.Summary}, start: start})
	}
	if t.offers == nil {
		return nil, cmp.Or(ctx.Err(), errors.New("no target is installed\n"+strings.Join(t.Broken, "\n")))
	}
	order := func(o *offer) string { // The default comes first.
		if o.Name == protocol.DefaultTarget {
			return ""
		}
		return o.Name
	}
	slices.SortFunc(t.offers, func(a, b *offer) int { return cmp.Compare(order(a), order(b)) })
	return t, nil
}

func (t *Targets) openNamed(ctx context.Context, names, plugins []string) error {
	used := map[string]bool{}
	for _, name := range names {
		var err error
		for _, plugin := range append(slices.Clip(plugins), "") { // Last come the installed ones.
			if err = t.add(ctx, core.TargetOptions{Name: name, Plugin: plugin}); !errors.Is(err, core.ErrOptions) {
				used[plugin] = true
				break
			}
		}
		if err != nil {
			return err
		}
	}
	for _, plugin := range plugins {
		if used[plugin] {
			continue
		}
		if err := t.add(ctx, core.TargetOptions{Plugin: plugin}); err != nil {
			return err
		}
	}
	return nil
}

func (t *Targets) add(ctx context.Context, o core.TargetOptions) error {
	target, err := core.Open(ctx, o)
	if err != nil {
		return err
	}
	d := target.Describe()
	if _, err := t.find(d.Name); err == nil {
		target.Close()
		return errors.New("the target " + d.Name + " is given twice, and a request could name only one")
	}
	listed := Listed{Name: d.Name, Language: d.Language, Description: d.Summary}
	if o.Name != "" && o.Name != d.Name {
		listed.Aliases = []string{o.Name}
	}
	started := &attempt{target: target, done: make(chan struct{})}
	close(started.done)
	t.offers = append(t.offers, &offer{Listed: listed, latest: started})
	return nil
}

// Listing lists the targets.
func (t *Targets) Listing() (l Listing) {
	for _, o := range t.offers {
		l.Targets = append(l.Targets, o.Listed)
	}
	return l
}

// Close stops the targets' plugins, also those that are starting.
func (t *Targets) Close() {
	t.stop()
	for _, o := range t.offers {
		o.close()
	}
}

func (t *Targets) find(name string) (*offer, error) {
	var known []string
	for _, o := range t.offers {
		if name == "" || name == o.Name || slices.Contains(o.Aliases, name) {
			return o, nil
		}
		known = append(known, o.Name)
	}
	return nil, badf("this server has no target %s; it has %s", diag.Quote(name), strings.Join(known, ", "))
}
