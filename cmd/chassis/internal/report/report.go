// Package report makes one self-contained web page of results.
//
// The page carries the results as JSON, and its script draws only the formula
// that is chosen, so it stays quick with thousands. The script puts users' text
// only into text nodes, and the page's policy lets nothing else run or load.
package report

import (
	"crypto/sha256"
	_ "embed" // The page's parts.
	"encoding/base64"
	"encoding/json"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/cmd/chassis/internal/web"
	"github.com/chassis-fp/chassis/core"
)

var (
	//go:embed page.html
	layout string
	//go:embed page.css
	styles string
	//go:embed page.js
	pageScript string
)

// row is one formula, with its result for each target that has one.
type row struct {
	Name    string                  `json:"name"`
	Formula string                  `json:"formula"` // In infix, as is Pre.
	Pre     string                  `json:"pre"`
	Results map[string]*core.Result `json:"results"`

	identity string // Empty while every result failed before the formula was read.
}

// Write writes the page.
func Write(w io.Writer, results []core.Result) error {
	if len(results) == 0 {
		return errors.New("there are no results to report: the input is empty")
	}
	targets, rows := arrange(results)
	// Marshal escapes <, > and &, so no text can end the element that holds the data.
	data, err := json.Marshal(map[string]any{"targets": targets, "rows": rows})
	if err != nil {
		return err
	}
	script := web.Bundle(pageScript)
	digest := sha256.Sum256([]byte(script))
	_, err = strings.NewReplacer(
		"{{styles}}", web.Styles()+styles, "{{data}}", string(data), "{{script}}", script,
		"{{digest}}", base64.StdEncoding.EncodeToString(digest[:]),
	).WriteString(w, layout)
	return err
}

// arrange puts the results for one formula on different targets in one row.
func arrange(results []core.Result) (targets []string, rows []*row) {
	byName := map[string][]*row{}
	for _, r := range results {
		if !slices.Contains(targets, r.Target) {
			targets = append(targets, r.Target)
		}
		identity := ""
		if r.Formula != "" {
			identity = strings.Join(append([]string{r.Formula, r.Pre, r.Precision}, r.Args...), "\n")
		}
		at := slices.IndexFunc(byName[r.Name], func(other *row) bool {
			return (other.identity == identity || other.identity == "" || identity == "") && other.Results[r.Target] == nil
		})
		if at < 0 {
			rows = append(rows, &row{Name: r.Name, Results: map[string]*core.Result{}})
			at, byName[r.Name] = len(byName[r.Name]), append(byName[r.Name], rows[len(rows)-1])
		}
		row := byName[r.Name][at]
		if row.identity == "" && identity != "" {
			row.identity, row.Formula, row.Pre = identity, core.Infix(r.Formula), core.Infix(r.Pre)
		}
		row.Results[r.Target] = trimmed(r)
	}
	return targets, rows
}

// trimmed leaves out what the page does not show, which is half of a result.
func trimmed(r core.Result) *core.Result {
	r.Formula, r.Pre, r.Alts, r.Frontier = "", "", nil, slices.Clone(r.Frontier)
	for i := range r.Frontier {
		r.Frontier[i].FPCore = ""
	}
	return &r
}
