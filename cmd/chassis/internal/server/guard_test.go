package server

import (
	"context"
	"net"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestOnlyOurOwnNamesAndPagesAreAnswered(t *testing.T) {
	s := start(t)
	for _, c := range []struct{ host, origin, cause string }{
		{"localhost:8754", "", ""},
		{"LocalHost", "http://localhost", ""},
		{"127.0.0.1:1", "http://127.0.0.1:1", ""},
		{"[::1]:8754", "http://[::1]:8754", ""},
		{"chassis.test", "https://chassis.test", ""},
		{"192.0.2.1:8754", "", ""},
		{"192.0.2.2:8754", "", `host "192.0.2.2"`},
		{"other.test:8754", "http://other.test:8754", `host "other.test"; --allow-host`},
		{"localhost.other.test", "", "does not answer to the host"},
		{"", "", "does not answer to the host"},
		{"localhost:8754", "http://other.test", `origin "http://other.test"`},
		{"localhost:8754", "http://localhost:3000", "may not call this server"},
		{"localhost:8754", "null", "may not call this server"},
	} {
		for _, path := range []string{"/", prefix + "targets"} {
			arrived := context.WithValue(t.Context(), http.LocalAddrContextKey, &net.TCPAddr{IP: net.ParseIP("192.0.2.1")})
			r, w := httptest.NewRequestWithContext(arrived, http.MethodGet, path, nil), httptest.NewRecorder()
			if r.Host = c.host; c.origin != "" {
				r.Header.Set("Origin", c.origin)
			}
			if s.ServeHTTP(w, r); c.cause == "" {
				assert.Equal(t, http.StatusOK, w.Code, c)
			} else if assert.Equal(t, http.StatusForbidden, w.Code, c) {
				assert.Contains(t, answer{body: w.Body.Bytes()}.cause(), c.cause)
			}
			assert.Contains(t, w.Header().Get("Content-Security-Policy"), "frame-ancestors 'none'")
			assert.Equal(t, "nosniff", w.Header().Get("X-Content-Type-Options"))
		}
	}
}
