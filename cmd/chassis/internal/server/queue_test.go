package server

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core"
)

const quick = `{"source": "x"}`

// withHold adds the route hold, whose work goes on until this returns.
func withHold(wait func(context.Context)) func(*Server) {
	return func(s *Server) {
		s.routes.Handle(prefix+"hold", s.handler(operation{[]string{"source"}, func(ctx context.Context, _ call) (any, error) {
			wait(ctx)
			return "done", nil
		}}))
	}
}

func untilCancelled(ctx context.Context) { <-ctx.Done() }

// await waits until the server holds so many requests, and works on so many.
func (s running) await(t *testing.T, held, working int) {
	t.Helper()
	require.Eventually(t, func() bool { return len(s.queue.places) == held && len(s.queue.cores) == working }, time.Minute, time.Millisecond)
}

// later makes a call, whose answer comes on the channel.
func (s running) later(ctx context.Context, route, body string) <-chan answer {
	answers := make(chan answer, 1)
	go func() {
		a, _ := send(s.request(ctx, route, body))
		answers <- a
	}()
	return answers
}

func TestAFullQueueRefusesAndAClosedConnectionMakesRoom(t *testing.T) {
	s := start(t, withHold(untilCancelled), func(s *Server) { s.queue.patience = time.Hour })
	ctx, hangUp := context.WithCancel(t.Context())
	s.later(ctx, "hold", quick)
	s.await(t, 1, 1)
	leaving, leave := context.WithCancel(t.Context())
	s.later(leaving, "parse", quick)
	var waiting []<-chan answer
	for range waitingPerJob - 1 {
		waiting = append(waiting, s.later(t.Context(), "parse", quick))
	}
	s.await(t, 1+waitingPerJob, 1)

	refused := s.call(t, "parse", quick)
	assert.Equal(t, http.StatusServiceUnavailable, refused.StatusCode)
	assert.Equal(t, "1", refused.Header.Get("Retry-After"))
	assert.Equal(t, "the server is busy: it holds its limit of 9 requests", refused.cause())
	assert.Equal(t, http.StatusOK, s.call(t, "targets", "").StatusCode, "what needs no work does not queue")

	leave()
	s.await(t, waitingPerJob, 1)
	hangUp()
	s.await(t, 0, 0)
	for _, a := range waiting {
		assert.Equal(t, http.StatusOK, (<-a).StatusCode)
	}
}

func TestAWaitEndsAndStoppingAnswersThoseAtWork(t *testing.T) {
	s := start(t, withHold(untilCancelled), func(s *Server) { s.queue.patience = 50 * time.Millisecond })
	first := s.later(t.Context(), "hold", quick)
	s.await(t, 1, 1)
	assert.Equal(t, "the server is busy: no turn came within 50ms", s.call(t, "parse", quick).cause())
	s.stop()
	assert.Contains(t, (<-first).cause(), "the server is stopping")
}

func TestASearchEndsAtTheTimeout(t *testing.T) {
	s := start(t, func(s *Server) { s.config.Timeout, s.overtime = time.Millisecond, time.Hour })
	a := s.call(t, "compile", `{"source": "(-b + sqrt(b*b - 4*a*c)) / (2*a)"}`)
	assert.Equal(t, http.StatusOK, a.StatusCode)
	assert.Contains(t, string(a.body), "the timeout ")
}

func TestWorkThatCannotBeStoppedKeepsItsCoreButNotItsClient(t *testing.T) {
	finish := make(chan struct{})
	s := start(t, withHold(func(context.Context) { <-finish }), func(s *Server) { s.config.Timeout, s.overtime = time.Millisecond, 0 })
	a := s.call(t, "hold", quick)
	assert.Equal(t, http.StatusGatewayTimeout, a.StatusCode)
	assert.Equal(t, "the work went past the limit of 1ms, with no result", a.cause())
	s.await(t, 1, 1)
	close(finish)
	s.await(t, 0, 0)
}

func TestStalledClientsHoldNoPlace(t *testing.T) {
	s := start(t)
	for range 2 * cap(s.queue.places) {
		stalled, err := net.Dial("tcp", s.address)
		require.NoError(t, err)
		defer stalled.Close()
		_, err = fmt.Fprintf(stalled, "POST %sscore HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: 99\r\n\r\n{", prefix)
		require.NoError(t, err)
	}
	assert.Equal(t, http.StatusOK, s.call(t, "parse", quick).StatusCode)
	s.await(t, 0, 0)
}

func TestAPanicFailsOnlyItsRequest(t *testing.T) {
	s := start(t, func(s *Server) { s.config.AddHeadings = func(*core.Target, *core.Result) { panic("oops") } })
	a := s.call(t, "score", `{"source": "x", "details": true}`)
	assert.Equal(t, http.StatusInternalServerError, a.StatusCode)
	assert.Equal(t, "internal error, please report it: oops", a.cause())
	assert.Equal(t, http.StatusOK, s.call(t, "parse", quick).StatusCode)
}
