package target

// Timing is what is known of an operator's time besides its Cost. With the zero
// value, its Cost simply adds to a program's.
type Timing struct {
	// Latency is the time from its operands to its result. If that is known, and
	// the Window too, the operator overlaps with others.
	Latency float64

	// Issue is set if it spends its Cost on a unit of its own, as a division does.
	// It then holds up other work only for this long. All such operators share that unit.
	Issue float64

	// Cases has its cost in each Case, or 0 where that is Cost. It is nil if all are.
	Cases *[Cases]float64
}

// HidingCall is the time of a call that a program's operations can hide behind.
// There is none where programs are inlined.
func (t *Target) HidingCall() float64 {
	if t.Conditionals == Vector {
		return 0
	}
	return t.CallCost
}
