package protocol

import (
	"slices"

	"github.com/chassis-fp/chassis/internal/target"
)

// AmendLanguage adds to a target what its back end knows only at run time.
func (r *LinkReply) AmendLanguage(t *target.Target) {
	language := *t.Language
	language.Flags = slices.Concat(r.Flags, language.Flags) // A linker takes the first library that has a symbol.
	if language.Driver != nil && len(r.Driver) > 0 {
		driver := *language.Driver
		driver.Run, language.Driver = r.Driver, &driver
	}
	t.Language = &language
}
