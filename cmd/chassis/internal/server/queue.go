package server

import (
	"context"
	"net/http"
	"time"
)

const (
	// Most requests take under half a second, so a full queue moves on within a few.
	waitingPerJob = 8
	// Behind slow requests, a refusal is more use than a longer wait.
	maxWait = 10 * time.Second
)

// queue bounds the requests that are held, and those of them that are worked on. They take turns in order.
type queue struct {
	places, cores chan struct{}
	patience      time.Duration
}

func newQueue(jobs int) *queue {
	return &queue{make(chan struct{}, jobs*(1+waitingPerJob)), make(chan struct{}, jobs), maxWait}
}

// enter takes a place, or refuses at once.
func (q *queue) enter() (leave func(), err error) {
	select {
	case q.places <- struct{}{}:
		return func() { <-q.places }, nil
	default:
		return nil, refusef(http.StatusServiceUnavailable, "the server is busy: it holds its limit of %d requests", cap(q.places))
	}
}

// turn waits for a core, for one who has a place.
func (q *queue) turn(ctx context.Context) (release func(), err error) {
	select {
	case q.cores <- struct{}{}:
		return func() { <-q.cores }, nil
	case <-time.After(q.patience):
		return nil, refusef(http.StatusServiceUnavailable, "the server is busy: no turn came within %v", q.patience)
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
