// Package pass switches off, times, dumps and checks the passes and the sources
// of variants, as the variable CHASSIS_DEBUG asks. It is for Chassis's own
// developers, and no part of the interface.
package pass

import (
	"fmt"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/internal/diag"
)

// Variable is the name of the environment variable.
const Variable = "CHASSIS_DEBUG"

const usage = `it takes a list with commas, of:
  off=NAME   switches off an optional pass or a source of variants
  dump=NAME  prints the programs after a pass, or those that a source proposes
  time       prints the time of each pass and source
  check      checks the invariants after each pass
essential passes: %s
optional passes: %s
sources of variants: %s`

// Names are what the variable can name.
type Names struct{ Essential, Optional, Sources []string }

// Debug is what the variable asks for. The zero value asks for nothing.
type Debug struct {
	Off, Dump   []string
	Time, Check bool
}

// Parse reads the variable's value.
func Parse(text string, names Names) (d Debug, err error) {
	fail := func(format string, args ...any) (Debug, error) {
		help := fmt.Sprintf(usage, strings.Join(names.Essential, ", "), strings.Join(names.Optional, ", "), strings.Join(names.Sources, ", "))
		return Debug{}, fmt.Errorf("%s: %s\n%s", Variable, fmt.Sprintf(format, args...), help)
	}
	all := slices.Concat(names.Essential, names.Optional, names.Sources)
	for item := range strings.SplitSeq(text, ",") {
		item = strings.TrimSpace(item)
		switch key, name, _ := strings.Cut(item, "="); {
		case item == "":
		case item == "time":
			d.Time = true
		case item == "check":
			d.Check = true
		case item == "help":
			return fail("for debugging Chassis itself")
		case key != "off" && key != "dump":
			return fail("unknown setting %q", item)
		case !slices.Contains(all, name):
			return fail("no pass or source is called %q%s", name, diag.DidYouMean(name, all))
		case key == "dump":
			d.Dump = append(d.Dump, name)
		case slices.Contains(names.Essential, name):
			return fail("there is no result without the pass %q", name)
		default:
			d.Off = append(d.Off, name)
		}
	}
	return d, nil
}

// IsOff reports whether a pass or a source is switched off.
func (d Debug) IsOff(name string) bool { return slices.Contains(d.Off, name) }

// Dumps reports whether the programs of a pass or a source are wanted.
func (d Debug) Dumps(name string) bool { return slices.Contains(d.Dump, name) }
