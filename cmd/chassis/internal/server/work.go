package server

import (
	"context"
	"fmt"
	"net/http"
	"runtime/debug"
	"time"
)

// overtime is how long past the timeout a client is kept waiting. The core takes under a second
// to measure what it has, but nothing can interrupt one call of MPFR, which on rare inputs takes many.
const overtime = 3 * time.Second

// An outcome is an answer, or why there is none.
type outcome struct {
	answer any
	err    error
}

// handler only waits, so that the client hears in time whatever the work does.
func (s *Server) handler(op operation) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		allowWriting(w, time.Time{}) // The client's time starts when there is an answer.
		q, err := readRequest(w, r, op.fields)
		if err != nil {
			refuse(w, err)
			return
		}
		ctx, cancel := context.WithCancelCause(r.Context())
		defer cancel(nil)
		done := make(chan outcome, 1)
		go func() { done <- s.work(ctx, cancel, op, q) }()
		var o outcome
		select {
		case o = <-done:
		case <-ctx.Done():
		}
		switch {
		case r.Context().Err() != nil:
			refuse(w, refusef(http.StatusServiceUnavailable, "the work was cancelled: the server is stopping, or the connection was closed"))
		case ctx.Err() != nil:
			refuse(w, context.Cause(ctx))
		case o.err != nil:
			refuse(w, o.err)
		default:
			reply(w, http.StatusOK, o.answer)
		}
	}
}

// work holds a core for just as long as it computes, even if its client has been sent away by then.
// A back end that takes seconds to start keeps nobody else waiting.
func (s *Server) work(ctx context.Context, cancel context.CancelCauseFunc, op operation, q *request) (o outcome) {
	defer func() {
		if cause := recover(); cause != nil {
			o.err = fmt.Errorf("internal error, please report it: %v", cause)
			s.config.Log.Printf("%v\n%s", o.err, debug.Stack())
		}
	}()
	offered, err := s.config.Targets.find(q.Target)
	if err != nil {
		return outcome{err: err}
	}
	leave, err := s.queue.enter()
	if err != nil {
		return outcome{err: err}
	}
	defer leave()
	target, err := offered.open(ctx)
	if err != nil {
		return outcome{err: err}
	}
	release, err := s.queue.turn(ctx)
	if err != nil {
		return outcome{err: err}
	}
	defer release()
	late := refusef(http.StatusGatewayTimeout, "the work went past the limit of %v, with no result", s.config.Timeout)
	defer time.AfterFunc(max(s.config.Timeout, s.config.Timeout+s.overtime), func() { cancel(late) }).Stop()
	o.answer, o.err = op.run(ctx, call{q, target, s.config})
	return o
}
