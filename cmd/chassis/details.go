package main

import "github.com/chassis-fp/chassis/core"

// addHeadings gives each program the comment that --format code puts above it.
func addHeadings(t *core.Target, r *core.Result) {
	add := func(p *core.Program) {
		if p.Heading = t.Comment(provenance(r, *p)); !t.JoinsAsText() {
			p.Heading += "\n" // Right above a package line, it would describe the package.
		}
	}
	for _, programs := range [][]core.Program{r.Frontier, r.Alts} {
		for i := range programs {
			add(&programs[i])
		}
	}
	if r.Input != nil {
		add(r.Input)
	}
}
