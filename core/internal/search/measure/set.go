package measure

import (
	"context"
	"encoding/binary"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/search/policy"
	"github.com/chassis-fp/chassis/core/internal/truth/hunt"
	"github.com/chassis-fp/chassis/core/internal/truth/sample"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// Kind says where a point came from.
type Kind uint8

// The kinds of points, in the order that a Set holds them.
const (
	Uniform  Kind = iota // Uniform over bit patterns.
	Everyday             // Of ordinary size.
	Hard                 // Picked because programs tend to fail there.
	Kinds
)

// Set is points of all kinds. Those appended later are Hard.
type Set struct {
	sample.Points
	uniform, everyday int
	scales            []scale // See classify.
	decades           [][2]float64
}

// Draw samples a Set with up to so many points of each kind.
func Draw(ctx context.Context, s *sample.Sampler, seed uint64, size [Kinds]int) (*Set, error) {
	uniform, err := s.Uniform(ctx, seed, size[Uniform])
	if err != nil {
		return nil, err
	}
	everyday, err := s.Everyday(ctx, seed, size[Everyday])
	if err != nil {
		return nil, err
	}
	set := &Set{uniform: uniform.Len(), everyday: everyday.Len()}
	if set.Points = uniform.Append(everyday); size[Hard] == 0 {
		return set, nil
	}
	beyond, err := s.Beyond(ctx, size[Hard]/beyondShare)
	if err != nil {
		return nil, err
	}
	special, err := hunt.Special(ctx, s, set.Points, seed, size[Hard])
	if err == nil {
		err = hunt.Solved(ctx, s, special)
	}
	if err != nil {
		return nil, err
	}
	moderate, err := hunt.Moderate(ctx, s, set.Plainest(), seed, size[Hard]*moderateShare/100)
	set.Points = set.Append(beyond).Append(special).Append(moderate)
	return set, err
}

// Plainest returns the everyday points, or else the uniform ones.
func (s *Set) Plainest() sample.Points {
	if s.everyday == 0 {
		return s.Range(s.Span(Uniform))
	}
	return s.Range(s.Span(Everyday))
}

// A scale tells how the arguments of a point lie.
type scale uint8

const (
	moderate scale = iota
	alike          // They would be moderate if all were scaled, and are clear of the format's ends.
	scattered
)

// classify gives each Hard point its scale, unless it has one.
func (s *Set) classify(f ieee.Format) {
	const clear = 0.9 // Of the format's exponents.
	if s.scales == nil {
		s.scales = make([]scale, s.uniform+s.everyday, s.Len())
	}
	for q := len(s.scales); q < s.Len(); q++ {
		least, most, count := math.MaxInt32, math.MinInt32, 0
		for _, col := range s.Cols {
			if col[q] != 0 {
				least, most, count = min(least, math.Ilogb(col[q])), max(most, math.Ilogb(col[q])), count+1
			}
		}
		switch {
		case IsModerate(s.Points, q, f):
			s.scales = append(s.scales, moderate)
		case count > 1 && most-least <= f.Sig/2 && float64(max(most, -least)) < clear*float64(f.MaxExp()):
			s.scales = append(s.scales, alike)
		default:
			s.scales = append(s.scales, scattered)
		}
	}
}

// Decades returns the least and the largest size among the arguments of point p and 1, as powers of ten. Zeros are left out.
func (s *Set) Decades(p int) [2]float64 {
	for q := len(s.decades); q <= p; q++ {
		least, most := 1.0, 1.0
		for _, col := range s.Cols {
			if size := math.Abs(col[q]); size != 0 {
				least, most = min(least, size), max(most, size)
			}
		}
		s.decades = append(s.decades, [2]float64{Decade(least), Decade(most)})
	}
	return s.decades[p]
}

// Decade is a logarithm that holds for subnormals too. Its rounding makes that of 0.001 or 1000 whole.
func Decade(size float64) float64 {
	if size == 1 {
		return 0
	}
	fraction, exponent := math.Frexp(size)
	return math.Round((math.Log10(fraction)+float64(exponent)*math.Log10(2))*1e9) / 1e9
}

// IsModerate reports whether no argument of point p is extreme in a format.
func IsModerate(of sample.Points, p int, f ieee.Format) bool {
	most := hunt.ModerateSize(f)
	return !slices.ContainsFunc(of.Cols, func(col []float64) bool {
		size := math.Abs(col[p])
		return size > most || size != 0 && size*most < 1
	})
}

// Draws that only the far tier decides may add one in beyondShare to the Hard points.
const beyondShare = 6

// Moderate points add this percentage to them.
const moderateShare = 80

// Ordinary returns fresh points of the kinds that people really have. They are many, so
// only those at which some program fails should join a Set.
func (s *Set) Ordinary(ctx context.Context, sampler *sample.Sampler, seed uint64, perArgument int) (sample.Points, error) {
	const mostArguments = 4 // Few failures need more to coincide.
	return hunt.Ordinary(ctx, sampler, s.Plainest(), seed, perArgument*min(len(s.Cols), mostArguments))
}

// Span returns where the points of a kind start and end.
func (s *Set) Span(k Kind) (start, end int) {
	ends := [...]int{0, s.uniform, s.uniform + s.everyday, s.Len()}
	return ends[k], ends[k+1]
}

// Kind returns the kind of point p.
func (s *Set) Kind(p int) Kind {
	switch {
	case p < s.uniform:
		return Uniform
	case p < s.uniform+s.everyday:
		return Everyday
	}
	return Hard
}

// With returns a Set that also has some points as Hard ones, but for those that it has as such already.
func (s *Set) With(points sample.Points) *Set {
	var text []byte
	key := func(of sample.Points, p int) string {
		text = text[:0]
		for _, col := range of.Cols {
			text = binary.NativeEndian.AppendUint64(text, math.Float64bits(col[p]))
		}
		return string(text)
	}
	known := make(map[string]bool, s.Len()-s.uniform-s.everyday+points.Len())
	for p, end := s.Span(Hard); p < end; p++ {
		known[key(s.Points, p)] = true
	}
	var fresh []int
	for p := range points.Len() {
		if k := key(points, p); !known[k] {
			known[k], fresh = true, append(fresh, p)
		}
	}
	return &Set{Points: s.Append(points.Select(fresh)), uniform: s.uniform, everyday: s.everyday, scales: slices.Clip(s.scales), decades: slices.Clip(s.decades)}
}

// Subset picks points, each with the kind given by its place in picks.
func (s *Set) Subset(picks [Kinds][]int) *Set {
	all := append(append(append([]int(nil), picks[Uniform]...), picks[Everyday]...), picks[Hard]...)
	return &Set{Points: s.Select(all), uniform: len(picks[Uniform]), everyday: len(picks[Everyday])}
}

// Loss is the error at a point, in units of 1/Bit bits, or else Harm, Broken or Signal.
type Loss uint16

const (
	// Bit is one bit of error.
	Bit = 32
	// Harm is the loss of an outcome that Harms.
	Harm Loss = policy.HarmBits * Bit
	// Broken is the loss of NaN or an infinity at an ordinary point with a finite result, if that is no Harm.
	Broken = Harm - 1
	// Signal is the loss of an exception at an overflow, unless the input gives an infinity there.
	// Only a plain mean counts it as an error. No other loss lies between 0 and a Bit.
	Signal Loss = 1
)

// Fails reports whether a result is neither accurate nor the signal of an overflow.
func Fails(f ieee.Format, got, want float64) bool {
	return f.ErrorBits(got, want) > policy.AccurateBits(f) && !sample.SignalsOverflow(got, want)
}

// losses is Losses for one result.
func losses(f ieee.Format, got []float64, at sample.Points, input, out []Loss) {
	want, out, accurate := at.Truth[:len(got)], out[:len(got)], Loss(policy.AccurateBits(f)*Bit)
	distances(f, got, want, out)
	for p, x := range got {
		// Most failures are no more than that: both numbers are finite, and the input fails too.
		if x-x == want[p]-want[p] && (input == nil || input[p] > accurate) || out[p] <= accurate {
			continue
		}
		if sample.SignalsOverflow(x, want[p]) && (input == nil || input[p] == Signal || input[p] > accurate) {
			out[p] = Signal
			continue
		}
		bits := float64(out[p]) / Bit
		if x-x != 0 && want[p]-want[p] == 0 && at.Ordinary[p] {
			out[p] = Broken
		}
		if input == nil || input[p] > accurate && want[p]-want[p] == 0 { // Where the input fails too, only a hidden overflow is harm.
			continue
		}
		outcome := policy.Outcome{Got: x, Want: want[p], Bits: bits, InputBits: float64(min(input[p], Loss(f.Width()*Bit))) / Bit, Ordinary: at.Ordinary[p]}
		if outcome.Harms(f) {
			out[p] = Harm
		}
	}
	StillBroken(f, input, out)
}

// StillBroken marks a result that has lost its digits where the input is Broken: a wrong number mends no NaN.
func StillBroken(f ieee.Format, input, out []Loss) {
	lost := Loss(policy.LostBits(f) * Bit)
	for p, loss := range input[:min(len(input), len(out))] {
		if loss == Broken && out[p] >= lost && out[p] != Harm {
			out[p] = Broken
		}
	}
}

// distances sets out to the plain loss of each value. Whether a value is right is hard
// to predict, so the loop for the commonest format has no jump.
func distances(f ieee.Format, got, want []float64, out []Loss) {
	farthest := uint64(math.MaxUint64) >> (64 - f.Width())
	if want, out = want[:len(got)], out[:len(got)]; f != ieee.Binary64 {
		for p, x := range got {
			if out[p] = lossOf(farthest); x == x {
				out[p] = lossOf(f.Ulps(x, want[p]))
			}
		}
		return
	}
	const sign, infinity = 1 << 63, 0x7ff << 52
	for p, x := range got {
		a, b := math.Float64bits(x), math.Float64bits(want[p])
		// Sizes add if the signs differ. Each mask is all ones or all zeros.
		opposite, nan := uint64(int64(a^b)>>63), uint64(int64(infinity-a&^sign)>>63)
		a, b = a&^sign, b&^sign
		gap := int64(a - b)
		out[p] = lossOf((a+b)&opposite | uint64((gap^gap>>63)-gap>>63)&^opposite | nan)
	}
}

// lossOf uses that the top bits of a float64 are its logarithm, to within a tenth.
func lossOf(ulps uint64) Loss {
	return Loss(math.Float64bits(float64(int64(ulps>>1))*2+float64(int64(ulps&1))+1)>>47 - 1023*Bit)
}
