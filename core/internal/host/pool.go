package host

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/chassis-fp/chassis/internal/protocol"
	"github.com/chassis-fp/chassis/internal/target"
)

var errClosed = errors.New("the target is closed")

// pool runs as many processes of one plugin as it has callers at once. A back
// end therefore need not be safe for concurrent use, and a crash fails one caller.
type pool struct {
	executable
	patience time.Duration
	links    *protocol.LinkRequest // What each process is told first.

	operators []*target.Operator // One for each of those links.

	mu     sync.Mutex
	idle   []*process
	closed bool
}

// use lends a process to do. If that returns an error, it must have stopped the process.
func (p *pool) use(ctx context.Context, do func(*process) error) error {
	process, err := p.take(ctx)
	if err != nil {
		return err
	}
	if err := do(process); err != nil {
		return err
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.closed {
		process.stop()
	} else {
		p.idle = append(p.idle, process)
	}
	return nil
}

func (p *pool) take(ctx context.Context) (*process, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	p.mu.Lock()
	closed, last := p.closed, len(p.idle)-1
	var process *process
	if last >= 0 {
		process, p.idle = p.idle[last], p.idle[:last]
	}
	p.mu.Unlock()

	switch {
	case closed:
		return nil, errClosed
	case process == nil:
		return start(ctx, p.executable, p.patience)
	case process.child.exits(0): // No caller is to blame for that.
		process.stop()
		return p.take(ctx)
	}
	process.executable = p.executable
	return process, nil
}

// link tells a process its operators.
func (p *pool) link(ctx context.Context, process *process) (reply *protocol.LinkReply, err error) {
	err = process.call(ctx, p.patience, func(ctx context.Context) (err error) {
		reply, err = process.rpc.Link(ctx, p.links)
		return err
	})
	if err == nil && len(reply.Outcomes) != len(p.links.Operators) {
		return nil, process.fail("answered for %d operators, not %d", len(reply.Outcomes), len(p.links.Operators))
	}
	process.linked = err == nil
	return reply, err
}

// call makes a call to a process that knows its operators. Some work is allowed
// extra time. Where do itself finds fault with the reply, the process is stopped.
func (p *pool) call(ctx context.Context, extra time.Duration, do func(context.Context, protocol.PluginClient) error) error {
	return p.use(ctx, func(process *process) error {
		if !process.linked {
			if _, err := p.link(ctx, process); err != nil {
				return err
			}
		}
		return process.call(ctx, p.patience+extra, func(ctx context.Context) error { return do(ctx, process.rpc) })
	})
}

// close stops the idle processes now, and the others when their calls end.
func (p *pool) close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, process := range p.idle {
		process.stop()
	}
	p.idle, p.closed = nil, true
}
