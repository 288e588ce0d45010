package report

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/chassis-fp/chassis/core"
)

// Read reads the lines that any command prints with --format json. Messages
// call the text by name.
func Read(name string, data []byte) ([]core.Result, error) {
	// PowerShell saves redirected output as UTF-16.
	data, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if !utf8.Valid(data) {
		return nil, fmt.Errorf("%s: not a result of chassis --format json: it is not valid UTF-8", name)
	}
	var results []core.Result
	for decoder := json.NewDecoder(bytes.NewReader(data)); ; {
		rest := bytes.TrimSpace(data[decoder.InputOffset():])
		if len(rest) == 0 {
			return results, nil
		}
		r, err := readResult(decoder)
		if err != nil {
			before := bytes.TrimSuffix(bytes.TrimRight(data, " \t\r\n"), rest)
			return nil, fmt.Errorf("%s:%d:1: not a result of chassis --format json: %w", name, 1+bytes.Count(before, []byte("\n")), err)
		}
		results = append(results, r)
	}
}

func readResult(decoder *json.Decoder) (core.Result, error) {
	var line struct {
		core.Result
		Explained *core.Result `json:"result"`
	}
	err := decoder.Decode(&line)
	r := line.Result
	if line.Explained != nil {
		r = *line.Explained
	}
	switch {
	case err != nil:
	case r.Version > core.ResultVersion:
		err = fmt.Errorf("it has version %d, and this release reads up to version %d", r.Version, core.ResultVersion)
	case r.Status != "ok" && r.Status != "error":
		err = errors.New(`it has no status "ok" or "error"`)
	case len(r.Frontier) > 0 && (r.Best < 0 || r.Best >= len(r.Frontier)):
		err = fmt.Errorf("best is %d, but the frontier has %d programs", r.Best, len(r.Frontier))
	}
	return r, err
}
