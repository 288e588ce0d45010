package series

// The limits on work. A unit is about one product of two terms.
const (
	maxTerms       = 64   // Of one polynomial.
	expansionWork  = 4000 // To find the terms of one series.
	writingWork    = 4000 // To write one result.
	simplifierWork = 3000 // To find one form for Simplify.
	stabilizerWork = 3000 // To find the stable forms of one sum.
	tidyingWork    = 500  // To look for one cheaper spelling of a coefficient.
)

// setback is why a computation was abandoned. It travels by panic, since it can
// arise in any arithmetic operation, and never leaves the package.
type setback int

const (
	// intractable means that a result is undefined or too large. Trying again is futile.
	intractable setback = iota + 1
	// exhausted means that this call's work is spent. A later call may get further.
	exhausted
)

// budget is the work that remains.
type budget struct{ work int }

func (b *budget) spend(work int) {
	if b.work -= work; b.work < 0 {
		panic(exhausted)
	}
}

// within runs f on a budget of its own, and reports whether it finished.
func (b *budget) within(work int, f func()) bool {
	defer func(outer int) { b.work = outer }(b.work)
	b.work = work
	return catch(f) == 0
}

// tractable runs f on the current budget, and reports whether it finished.
func tractable(f func()) bool {
	s := catch(f)
	if s == exhausted {
		panic(s)
	}
	return s == 0
}

func catch(f func()) (s setback) {
	defer func() {
		if r := recover(); r != nil {
			var ours bool
			if s, ours = r.(setback); !ours {
				panic(r)
			}
		}
	}()
	f()
	return 0
}
