package describe

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/internal/ieee"
	"github.com/chassis-fp/chassis/internal/target"
)

// language applies a language block. It starts from the language that the
// block extends or has the name of: the inherited one, or else one defined at
// the top of a file.
func (r *resolver) language(b body, inherited *target.Language) *target.Language {
	if r.visiting[b.Body] {
		b.fail(b.header, "language %q extends itself", b.label)
		return &target.Language{}
	}
	r.visiting[b.Body] = true
	defer delete(r.visiting, b.Body)

	parent, extends := b.label, b.get("extends")
	if extends != nil {
		parent = b.text(extends, nil)
	}
	base := &target.Language{}
	if inherited != nil && (inherited.Name == parent || inherited.Name == b.label) {
		base = inherited
	} else if shared, ok := r.sharedLanguage(parent, b); ok {
		base = r.language(shared, nil)
	} else if extends != nil {
		b.fail(extends.Range(), "unknown language %q", parent)
	}
	return b.amend(base)
}

// sharedLanguage finds a top-level language block for the block user to build on.
func (r *resolver) sharedLanguage(name string, user body) (body, bool) {
	search := func(files []body) (body, bool) {
		for _, file := range files {
			for _, b := range file.blocks("language") {
				if b.label == name {
					return b, true
				}
			}
		}
		return body{}, false
	}
	b, ok := search(r.files(r.bundleOf[user.source]))
	if !ok {
		if bundle, err := r.find(""); err == nil {
			b, ok = search(r.files(bundle))
		}
	}
	return b, ok && b.Body != user.Body
}

// amend returns a copy of base with the block's changes.
func (b body) amend(base *target.Language) *target.Language {
	slots := slices.Sorted(maps.Keys(target.Slots))
	b.allow(slices.Concat([]string{"extends", "preamble", "flags", "reserved", "globals"}, ruleAttributes, slots), "format", "helper", "driver")

	names := b.source.scope()
	l := &target.Language{
		Name:      b.label,
		Bases:     append(slices.Clip(base.Bases), base.Name),
		Templates: b.templates(base.Templates),
		Formats:   map[ieee.Format]map[string]target.Template{},
		Preamble:  slices.Concat(base.Preamble, b.texts(b.get("preamble"), names)),
		Flags:     slices.Concat(b.texts(b.get("flags"), names), base.Flags), // A library precedes those that it needs.
		Reserved:  slices.Concat(base.Reserved, b.patterns("reserved")),
		Globals:   slices.Concat(base.Globals, b.patterns("globals")),
		Helpers:   slices.Clone(base.Helpers),
		Rules:     b.rules(base.Rules),
		Constants: map[ieee.Format][]target.Constant{},
		Tidier:    b.tidier(base.Tidier),
		Driver:    base.Driver,
	}
	maps.Copy(l.Formats, base.Formats)
	maps.Copy(l.Constants, base.Constants)
	for _, block := range b.blocks("format") {
		block.allow(append([]string{"constants"}, slots...))
		f := block.namedFormat(block.label, block.header)
		l.Formats[f] = block.templates(l.Formats[f])
		if block.gives("constants") {
			l.Constants[f] = block.namedConstants(f)
		}
	}
	for _, block := range b.blocks("helper") {
		h := block.helper()
		if at := slices.IndexFunc(l.Helpers, func(old target.Helper) bool { return old.Name == h.Name }); at >= 0 {
			l.Helpers[at] = h
		} else {
			l.Helpers = append(l.Helpers, h)
		}
	}
	for _, block := range b.blocks("driver") {
		l.Driver = block.driver(l.Driver)
	}
	return l
}

func (b body) helper() target.Helper {
	b.allow([]string{"also", "code", "file", "flags", "cpu", "replaces"})
	h := target.Helper{
		Name: b.label, Also: b.texts(b.get("also"), nil), Replaces: b.text(b.get("replaces"), nil),
		Code: b.helperCode(), Flags: b.texts(b.get("flags"), b.source.scope()),
	}
	if e := b.get("cpu"); e != nil && !b.processorHas(e) {
		h.Flags = nil
	}
	return h
}

func (b body) helperCode() string {
	e := b.get("file")
	if e == nil {
		return b.text(b.get("code"), b.source.scope())
	}
	code, err := b.source.beside(b.text(e, nil))
	if b.get("code") != nil {
		b.fail(e.Range(), "a helper has code or a file, not both")
	} else if err != nil {
		b.fail(e.Range(), "%v", err)
	}
	return code
}

// writtenFor lists the slots that were written to go with another, and are not inherited without it.
var writtenFor = map[string][]string{
	"function": {"unfused_before", "unfused_inside", "inline", "results_function", "elements_function"},
	"param":    {"results_param", "elements_param"},
	"return":   {"results_store", "results_return"},
	"enter":    {"element"},
	"convert":  {"element"},
}

func (b body) templates(base map[string]target.Template) map[string]target.Template {
	templates := map[string]target.Template{}
	maps.Copy(templates, base)
	for slot, dependents := range writtenFor {
		if b.get(slot) != nil {
			for _, dependent := range dependents {
				templates[dependent] = ""
			}
		}
	}
	for _, slot := range slices.Sorted(maps.Keys(b.Attributes)) {
		if names, ok := target.Slots[slot]; ok {
			templates[slot] = target.Template(b.text(b.get(slot), holes(names)))
		}
	}
	return templates
}

func (b body) patterns(attribute string) (entries []string) {
	for _, item := range b.list(b.get(attribute)) {
		entry := b.text(item, nil)
		for _, pattern := range strings.Fields(entry) {
			if pattern == regexp.QuoteMeta(pattern) {
				continue
			}
			if _, err := regexp.Compile(pattern); err != nil {
				b.fail(item.Range(), "%v", err)
			}
		}
		entries = append(entries, entry)
	}
	return entries
}

func (b body) driver(base *target.Driver) *target.Driver {
	b.allow([]string{"file", "build", "run"})
	var d target.Driver
	if base != nil {
		d = *base
	}
	if e := b.get("file"); e != nil {
		d.File = b.text(e, nil)
	}
	if e := b.get("build"); e != nil {
		d.Build = b.texts(e, b.source.scope())
	}
	if e := b.get("run"); e != nil {
		d.Run = b.texts(e, b.source.scope())
	}
	if d.File == "" || len(d.Run) == 0 {
		b.fail(b.header, "a driver needs file and run")
	}
	return &d
}

// checkLanguage makes sure that t can write a function in each of its formats.
func (b body) checkLanguage(t *target.Target) {
	if t.Language == nil {
		b.hint(b.header, `extend another target, or add language "c" {}`, "target %q has no language", t.Name)
		return
	}
	for _, op := range t.Operators {
		if op.Link != nil && len(op.Link.Init) > 0 && t.Language.Templates["init"] == "" {
			b.hint(b.header, `say how a symbol is called once, such as init = "${name}()"`, "language %q has no %q template", t.Language.Name, "init")
		}
		for _, slot := range []string{"array_param", "array_load", "array_tail"} {
			if t.Language.Template("array", op.Result) != "" && t.Language.Template(slot, op.Result) == "" {
				b.fail(b.header, "language %q has an array template for %v, but no %q", t.Language.Name, op.Result, slot)
			}
		}
		for _, slot := range []string{"yield", "let_end"} {
			if t.Language.Template("let_if", op.Result) != "" && t.Language.Template(slot, op.Result) == "" {
				b.fail(b.header, `language %q has a "let_if" template, but no %q`, t.Language.Name, slot)
			}
		}
		for _, slot := range target.RequiredSlots {
			if t.Language.Template(slot, op.Result) == "" {
				b.fail(b.header, "language %q has no %q template for %v", t.Language.Name, slot, op.Result)
			}
		}
	}
}
