package main

import (
	"context"
	"sync"
	"sync/atomic"
)

// inOrder runs work for 0 to count-1, jobs at a time, and delivers each result
// as soon as those before it are delivered. One slow item keeps no job waiting.
//
// When ctx ends, no more items start. Delivery goes on to the last item that
// finished in time, with late set for those before it that did not.
func inOrder[T any](ctx context.Context, count, jobs int, work func(context.Context, int) T, deliver func(result T, late bool) error) error {
	type done struct {
		result T
		late   bool
	}
	slots := make([]chan done, count)
	for i := range slots {
		slots[i] = make(chan done, 1)
	}
	var workers sync.WaitGroup
	defer workers.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var next atomic.Int64
	for range min(jobs, count) {
		workers.Go(func() {
			for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
				if ctx.Err() == nil {
					result := work(ctx, i)
					slots[i] <- done{result, ctx.Err() != nil}
				}
				close(slots[i])
			}
		})
	}

	var held []done
	for _, slot := range slots {
		d, started := <-slot
		if !started {
			return ctx.Err()
		}
		if held = append(held, d); d.late {
			continue
		}
		for _, d := range held {
			if err := deliver(d.result, d.late); err != nil {
				return err
			}
		}
		held = nil
	}
	if len(held) > 0 {
		return ctx.Err()
	}
	return nil
}
