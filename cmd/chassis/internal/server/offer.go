package server

import (
	"context"
	"net/http"
	"sync"

	"github.com/chassis-fp/chassis/core"
)

// An offer is one target, which stays open once it has started. Its plugins start again by themselves after a crash.
type offer struct {
	Listed
	start func() (*core.Target, error)

	mu     sync.Mutex
	latest *attempt // Nil before the first, and after one that failed.
}

// An attempt is one start of a target, which all who ask meanwhile share.
type attempt struct {
	target *core.Target
	err    error
	done   chan struct{}
}

// open waits for the target. The start goes on if ctx ends, since whoever is typing will soon ask again.
func (o *offer) open(ctx context.Context) (*core.Target, error) {
	o.mu.Lock()
	if o.latest == nil {
		o.latest = &attempt{done: make(chan struct{})}
		go o.try(o.latest)
	}
	a := o.latest
	o.mu.Unlock()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case <-a.done:
	}
	if a.err != nil {
		return nil, refusef(http.StatusBadGateway, "the target %s did not start: %v", o.Name, a.err)
	}
	return a.target, nil
}

func (o *offer) try(a *attempt) {
	defer close(a.done)
	if a.target, a.err = o.start(); a.err != nil {
		o.mu.Lock()
		defer o.mu.Unlock()
		o.latest = nil
	}
}

func (o *offer) close() {
	o.mu.Lock()
	a := o.latest
	o.mu.Unlock()
	if a == nil {
		return
	}
	if <-a.done; a.target != nil {
		a.target.Close()
	}
}
