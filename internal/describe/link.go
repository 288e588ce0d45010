package describe

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/target"
)

var symbolName = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`)

// link reads what evaluates an operator. Its target's block is outer.
func (in instance) link(op *target.Operator, outer body, hasCost bool) {
	if in.get("link") == nil {
		for _, name := range []string{"library", "init", "lanes"} {
			if e := in.get(name); e != nil {
				in.fail(e.Range(), "%s needs a link, which names the symbol", strings.Replace(name, "library", "a library", 1))
			}
		}
		if op.Link == nil && op.Wide() {
			in.fail(in.header, "an operator in binary80 needs a link")
		}
		return
	}
	op.Link = in.readLink(outer)
	in.lanes(op, outer)
	op.ConstantFlags, op.Folds, op.Shortcuts = nil, false, nil // These and an inherited cost were for other code.
	if op.Timing = (target.Timing{}); !hasCost {
		op.Cost, op.CostUnknown = 1, true
	}
}

// readLink reads a block's link. It comes from the block's own library or worker, or else from that of outer.
func (in instance) readLink(outer body) *target.Link {
	e := in.get("link")
	link := &target.Link{
		Name:   in.text(e, in.scope()),
		Plugin: in.source.Plugin, Part: in.source.Part, Target: outer.label,
		Span: in.span(e.Range()),
	}
	from := outer
	if in.get("library") != nil || in.get("worker") != nil {
		from = in.body
	}
	init := cmp.Or(in.get("init"), from.get("init"))
	if library := from.get("library"); library != nil {
		link.Library = in.source.library(in.text(library, in.source.scope()))
		link.LibrarySpan, link.Init = in.span(library.Range()), in.symbols(init)
	} else if init != nil {
		in.fail(init.Range(), "init needs a library, whose symbols it names")
	} else if worker := from.get("worker"); worker != nil {
		link.Worker, link.LibrarySpan = in.texts(worker, in.source.scope()), in.span(worker.Range())
		if len(link.Worker) == 0 {
			in.fail(worker.Range(), "a worker needs a command")
		} else if strings.Contains(link.Worker[0], "/") {
			link.Worker[0] = in.source.library(link.Worker[0])
		}
	}
	if link.Name == "" {
		in.fail(e.Range(), "a link cannot be empty")
	} else if link.Library == "" && link.Worker == nil && in.source.Plugin == "" {
		in.hint(e.Range(), `add library = "libNAME.so" or a worker to the target`, "this link has no library to come from")
	}
	return link
}

// symbols reads names that emitted code will call.
func (b body) symbols(e hcl.Expression) (names []string) {
	for _, item := range b.list(e) {
		name := b.text(item, nil)
		if names = append(names, name); !symbolName.MatchString(name) {
			b.hint(item.Range(), "name a function without arguments, and leave out its brackets", "%q is not a symbol", name)
		}
	}
	return names
}

// lanes reads the size of a link's vectors. The target's applies only to the target's library.
func (in instance) lanes(op *target.Operator, outer body) {
	if in.get("lanes") == nil && in.get("library") == nil {
		in.body = outer
	}
	e := in.forFormat("lanes", op)
	if e == nil {
		return
	}
	count := in.amount(e, "a number of lanes")
	doubles := slices.ContainsFunc(op.Formats(), func(f ieee.Format) bool { return !ieee.Binary32.Contains(f) })
	switch {
	case op.Link.Library == "":
		in.hint(e.Range(), "a worker or a Go plugin gets whole columns", "lanes needs a library")
	case !slices.Contains([]float64{1, 2, 4, 8, 16}, count) || doubles && count > 8:
		in.fail(e.Range(), "a vector has 2, 4 or 8 doubles, or up to 16 floats, not %g", count)
	case count > 1:
		op.Link.Lanes = int(count)
	}
}

// library prefers a file beside the description. A bare name that is not there
// is left to the system's loader.
func (s *Source) library(name string) string {
	if name == "" || filepath.IsAbs(name) {
		return name
	}
	beside := filepath.Join(s.Folder, name)
	if _, err := os.Stat(beside); err == nil || strings.Contains(name, "/") {
		return beside
	}
	return name
}
