package tune

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/chassis-fp/chassis/internal/atomicfile"
	"github.com/chassis-fp/chassis/internal/describe"
	"github.com/chassis-fp/chassis/internal/target"
)

const (
	fillPatience = 400 * time.Millisecond

	// references is how many operators of known cost are measured beside the
	// unknown ones, to put these in the description's unit.
	references = 5
)

// Fill gives a cost to each operator of t that has none, and keeps the figures
// in the user's cache for as long as t and its files stay the same. An operator
// that cannot be measured is left as it is, so the only error is that of ctx.
func Fill(ctx context.Context, t *target.Target, b Backend, files []string) error {
	var unknown, known []int
	for i, op := range t.Operators {
		if op.CostUnknown {
			unknown = append(unknown, i)
		} else if !op.Wide() && op.Cost > 0 {
			known = append(known, i)
		}
	}
	if len(unknown) == 0 {
		return nil
	}
	path := cachePath(t, files)
	if costs, err := describe.ReadCosts(path, t.Name); err == nil {
		costs.Apply(t)
		return nil
	}

	// The dearest operators are those whose timings are the surest.
	slices.SortStableFunc(known, func(i, j int) int { return cmp.Compare(t.Operators[j].Cost, t.Operators[i].Cost) })
	known = known[:min(len(known), references)]
	wanted := slices.Concat(unknown, known)
	costs, err := throughDriver(ctx, t, b, wanted, false, fillPatience)
	if err != nil && ctx.Err() == nil {
		costs, err = throughLinks(ctx, t, b, wanted, fillPatience)
	}
	if err != nil {
		return ctx.Err()
	}

	var ratios []float64
	for _, i := range known {
		op := t.Operators[i]
		if measured, ok := costs.Operators[op.Key()]; ok {
			ratios = append(ratios, op.Cost/measured)
			delete(costs.Operators, op.Key())
		}
	}
	if slices.Sort(ratios); len(ratios) > 0 {
		for key, cost := range costs.Operators {
			costs.Operators[key] = short(cost * ratios[len(ratios)/2])
		}
	}
	costs.Apply(t)
	if path != "" && os.MkdirAll(filepath.Dir(path), 0o755) == nil {
		_ = atomicfile.Write(path, costs.HCL()) // Without a cache, the next run measures again.
	}
	return nil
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
			fmt.Fprintln(hash, op.Link.Name, op.Link.Library)
		}
	}
	for _, file := range files {
		if info, err := os.Stat(file); err == nil {
			fmt.Fprintln(hash, file, info.Size(), info.ModTime().UnixNano())
		}
	}
	return filepath.Join(folder, "chassis", "costs", fmt.Sprintf("%s-%x.hcl", t.Name, hash.Sum(nil)[:8]))
}
