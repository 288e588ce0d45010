package policy

import (
	"cmp"
	"math"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// PreferSimple takes the program that an expert would merge: the one with the least Burden.
// Its unit is the logarithm of the length, so 0.1 buys a program that is a tenth longer.

// neverSimple also rules out what does not build everywhere, and what few could review.
const neverSimple = neverRecommended | dag.Foreign | dag.DoubleWord

// Misses counts the points at which a program is clearly wrong, each by its Severity.
type Misses struct {
	Extreme  float64 // Of UniformPoints bit-uniform ones, and ExtremeShare of the other hard ones.
	Everyday float64 // Of EverydayPoints.
	Gross    float64 // Those of them with over GrossBits, each in full.
	Moderate float64 // Of the hard points at which no argument is extreme.
}

// How misses are counted.
const (
	UniformPoints, EverydayPoints = 1024, 512
	// A hard point with an extreme argument is mostly at the very end of the format, where no cure is cheap.
	ExtremeShare = 1.0 / 8
	// MissBits is the loss of a total miss, for an objective that CountsMisses.
	MissBits = 32
	// GrossBits is an error that no conditioning of a usual function explains.
	GrossBits = 8
)

// Severity is 0 for a few roundings, over a half once a whole digit more is lost, and 1 if all are.
func Severity(f ieee.Format, bits float64) float64 {
	const from, to, step = 3.25, 5.25, 0.6
	return step*min(max(bits-from, 0)/(to-from), 1) + (1-step)*min(max(bits-to, 0)/max(LostBits(f)-to, 1), 1)
}

// Felt is an error as a user feels it. A result with under a quarter of its digits is no better than NaN,
// so no branch is bought to turn the one into the other.
func Felt(f ieee.Format, bits float64) float64 {
	if bits >= float64(f.Sig)-AccurateBits(f) {
		return float64(f.Width())
	}
	return bits
}

// The weights of the Burden.
var (
	// Each kind of miss weighs by the logarithm of its count. So a cure that leaves
	// none is worth much more than one that leaves half, and it can be stated.
	extremeBurden, everydayBurden, moderateBurden = tune("X", 0.3), tune("E", 0.35), tune("O", 0.5)
	fewMisses                                     = tune("F", 1)

	// For each bit of mean error.
	uniformBitBurden, everydayBitBurden = tune("UB", 0.18), tune("EB", 1.5)
	timeBurden                          = tune("T", 0.35)

	// A conditional weighs this besides its operations,
	branchBurden    = tune("B", 0.12)
	operationBurden = tune("OP", 0.015)
	// a constant as this share of an operation, and any function as so many.
	literalShare, baseOperations = tune("L", 0.3), tune("BASE", 2)

	cheapGrowth, cheapOperations, dearBurden, plainRange = tune("CG", 1.2), tune("CO", 6), tune("D", 0.2), tune("PR", 0.05)
	tradeBurden                                          = tune("TR", 4)
	grossBurden                                          = tune("G", 0.5)
	// A change must gain this much on the input.
	changeBurden = 0.03
	// In the search, harm at an ordinary point weighs about as much as the guard that it needs.
	HarmBurden = 0.7
	// simpleAllowance is by how much either mean error may exceed the input's.
	simpleAllowance = 0.3
)

var traitBurdens = [...]struct {
	trait  dag.Trait
	burden float64
}{
	{dag.Long, 1.5},     // It must cure far more.
	{dag.Unfenced, 0.3}, // About the test that it will get.
	{dag.Hides, 3},      // A number for bad input is as bad as a rare failure on good input.
}

// IsLong reports whether a program has grown past what a reader could match with its input.
func IsLong(program, input dag.Uses) bool {
	const times, plus = 3, 10
	return program.Operations > times*input.Operations+plus
}

func lengthBurden(u dag.Uses) float64 {
	burden := math.Log(baseOperations+float64(u.Operations)+literalShare*float64(u.Literals)) + operationBurden*float64(u.Operations) + branchBurden*(u.Branches*u.Branches+2*float64(u.Selects))
	for _, t := range traitBurdens {
		if u.Has(t.trait) {
			burden += t.burden
		}
	}
	return burden
}

func missBurden(weight, count float64) float64 { return weight * math.Log1p(count/fewMisses) }

func simple(extremes float64) Objective {
	o := Objective{TimeWeight: timeBurden, Excludes: neverSimple, Recommends: true, CountsMisses: true, Range: extremes, Cheap: math.Inf(1), Owed: math.Inf(1)}
	return o.Near(Misses{})
}

// Beside returns an objective for which range is dear once it makes a program much longer than the leader of Plain.
// That leaves room for hypot, one scaling or one guard.
func (o Objective) Beside(plain *Figures) Objective {
	if o.Range == 1 {
		// The counts depend on which program was hunted, so half as many again and one are no sign of a trade.
		m := Misses{Everyday: 1.5*plain.Misses.Everyday + 1, Gross: plain.Misses.Gross, Moderate: 1.5*plain.Misses.Moderate + 1}
		o.Cheap, o.Owed = cheapGrowth*float64(plain.Operations)+cheapOperations, m.ordinaryBurden()
	}
	return o
}

// dearness grows with the square of the excess, so no gain in range buys a second program.
func (o Objective) dearness(u dag.Uses) float64 {
	excess := max(float64(u.Operations)-o.Cheap, 0)
	return dearBurden * excess * (1 + excess/(o.Cheap/3))
}

func (m Misses) ordinaryBurden() float64 {
	return missBurden(everydayBurden, m.Everyday) + missBurden(grossBurden, m.Gross) + missBurden(moderateBurden, m.Moderate)
}

// Inaccuracy is the part of the Burden that errors make.
func (o Objective) Inaccuracy(p *Figures) float64 {
	ordinary := p.Misses.ordinaryBurden()
	return ordinary + tradeBurden*max(ordinary-o.Owed, 0) + everydayBitBurden*p.Felt[1] +
		o.Range*(missBurden(extremeBurden, p.Misses.Extreme)+uniformBitBurden*p.Felt[0])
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
	perBit := func(weight, count float64) float64 {
		count = max(count, 1)
		return missBurden(weight, count) / count / MissBits
	}
	o.Uniform = o.Range * (perBit(extremeBurden, m.Extreme)*UniformPoints + 2*uniformBitBurden)
	o.Everyday = perBit(everydayBurden+grossBurden*min(m.Gross, 1), m.Everyday)*EverydayPoints + everydayBitBurden/2
	o.Hard = perBit(moderateBurden, m.Moderate)
	return o
}

// Allowance is by how much the search lets either mean error exceed the input's.
// That is half of what the choice allows, since the test points will differ from its own.
func (o Objective) Allowance() float64 {
	if o.CountsMisses {
		return simpleAllowance / 2
	}
	return allowance / 2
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
	if plainest := least(c.Programs, c.burden(Plain), c.harmless); plainest != nil {
		return Simple.Beside(plainest)
	}
	return Simple
}

func (c Choice) harmless(p *Figures) bool { return c.plain(p) && !p.Regresses }

// plain reports whether p may be the simplest, if it does no harm.
func (c Choice) plain(p *Figures) bool {
	return p == c.Input || !p.Has(neverSimple) && (c.Input == nil || c.within(p, simpleAllowance))
}

// simplest lets a program fail at extreme arguments where the input does not. Its reliable sizes say so.
func (c Choice) simplest() *Figures {
	return cmp.Or(least(c.Programs, c.burden(c.Simple()), c.harmless), c.Leader())
}

func (c Choice) repairableSimple() *Figures {
	burden := c.burden(c.Simple())
	if p := least(c.Programs, burden, c.plain); p != nil && p.Regresses && burden(p) < burden(c.simplest())-HarmBurden {
		return p
	}
	return nil
}
