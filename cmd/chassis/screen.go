package main

import (
	"io"
	"os"

	"github.com/mattn/go-isatty"
	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
)

func isTerminal(file *os.File) bool {
	return isatty.IsTerminal(file.Fd()) && os.Getenv("TERM") != "dumb"
}

// screen is standard output and standard error, with a progress bar below them
// if there are several formulas and someone is watching.
type screen struct {
	out, messages io.Writer
	progress      *mpb.Progress
	bar           *mpb.Bar
}

func newScreen(formulas int) *screen {
	s := &screen{out: os.Stdout, messages: os.Stderr}
	// A pager or a filter at the end of a pipe writes to the terminal too, over the bar.
	if formulas < 2 || !isTerminal(os.Stderr) || isPipe(os.Stdout) {
		return s
	}
	s.progress = mpb.New(mpb.WithOutput(os.Stderr), mpb.WithWidth(40))
	s.bar = s.progress.AddBar(int64(formulas),
		mpb.BarRemoveOnComplete(),
		mpb.PrependDecorators(decor.CountersNoUnit("%d/%d")),
		mpb.AppendDecorators(decor.AverageETA(decor.ET_STYLE_GO), decor.Name(" left")))
	s.messages = s.progress
	if isTerminal(os.Stdout) {
		s.out = s.progress
	}
	return s
}

func isPipe(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeNamedPipe != 0
}

func (s *screen) advance() {
	if s.bar != nil {
		s.bar.Increment()
	}
}

func (s *screen) close() {
	if s.bar != nil {
		s.bar.Abort(true)
		s.progress.Wait()
	}
}
