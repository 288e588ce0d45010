package server

import (
	"context"
	"encoding/json"
	"io"
	"log"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core"
	"github.com/chassis-fp/chassis/plugins/libm/builtin"
)

// builtIn is shared, since opening a target is slow under the race detector.
var builtIn *Targets

func TestMain(m *testing.M) {
	builtin.Serve()
	var err error
	if builtIn, err = OpenTargets(context.Background(), []string{"c"}, nil); err != nil {
		panic(err)
	}
	defer builtIn.Close()
	m.Run()
}

// running is a server with one job, on a port of its own.
type running struct {
	*Server
	address string
	stop    context.CancelFunc
}

func start(t *testing.T, changes ...func(*Server)) running {
	t.Helper()
	s := New(Config{
		Targets: builtIn, Hosts: []string{"chassis.test"}, Jobs: 1, Timeout: time.Hour, Log: log.New(io.Discard, "", 0),
		AddHeadings: func(_ *core.Target, r *core.Result) { r.Frontier[r.Best].Heading = "// heading\n" },
	})
	for _, change := range changes {
		change(s)
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	ctx, stop := context.WithCancel(t.Context())
	ended := make(chan error)
	go func() { ended <- s.Serve(ctx, listener) }()
	t.Cleanup(func() { assert.NoError(t, <-ended) })
	return running{s, listener.Addr().String(), stop}
}

// answer is a response, with its body read.
type answer struct {
	*http.Response
	body []byte
}

func (a answer) cause() string {
	var r refusal
	if err := json.Unmarshal(a.body, &r); err != nil {
		return "not JSON"
	}
	return r.Cause
}

// request posts a body to a route of the API, or gets it if there is none.
func (s running) request(ctx context.Context, route, body string) *http.Request {
	method := http.MethodPost
	if body == "" {
		method = http.MethodGet
	}
	r, _ := http.NewRequestWithContext(ctx, method, "http://"+s.address+prefix+route, strings.NewReader(body))
	r.Header.Set("Content-Type", "application/json")
	return r
}

func send(r *http.Request) (a answer, err error) {
	if a.Response, err = http.DefaultClient.Do(r); err != nil {
		return a, err
	}
	defer a.Body.Close()
	a.body, err = io.ReadAll(a.Body)
	return a, err
}

func (s running) call(t *testing.T, route, body string, changes ...func(*http.Request)) answer {
	t.Helper()
	r := s.request(t.Context(), route, body)
	for _, change := range changes {
		change(r)
	}
	a, err := send(r)
	require.NoError(t, err)
	return a
}
