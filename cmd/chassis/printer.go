package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"

	"github.com/chassis-fp/chassis/core"
	"github.com/chassis-fp/chassis/internal/diag"
)

// page collects the text of one outcome.
type page struct {
	bytes.Buffer
	style
	target *core.Target
	first  bool // Nothing has been printed before it.
}

func (p *page) printf(format string, args ...any) { fmt.Fprintf(p, format, args...) }

// printer sends results to out, and errors and warnings to messages.
type printer struct {
	*batch
	task
	target        *core.Target
	out, messages io.Writer
	style         style
	many          bool // Messages must say which formula they are about.

	done, failed int
	printed      bool
}

func (p *printer) deliver(o outcome, late bool) error {
	r := o.result
	if late {
		// The line keeps the later results in their places.
		*r = core.Result{Version: r.Version, Name: r.Name, Target: r.Target, Language: r.Language}
		fail(r, "interrupted")
	}
	text := page{style: p.style, target: p.target, first: !p.printed}
	if p.format.value == "json" {
		printJSON(&text, o)
	} else if !late {
		p.print(&text, o)
	}
	if text.Len() > 0 {
		p.printed = true
		if _, err := p.out.Write(text.Bytes()); err != nil {
			return fmt.Errorf("writing the results: %w", err)
		}
	}
	if !late {
		p.report(r)
	}
	return nil
}

func (p *printer) report(r *core.Result) {
	p.done++
	about, s := "", styleOf(os.Stderr)
	if p.many && r.Name != "" {
		about = diag.Quote(r.Name) + ": "
	} else if p.many {
		about = fmt.Sprintf("formula %d: ", p.shard.position(p.done))
	}
	for _, warning := range r.Warnings {
		fmt.Fprint(p.messages, s.warning(about+warning))
	}
	if r.Status != statusOK {
		p.failed++
		if located.MatchString(r.Error) {
			about = ""
		}
		fmt.Fprint(p.messages, s.failure(about+r.Error))
	}
}

const statusOK = "ok"

func fail(r *core.Result, format string, args ...any) {
	r.Status, r.Error = "error", fmt.Sprintf(format, args...)
}

func printJSON(p *page, o outcome) {
	encoder := json.NewEncoder(p)
	encoder.SetEscapeHTML(false) // FPCore and code are full of < and &.
	var value any = o.result
	if o.explanation != nil {
		value = o.explanation
	}
	if err := encoder.Encode(value); err != nil {
		*o.result = core.Result{Version: o.result.Version, Name: o.result.Name, Target: o.result.Target}
		fail(o.result, "the result has no JSON form: %v", err)
		printJSON(p, outcome{result: o.result})
	}
}
