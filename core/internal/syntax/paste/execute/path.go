package execute

import (
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core/internal/syntax/fpcore"
	"github.com/chassis-fp/chassis/core/internal/syntax/names"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/ast"
	"github.com/chassis-fp/chassis/core/internal/syntax/paste/lang"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/target"
)

// splitPath gives the families of a path's library and its last name. A bare name is known, and has those of the imports by *.
func (r *run) splitPath(path string) (families, name string, known bool) {
	dot := strings.LastIndexByte(path, '.')
	if dot >= 0 {
		families, known = r.language.Libraries[path[:dot]]
		return families, path[dot+1:], known
	}
	for s := r.scope; s != nil; s = s.parent {
		for _, star := range slices.Backward(s.stars) {
			families += " " + r.language.Libraries[star]
		}
	}
	return families, path, true
}

// leadsToLibrary reports whether a path is a library's, or the start of one.
func (r *run) leadsToLibrary(path string) bool {
	for known := range r.language.Libraries {
		if rest, ok := strings.CutPrefix(known, path); ok && (rest == "" || rest[0] == '.') {
			return true
		}
	}
	return false
}

// libraryMember is a path, or the type that it names.
func (r *run) libraryMember(n *ast.Node, path string) *value {
	if _, name, known := r.splitPath(path); known && r.language.Types[name].Class != lang.Unknown {
		return &value{kind: typeName, typ: r.scalar(n.Span, ast.Named(name)), path: name}
	}
	return &value{kind: library, path: path}
}

// resolve takes a path for a value: a constant, or else something from outside.
func (r *run) resolve(at diag.Span, v *value) *value {
	families, name, known := r.splitPath(v.path)
	var operands []*value
	if v.self != nil {
		families, known, operands = families+" type", true, []*value{v.self}
	}
	meaning, own := lang.Lookup(r.language.Constants, families, name, "")
	qualified := name != v.path
	if !own && (qualified || name != "E" || r.language.OpenClasses) { // A bare E is Euler's number only after Java's import.
		meaning = names.Constant(name)
	}
	switch {
	case families == "cmath":
		return r.complex(at)
	case known && meaning != "":
		if name == "E" && !qualified {
			r.warn(diag.Errorf(at, `"E" is read as Euler's number`))
		}
		return r.instantiate(at, diag.Quote(name), meaning, operands)
	case known && qualified:
		return r.refusef(at, nil, "unknown constant %s", diag.Quote(v.path))
	}
	if r.language.Implicit != nil && r.frame.function != nil {
		return r.outerCell(at, name, &ast.Type{}).value
	}
	return r.outerCell(at, name, nil).value
}

func (r *run) isFunction(name string) bool {
	families, _, _ := r.splitPath(name)
	_, own := lang.Lookup(r.language.Functions, families, name, "1")
	return own || fpcore.IsOperator(&target.Target{}, name)
}

// isConstant reports whether a path names one.
func (r *run) isConstant(path string) bool {
	families, name, known := r.splitPath(path)
	_, own := lang.Lookup(r.language.Constants, families, name, "")
	return known && (own || names.Constant(name) != "")
}
