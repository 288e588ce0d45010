package emit

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/chassis-fp/chassis/internal/program"
	"github.com/chassis-fp/chassis/internal/target"
)

// maxName is the length at which a name is cut.
const maxName = 48

var wordStart = regexp.MustCompile(`_[a-z]`)

// Symbol returns a name for a function, made from any text. It clashes with
// nothing that the language or the target defines.
func Symbol(t *target.Target, name string) string {
	d := dialectOf(t)
	symbol := identifier(name, "f")
	if symbol != name { // A title, and not a name that the user chose for the code.
		if symbol = strings.ToLower(symbol); d.CamelCase {
			symbol = wordStart.ReplaceAllStringFunc(symbol, func(start string) string { return strings.ToUpper(start[1:]) })
		}
	}
	return firstFree(symbol, "f", func(s string) bool { return d.reserved.has(s) || d.globals.has(s) })
}

func isIdentifierRune(r rune) bool {
	return r == '_' || r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r))
}

// greek names the letters from α on.
var greek = strings.Fields(`alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu
	nu xi omicron pi rho sigma sigma tau upsilon phi chi psi omega`)

// identifier spells text in ASCII letters, digits and single underscores, with
// a letter first: every language takes that. stem stands in where no letter does.
func identifier(text, stem string) string {
	var b strings.Builder
	for _, r := range norm.NFKD.String(text) {
		switch lower := unicode.ToLower(r); {
		case isIdentifierRune(r):
			b.WriteRune(r)
		case 'α' <= r && r <= 'ω':
			b.WriteString(greek[r-'α'])
		case 'α' <= lower && lower <= 'ω':
			b.WriteString(strings.ToUpper(greek[lower-'α'][:1]) + greek[lower-'α'][1:])
		case unicode.IsLetter(r):
			fmt.Fprintf(&b, "u%04x", r)
		case !unicode.IsMark(r):
			b.WriteByte('_')
		}
	}
	name := strings.Join(strings.FieldsFunc(b.String(), func(r rune) bool { return r == '_' }), "_")
	name = strings.TrimSuffix(name[:min(len(name), maxName)], "_")
	if name == "" || unicode.IsDigit(rune(name[0])) {
		name = strings.TrimSuffix(stem+"_"+name, "_")
	}
	return name
}

// firstFree returns name, or else the first variant of it that is not taken.
func firstFree(name, stem string, taken func(string) bool) string {
	if !taken(name) {
		return name
	}
	// A prefix gets out of a reserved family such as M_*, and a suffix out of *_t.
	candidate := stem + "_" + name
	// The bound ends the search in a description that reserves everything.
	for i := 2; taken(candidate) && i < 1<<16; i++ {
		candidate = stem + "_" + name + "_" + strconv.Itoa(i)
	}
	return candidate
}

// nameSet is a set of names, some of them given by a pattern.
type nameSet struct {
	names       map[string]bool
	patterns    []*regexp.Regexp
	ignoresCase bool
}

func newNameSet(entries []string, ignoresCase bool) nameSet {
	set, mode := nameSet{names: map[string]bool{}, ignoresCase: ignoresCase}, ""
	if ignoresCase {
		mode = "i"
	}
	for _, field := range strings.Fields(strings.Join(entries, " ")) {
		if regexp.QuoteMeta(field) == field {
			set.add(field)
		} else if pattern, err := regexp.Compile("^(?" + mode + ":" + field + ")$"); err == nil {
			set.patterns = append(set.patterns, pattern)
		}
	}
	return set
}

func (s nameSet) key(name string) string {
	if s.ignoresCase {
		return strings.ToLower(name)
	}
	return name
}

func (s nameSet) add(name string) { s.names[s.key(name)] = true }

func (s nameSet) has(name string) bool {
	for _, pattern := range s.patterns {
		if pattern.MatchString(name) {
			return true
		}
	}
	return s.names[s.key(name)]
}

// namer hands out the names of one program.
type namer struct {
	reserved, given nameSet
	counts          map[string]int
}

func newNamer(d *dialect, symbol string) *namer {
	n := &namer{d.reserved, newNameSet(nil, d.IgnoresCase), map[string]int{}}
	n.given.add(symbol)
	for word := range words(d.fill("module", anyFormat, symbol)) { // Its name may be made from the symbol.
		n.given.add(word)
	}
	return n
}

func (n *namer) taken(name string) bool { return n.given.has(name) || n.reserved.has(name) }

// arguments names a program's arguments. One whose name is legal keeps it.
func (n *namer) arguments(args []program.Arg) []string {
	names := make([]string, len(args))
	for i, arg := range args {
		if identifier(arg.Name, "x") == arg.Name && !n.taken(arg.Name) {
			names[i] = arg.Name
			n.given.add(arg.Name)
		}
	}
	for i, arg := range args {
		if names[i] == "" {
			names[i] = n.own(arg.Name, "x")
		}
	}
	return names
}

// own returns a free name that is as like a user's as can be.
func (n *namer) own(text, stem string) string {
	name := identifier(text, stem)
	if n.taken(name) && !n.taken(name+"_") {
		name += "_"
	}
	name = firstFree(name, stem, n.taken)
	n.given.add(name)
	return name
}

// fresh returns the next free name of the form stem1, stem2 and so on.
func (n *namer) fresh(stem string) string {
	for {
		n.counts[stem]++
		if name := stem + strconv.Itoa(n.counts[stem]); !n.given.has(name) {
			name = firstFree(name, "x", n.taken)
			n.given.add(name)
			return name
		}
	}
}
