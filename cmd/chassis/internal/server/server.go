// Package server is chassis serve: an HTTP API that gives the command's JSON, and the page above it.
//
// A request passes the guard, is read whole, waits in the queue, and only then gets a core. It gives
// the core back before its answer is written, so a slow client never holds one. Nothing of a request
// is kept.
package server

import (
	"context"
	"errors"
	"log"
	"net"
	"net/http"
	"time"

	"golang.org/x/net/netutil"

	"github.com/chassis-fp/chassis/core"
)

// The limits, which docs/serve.md states.
const (
	maxBodyBytes   = 64 << 10 // A long source file. It also bounds the time for parsing, which cannot be cancelled.
	maxHeaderBytes = 32 << 10 // Browsers send the cookies of every other server on localhost.
	maxConnections = 512      // With the two above, this bounds what stalled clients can hold.

	clientPatience = 10 * time.Second // For sending a request, for taking an answer, and between requests.
	closingTime    = 2 * time.Second  // For the last refusals to be written.
)

// Config is what a Server offers, and to whom.
type Config struct {
	Targets *Targets
	Hosts   []string      // Names by which it may be called, besides those of this machine.
	Jobs    int           // Requests that are worked on at once.
	Timeout time.Duration // For the work on each.

	// AddHeadings completes a result with details as the command does.
	AddHeadings func(*core.Target, *core.Result)

	Log *log.Logger // For faults of ours.
}

// Server answers requests.
type Server struct {
	config   Config
	queue    *queue
	routes   *http.ServeMux
	overtime time.Duration
}

// New makes a Server. The caller closes the Targets after it has stopped.
func New(c Config) *Server {
	s := &Server{config: c, queue: newQueue(c.Jobs), overtime: overtime}
	s.routes = s.newRoutes()
	return s
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	protect(w.Header())
	if err := checkCaller(r, s.config.Hosts); err != nil {
		refuse(w, err)
		return
	}
	s.routes.ServeHTTP(w, r)
}

// Serve answers on a listener until ctx ends, which also cancels the work under way.
func (s *Server) Serve(ctx context.Context, l net.Listener) error {
	server := &http.Server{
		Handler: s, ErrorLog: s.config.Log, MaxHeaderBytes: maxHeaderBytes,
		ReadTimeout: clientPatience, WriteTimeout: clientPatience, IdleTimeout: clientPatience,
		BaseContext: func(net.Listener) context.Context { return ctx },
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(netutil.LimitListener(l, maxConnections)) }()
	select {
	case err := <-failed:
		return errors.Join(err, server.Close())
	case <-ctx.Done():
	}
	closing, cancel := context.WithTimeout(context.WithoutCancel(ctx), closingTime)
	defer cancel()
	if server.Shutdown(closing) != nil {
		return server.Close()
	}
	return nil
}
