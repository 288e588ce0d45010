package protocol

import (
	"slices"

	"github.com/chassis-fp/chassis/internal/target"
)

// AmendLanguage adds to a target what its back end knows only at run time.
func (r *LinkReply) AmendLanguage(t *target.Target) {
	language := *t.Language
	language.Flags = slices.Concat(r.Flags, language.Flags) // A linker takes the first library that has a symbol.
	if language.Driver != nil {
		driver := *language.Driver
		if language.Driver = &driver; len(r.Driver) > 0 {
			driver.Run = r.Driver
		}
		if r.Compiler != "" && len(driver.Build) > 0 {
			driver.Build = append([]string{r.Compiler}, driver.Build[1:]...)
		}
	}
	t.Language = &language
}
