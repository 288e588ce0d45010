// Package web holds what runs in a browser: the page of chassis serve, in explore, and the
// plots, views and styles that it shares with chassis report, in shared.
//
// The scripts are plain ES modules, with no build step. They put a user's text only into text nodes.
package web

import (
	"embed"
	"io/fs"
	"net/http"
	"path"
	"regexp"
	"strings"
)

//go:embed explore shared/*.js shared/*.css
var files embed.FS

// Styles are those that both pages have.
func Styles() string { return read("shared/result.css") }

var imports = regexp.MustCompile(`(?m)^import .*\n`)

// Bundle joins the shared modules and one that uses them into one module, for a page that
// is one file. Each import must take one line, and no two modules may declare the same name.
func Bundle(main string) string {
	var all strings.Builder
	for _, name := range []string{"dom", "figures", "plot", "program", "result"} { // Each after those that it imports.
		all.WriteString(read("shared/" + name + ".js"))
	}
	return imports.ReplaceAllString(all.String()+main, "")
}

// File is one part of the page.
type File struct{ kind, text string }

func (f File) ServeHTTP(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Type", f.kind)
	_, _ = w.Write([]byte(f.text)) // A client that has gone cannot be told.
}

// kinds does not depend on the system's table, which may be wrong about scripts.
var kinds = map[string]string{
	".html": "text/html; charset=utf-8", ".css": "text/css; charset=utf-8", ".js": "text/javascript; charset=utf-8", ".svg": "image/svg+xml",
}

// Page maps each address of chassis serve's page to its file.
func Page() map[string]File {
	page := map[string]File{}
	names, _ := fs.Glob(files, "*/*") // The pattern is valid.
	for _, name := range names {
		address := "/page/" + name
		if name == "explore/index.html" {
			address = "/"
		}
		page[address] = File{kinds[path.Ext(name)], read(name)}
	}
	return page
}

func read(name string) string {
	text, err := files.ReadFile(name)
	if err != nil {
		panic(err)
	}
	return string(text)
}
