package policy

import (
	"cmp"
	"math"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// PreferSimple takes the program that an expert would merge, in two steps. The plainest
// program is the best for moderate arguments alone. The simplest may add to that what buys the
// extremes cheaply. Both have the least Burden, whose unit is the logarithm of the length:
// a gain of 0.1 buys a program that is a tenth longer.
//
// The weights were set on half of two sets of textbook formulas, and checked on the other halves.

// neverSimple also rules out what does not build everywhere, and what few could review.
const neverSimple = neverRecommended | dag.Foreign | dag.DoubleWord

// Misses counts the points at which a program is clearly wrong, each by its Severity.
type Misses struct {
	Extreme  float64 // Of UniformPoints bit-uniform ones, and the hard ones that are not moderate.
	Everyday float64 // Of EverydayPoints.
	Gross    float64 // Those of them with over GrossBits, each in full.
	Moderate float64 // Of the hard points at which no argument is extreme.
	Broken   float64 // The ordinary points with a finite result at which it gives NaN or an infinity, each in full.
}

// How misses are counted.
const (
	UniformPoints  = 1024
	EverydayPoints = 512
	// A hard point with an extreme argument is mostly at the very end of the format, where no cure is cheap. It counts in
	// full only if its arguments are alike in size, as with a change of units. No bit-uniform point is like that.
	ExtremeShare = 1.0 / 8
	// MissBits is the loss of a total miss, for an objective that CountsMisses.
	MissBits = 32
	// GrossBits is about what exp makes of one rounding, before it overflows. More is a failure of the program.
	GrossBits = 8
)

// Severity is 0 for a few roundings, over a half once a decimal digit and a half are lost, and 1 if all are.
func Severity(f ieee.Format, bits float64) float64 {
	const from, to, step = 3.25, 5.25, 0.6
	if Coarse(f) {
		return min(max(bits-oneUlp, 0)/max(LostBits(f)-oneUlp, 1), 1)
	}
	return step*min(max(bits-from, 0)/(to-from), 1) + (1-step)*min(max(bits-to, 0)/max(LostBits(f)-to, 1), 1)
}

// PlausibleMisses is how many misses a Plausible result counts as, where extreme arguments are alike in size.
const PlausibleMisses = 8

// Plausible reports whether a result has few digits right, but is of about the right size.
// It would be believed, which is worse than an overflow that shows.
func Plausible(f ieee.Format, bits float64) bool {
	return float64(f.Sig)/2 < bits && bits <= float64(f.Sig+1)
}

// AmplifiedShare is how much of an Amplified error counts.
const AmplifiedShare = 1.0 / 4

// Amplified reports whether an error at an ordinary point is what an exponential makes of a rounding or two.
// Only an exponential takes such a point so far from 1, and its condition number is the logarithm of its result.
func Amplified(truth, bits float64) bool {
	const leastExponent, roundings = 40, 2
	if bits > GrossBits+2*roundings || truth == 0 || truth-truth != 0 {
		return false
	}
	exponent := math.Abs(math.Logb(truth))
	return exponent > leastExponent && bits <= math.Log2(exponent)+roundings
}

// Felt is an error as a user feels it. A result with under a quarter of its digits is no better than NaN,
// so no branch is bought to turn the one into the other.
func Felt(f ieee.Format, bits float64) float64 {
	if bits >= float64(f.Sig)-AccurateBits(f) {
		return float64(f.Width())
	}
	return bits
}

// What errors add to the Burden.
const (
	// Each kind of miss weighs by the logarithm of one more than its count. So a cure
	// that leaves none is worth much more than one that leaves half, and it can be stated.
	extremeBurden, everydayBurden, grossBurden, moderateBurden = 0.3, 0.35, 0.5, 0.5
	brokenBurden                                               = 0.4
	// Where many misses have no cure, the logarithm would hide the others. So each weighs this too.
	eachModerateBurden = 0.003
	// Each bit of mean error weighs besides. Three bits on bit-uniform inputs buy twice the length.
	uniformBitBurden, everydayBitBurden = 0.21, 1.0
	// Past narrowBits, a program fails on an eighth of all bit patterns, and each bit weighs this much more.
	narrowBits, narrowBurden = 8, 0.4
	// Up to OneRounding, the everyday mean only picks between programs that are about as long.
	roundingBurden = 0.6
	// For the plainest program, the extremes only break ties.
	plainRange = 0.05
	// The misses at moderate arguments that the plainest does not have weigh so many times more.
	tradeBurden = 8

	// HarmBurden is what harm at an ordinary point weighs in the search: about the guard that it needs.
	HarmBurden = 0.7
	// simpleAllowance is by how much either mean error may exceed the input's.
	simpleAllowance = 0.3
)

// What length and time add.
const (
	// Any function has so many operations, and a constant is this share of one.
	baseOperations, literalShare = 2, 0.3
	// The logarithm alone would let a long program double as readily as a short one.
	operationBurden = 0.015
	// Branches weigh by their square, as a reader must follow each path. A select needs a helper.
	branchBurden, selectBurden = 0.12, 0.24
	// Twice the time is as bad as a quarter more length. More would bring polynomials in place of calls.
	timeBurden = 0.35

	// Range is cheap up to so many times the plainest program's operations, and so many more: hypot,
	// one scaling or one guard. Each further operation weighs dearBurden at first, and ever more.
	cheapGrowth, cheapOperations, dearBurden = 1.2, 6.5, 0.2
	// A change must gain this much on the input.
	changeBurden = 0.08
	// Where a function is written out, the Inaccuracy may exceed the least by this: a few misses, but no band of them.
	writtenOutSlack = 1
)

var traitBurdens = [...]struct {
	trait  dag.Trait
	burden float64
}{
	{dag.Long, 0.7},     // It must cure many failures.
	{dag.Unfenced, 0.3}, // About the test that it will get.
	{dag.Obscure, 0.25}, // More than its speed gains, but for a target that has nothing else.
	{dag.Hides, 8},      // A number for bad input is worse than an overflow that is stated.
}

// IsLong reports whether a program has grown past what a reader could match with its input.
func IsLong(program, input dag.Uses) bool {
	const times, plus = 3, 10
	return program.Operations > times*input.Operations+plus
}

// JointBranches is what the conditionals of a program with several results count as, given the most that one of them
// has. A reader follows one result at a time, so the others' add no paths, and count only enough to be worth sharing.
func JointBranches(all, most float64) float64 {
	const othersShare = 0.2
	return most + othersShare*max(all-most, 0)
}

func lengthBurden(u dag.Uses) float64 {
	operations := float64(u.Operations)
	burden := math.Log(baseOperations+operations+literalShare*float64(u.Literals)) + operationBurden*operations +
		branchBurden*u.Branches*u.Branches + selectBurden*float64(u.Selects)
	for _, t := range traitBurdens {
		if u.Has(t.trait) {
			burden += t.burden
		}
	}
	return burden
}

// dearness grows with the square of the excess, so that no gain in range buys a whole second program.
func (o Objective) dearness(u dag.Uses) float64 {
	const doubledAt = 0.5 // Of what is cheap.
	excess := max(float64(u.Operations)-o.cheap, 0)
	return dearBurden * excess * (1 + excess/(doubledAt*o.cheap))
}

func (m Misses) ordinaryBurden() float64 {
	return everydayBurden*math.Log1p(m.Everyday) + grossBurden*math.Log1p(m.Gross) +
		moderateBurden*math.Log1p(m.Moderate) + eachModerateBurden*m.Moderate + brokenBurden*math.Log1p(m.Broken)
}

func (m Misses) extremeBurden() float64 { return extremeBurden * math.Log1p(m.Extreme) }

func countingMisses(extremes float64) Objective {
	o := Objective{TimeWeight: timeBurden, Excludes: neverSimple, Recommends: true, CountsMisses: true, Range: extremes}
	o.cheap, o.owed = math.Inf(1), math.Inf(1)
	return o.Near(Misses{})
}

// Beside tells Simple of the plainest program, which sets what is cheap and which misses are owed to the formula.
func (o Objective) Beside(plainest *Figures) Objective {
	if o.Range == 1 {
		// The counts depend on which program was hunted, so half as many again and one are no sign of a trade.
		const slack = 1.5
		m := plainest.Misses
		m.Everyday, m.Moderate, m.Broken = slack*m.Everyday+1, slack*m.Moderate+1, slack*m.Broken
		o.cheap, o.owed = cheapGrowth*float64(plainest.Operations)+cheapOperations, m.ordinaryBurden()
	}
	return o
}

// Inaccuracy is the part of the Burden that errors make.
func (o Objective) Inaccuracy(p *Figures) float64 {
	ordinary := p.Misses.ordinaryBurden()
	return ordinary + tradeBurden*max(ordinary-o.owed, 0) +
		roundingBurden*p.Felt[1] + everydayBitBurden*max(p.Felt[1]-OneRounding, 0) +
		o.Range*(p.Misses.extremeBurden()+uniformBitBurden*p.Felt[0]+narrowBurden*max(p.Felt[0]-narrowBits, 0))
}

// Burden weighs a program's misses, length, branches and time. The overhead is the cost of any call.
func (o Objective) Burden(p *Figures, overhead float64) float64 {
	const uniformShare = 0.25 // Of the calls that are timed.
	return o.Inaccuracy(p) + o.Length(p.Uses) + timeBurden*math.Log(overhead+uniformShare*p.Cost[0]+(1-uniformShare)*p.Cost[1])
}

// Near returns the weights of points under which curing all of some misses gains what it does in
// the Burden. Covers and branches need such a sum over points. Other objectives are sums already.
func (o Objective) Near(m Misses) Objective {
	if !o.CountsMisses {
		return o
	}
	perBit := func(count float64) float64 { return math.Log1p(max(count, 1)) / max(count, 1) / MissBits }
	// A miss has about twice its MissBits of error on bit-uniform inputs, and half on everyday ones.
	o.Uniform = o.Range * (extremeBurden*perBit(m.Extreme)*UniformPoints + 2*uniformBitBurden + narrowBurden*min(m.Extreme/UniformPoints*MissBits/narrowBits, 1))
	o.Everyday = (everydayBurden+grossBurden*min(m.Gross, 1))*perBit(m.Everyday)*EverydayPoints + (roundingBurden+everydayBitBurden)/2
	o.Hard = (moderateBurden+brokenBurden*min(m.Broken, 1))*perBit(m.Moderate) + eachModerateBurden/MissBits
	return o
}

// burden is the Burden under an objective, which is a little less for the input.
func (c Choice) burden(o Objective) func(*Figures) float64 {
	return func(p *Figures) float64 {
		if p == c.Input {
			return o.Burden(p, c.Overhead) - changeBurden
		}
		return o.Burden(p, c.Overhead)
	}
}

// Simple is that objective, beside the plainest of the programs.
func (c Choice) Simple() Objective {
	if plainest := least(c.Programs, c.burden(Plain), c.mergeable); plainest != nil {
		return Simple.Beside(plainest)
	}
	return Simple
}

// readable reports whether p may be the simplest, if it does no harm.
func (c Choice) readable(p *Figures) bool {
	if c.Input == nil {
		return c.asGoodAsAny(p)
	}
	return p == c.Input || !p.Has(neverSimple) && c.within(p, simpleAllowance)
}

// asGoodAsAny is for a formula with a function that must be written out. Nobody reads that part, and its
// length would outweigh any failure. So it may use all that a library does, and accuracy comes first.
func (c Choice) asGoodAsAny(p *Figures) bool {
	portable := func(p *Figures) bool { return !p.Has(dag.Foreign | dag.DropsComparison) }
	return portable(p) && Simple.Inaccuracy(p) <= Simple.Inaccuracy(least(c.Programs, Simple.Inaccuracy, portable))+writtenOutSlack
}

// mergeable lets a program fail at extreme arguments where the input does not. Its reliable sizes say so.
func (c Choice) mergeable(p *Figures) bool { return c.readable(p) && !p.Regresses }

func (c Choice) simplest() *Figures {
	return cmp.Or(least(c.Programs, c.burden(c.Simple()), c.mergeable), c.Leader())
}

func (c Choice) repairableSimple() *Figures {
	burden := c.burden(c.Simple())
	if p := least(c.Programs, burden, c.readable); p != nil && p.Regresses && burden(p) < burden(c.simplest())-HarmBurden {
		return p
	}
	return nil
}
