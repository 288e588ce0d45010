package core

import (
	"context"

	"github.com/chassis-fp/chassis/core/internal/host"
	"github.com/chassis-fp/chassis/core/internal/host/check"
)

// TargetCheck says how well a target keeps to its description.
type TargetCheck struct {
	Target    string
	Operators []OperatorCheck

	// Faults fail the check, and Notes do not. These are about the target as a
	// whole, such as code that does not build.
	Faults, Notes []string
}

// OperatorCheck says how well an operator keeps to its meaning.
type OperatorCheck struct {
	Operator string // Its name and formats.

	// The largest errors found, on everyday points and on all. They are 0 if
	// every result was correctly rounded, and infinite for a stray NaN.
	// They are NaN if nothing could be measured.
	EverydayUlps, WorstUlps float64

	Faults, Notes []string
}

// Check tests the target that the options name, or else every target of their
// Plugin. It measures each operator against its meaning, tries special values,
// evaluates twice, and runs the emitted code. It also compiles the meanings of the
// target's own operators, and notes where the search does not choose those.
func Check(ctx context.Context, o TargetOptions) ([]TargetCheck, error) {
	first, offers, err := checkTarget(ctx, o)
	if err != nil {
		return nil, err
	}
	checks := []TargetCheck{first}
	if o.Name != "" || o.Plugin == "" {
		return checks, nil
	}
	for _, o.Name = range offers[1:] {
		next, _, err := checkTarget(ctx, o)
		if err != nil {
			return checks, err
		}
		checks = append(checks, next)
	}
	return checks, nil
}

func checkTarget(ctx context.Context, o TargetOptions) (c TargetCheck, offers []string, err error) {
	session, err := host.Open(ctx, host.Options{Name: o.Name, Plugin: o.Plugin, Without: o.Without})
	if err != nil {
		return c, nil, err
	}
	defer session.Close()
	operators, whole, err := check.Target(ctx, session)
	c = TargetCheck{Target: session.Target().Name, Faults: whole.Faults, Notes: whole.Notes}
	for _, f := range operators {
		c.Operators = append(c.Operators, OperatorCheck{f.Subject, f.Everyday, f.Worst, f.Faults, f.Notes})
	}
	if err == nil {
		err = noteUnchosen(ctx, o, session.Target(), &c)
	}
	return c, session.Offers(), err
}
