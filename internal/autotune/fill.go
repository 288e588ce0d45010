package autotune

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/chassis-fp/chassis/internal/atomicfile"
	"github.com/chassis-fp/chassis/internal/describe"
	"github.com/chassis-fp/chassis/internal/protocol"
	"github.com/chassis-fp/chassis/internal/target"
)

const (
	fillPatience = 400 * time.Millisecond

	// references is how many operators of known cost are measured beside the
	// unknown ones, to put these in the description's unit.
	references = 5
)

// Fill gives a cost to each operator of t that has none, and keeps the figures in the user's
// cache for as long as t and its files stay the same. An operator that cannot be measured is
// left as it is, among the Gaps, and is tried again the next time. The only error is that of ctx.
func Fill(ctx context.Context, t *target.Target, b Backend, files []string) (Gaps, error) {
	if len(unknown(t)) == 0 {
		return nil, nil
	}
	path := cachePath(t, files)
	found, err := describe.ReadCosts(path, t.Name)
	if err != nil {
		found = newCosts(t)
	}
	found.Apply(t)
	cached := len(found.Operators)

	m := newMeter(t, b)
	for _, method := range []func(context.Context) map[string]float64{m.fillThroughDriver, m.fillThroughLinks} {
		maps.Copy(found.Operators, method(ctx))
		found.Apply(t)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if len(found.Operators) > cached && path != "" && os.MkdirAll(filepath.Dir(path), 0o755) == nil {
		_ = atomicfile.Write(path, found.HCL()) // Without a cache, the next run measures again.
	}
	gaps := Gaps{}
	for _, i := range unknown(t) {
		key := t.Operators[i].Key()
		gaps[key] = m.gaps[key]
	}
	return gaps, nil
}

func unknown(t *target.Target) (operators []int) {
	for i, op := range t.Operators {
		if op.CostUnknown {
			operators = append(operators, i)
		}
	}
	return operators
}

// wanted lists the operators without a cost that can be timed.
func (m *meter) wanted(ctx context.Context) []int {
	return slices.DeleteFunc(unknown(m.Target), func(i int) bool { return !m.survey(ctx, i) })
}

func (m *meter) fillThroughDriver(ctx context.Context) map[string]float64 {
	return m.inOwnUnit(ctx, m.wanted(ctx), func(*target.Operator) bool { return true }, func(operators []int) (*describe.Costs, error) {
		return m.throughDriver(ctx, operators, false, fillPatience)
	})
}

func (m *meter) fillThroughLinks(ctx context.Context) map[string]float64 {
	return m.inOwnUnit(ctx, m.linked(m.wanted(ctx)), func(op *target.Operator) bool { return op.Link != nil }, func(operators []int) (*describe.Costs, error) {
		return m.throughLinks(ctx, operators, fillPatience)
	})
}

// inOwnUnit measures the wanted operators beside some of known cost that the method can time,
// and returns their costs in the description's unit. Each that it leaves out gets a gap.
func (m *meter) inOwnUnit(ctx context.Context, wanted []int, can func(*target.Operator) bool, method func([]int) (*describe.Costs, error)) map[string]float64 {
	if len(wanted) == 0 {
		return nil
	}
	var known, beside []int
	for i, op := range m.Operators {
		if !op.CostUnknown && !op.Wide() && op.Cost > 0 {
			known = append(known, i)
		}
	}
	// The dearest operators are those whose timings are the surest.
	slices.SortStableFunc(known, func(i, j int) int { return cmp.Compare(m.Operators[j].Cost, m.Operators[i].Cost) })
	for _, i := range known {
		if len(beside) < references && can(m.Operators[i]) && m.survey(ctx, i) {
			beside = append(beside, i)
		}
	}
	costs, err := method(slices.Concat(wanted, beside))
	if err != nil {
		for _, i := range wanted {
			m.leaveOut(i, err)
		}
		return nil
	}

	var ratios []float64
	for _, i := range beside {
		if measured, ok := costs.Operators[m.Operators[i].Key()]; ok {
			ratios = append(ratios, m.Operators[i].Cost/measured)
		}
	}
	if len(known) == 0 {
		ratios = []float64{1} // The unit is ours to choose.
	}
	slices.Sort(ratios)
	scaled := map[string]float64{}
	for _, i := range wanted {
		key := m.Operators[i].Key()
		if cost, ok := costs.Operators[key]; ok && len(ratios) > 0 {
			scaled[key] = short(cost * ratios[len(ratios)/2])
		} else if ok {
			m.leaveOut(i, errNoUnit)
		}
	}
	return scaled
}

// cachePath names a file after all that the costs depend on. It is empty if the
// user has no cache.
func cachePath(t *target.Target, files []string) string {
	folder, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	hash := sha256.New()
	host, _ := os.Hostname() // Machines can share a home folder.
	fmt.Fprintln(hash, host, t.Language.Flags, t.Language.Preamble, t.Language.Helpers, t.Language.Driver)
	for _, op := range t.Operators {
		fmt.Fprintln(hash, op.Key(), op.Emit, op.Cost, op.CostUnknown)
		if op.Link != nil {
			link, _ := proto.Marshal(protocol.FromOperator(op)) // If that fails, so has the linking.
			hash.Write(link)
		}
	}
	for _, file := range files {
		if info, err := os.Stat(file); err == nil {
			fmt.Fprintln(hash, file, info.Size(), info.ModTime().UnixNano())
		}
	}
	return filepath.Join(folder, "chassis", "costs", fmt.Sprintf("%s-%x.hcl", t.Name, hash.Sum(nil)[:8]))
}
