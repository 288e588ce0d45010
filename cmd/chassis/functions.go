package main

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/chassis-fp/chassis/core"
	"github.com/chassis-fp/chassis/internal/diag"
)

// pick keeps the formulas that --function names, or all if it names none.
func pick(all []*core.Formula, wanted []string) ([]*core.Formula, error) {
	if len(wanted) == 0 {
		return all, nil
	}
	var known []string
	for _, f := range all {
		known = append(known, f.Names()...)
	}
	if unreadable := len(known) == 0 && all[0].Err() != nil; unreadable { // Its own error says more.
		return all[:1], nil
	}
	for _, name := range wanted {
		switch {
		case slices.Contains(known, name):
		case diag.DidYouMean(name, known) != "":
			return nil, usagef("there is no function %s%s", diag.Quote(name), diag.DidYouMean(name, known))
		default:
			return nil, usagef("there is no function %s; %s", diag.Quote(name), listNames(known))
		}
	}
	return slices.DeleteFunc(all, func(f *core.Formula) bool {
		return !slices.ContainsFunc(f.Names(), func(name string) bool { return slices.Contains(wanted, name) })
	}), nil
}

func listNames(names []string) string {
	const most = 12
	switch {
	case len(names) == 0:
		return "no formula has a name"
	case len(names) > most:
		names = append(names[:most:most], "...")
	}
	return "the names are " + diag.Printable(strings.Join(names, ", "))
}

// ownTargets says, for each language that a shipped target writes, how to get code in it. That of c is the default.
var ownTargets = map[string]string{
	"python": "Python, add --target python, numpy or scipy",
	"julia":  "Julia, add --target julia",

	"go":         "Go, add --target go",
	"rust":       "Rust, add --target rust",
	"javascript": "JavaScript, add --target javascript",
	"fortran":    "Fortran, add --target fortran",
}

// hintAtTarget tells someone who gave code and no target that the result need not be in C.
func hintAtTarget(formulas []*core.Formula) {
	for _, f := range formulas {
		if how := ownTargets[f.Language()]; how != "" && f.Err() == nil {
			fmt.Fprintf(os.Stderr, "hint: the target is c; for code in %s\n", how)
			return
		}
	}
}
