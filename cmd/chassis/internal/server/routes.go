package server

import (
	_ "embed" // The API's description.
	"encoding/json"
	"net/http"
	"strings"

	"github.com/chassis-fp/chassis/cmd/chassis/internal/web"
	"github.com/chassis-fp/chassis/internal/diag"
)

const prefix = "/api/v1/"

//go:embed openapi.json
var description json.RawMessage

func (s *Server) newRoutes() *http.ServeMux {
	routes := http.NewServeMux()
	add := func(method, path string, handler http.HandlerFunc) {
		routes.HandleFunc(method+" "+path, handler)
		// The library's own refusal is not JSON.
		routes.HandleFunc(path, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Allow", method)
			refuse(w, refusef(http.StatusMethodNotAllowed, "this address takes only %s", method))
		})
	}
	for path, file := range web.Page() {
		add(http.MethodGet, exactly(path), file.ServeHTTP)
	}
	for name, document := range map[string]any{"targets": s.config.Targets.Listing(), "openapi.json": description} {
		add(http.MethodGet, prefix+name, func(w http.ResponseWriter, _ *http.Request) { reply(w, http.StatusOK, document) })
	}
	for name, op := range operations {
		add(http.MethodPost, prefix+name, s.handler(op))
	}
	routes.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		refuse(w, refusef(http.StatusNotFound, "there is nothing at %s; %sopenapi.json describes the API", diag.Quote(r.URL.Path), prefix))
	})
	return routes
}

// exactly is the pattern for one path. A slash at its end would match all below it.
func exactly(path string) string {
	if strings.HasSuffix(path, "/") {
		return path + "{$}"
	}
	return path
}
