package host

import (
	"context"
	"slices"
	"sync"

	"github.com/chassis-fp/chassis/internal/expr"
	"github.com/chassis-fp/chassis/internal/target"
)

// Offering lists the installed targets that have a function, for a message. The first call starts every plugin, but no back end.
func Offering(op expr.Op) (names []string) {
	for _, t := range installedTargets() {
		if slices.ContainsFunc(t.Operators, func(o *target.Operator) bool { return o.Name == op.String() && o.Meaning.Op == op }) {
			names = append(names, t.Name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// installedTargets leaves out those that are broken. All formulas share it, so no one's context may cut it short.
var installedTargets = sync.OnceValue(func() (all []*target.Target) {
	c, err := newCatalog()
	if err != nil {
		return nil
	}
	defer c.close()
	for _, path := range installed() {
		bundle, err := c.bundle(context.Background(), path)
		if err != nil {
			continue
		}
		for _, offer := range bundle.Offers {
			if t, err := c.resolve(context.Background(), bundle, offer.Name); err == nil {
				all = append(all, t)
			}
		}
	}
	return all
})
