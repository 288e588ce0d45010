package core

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/chassis-fp/chassis/core/internal/ir/dag"
	"github.com/chassis-fp/chassis/core/internal/search/worst"
	"github.com/chassis-fp/chassis/core/internal/truth/exhaust"
	"github.com/chassis-fp/chassis/core/internal/truth/proof"
	"github.com/chassis-fp/chassis/internal/ieee"
)

// proofWork is the most for each measure of the recommended program. Most searches end long before.
var proofWork = [...]int64{proof.Abs: proof.Second * 3 / 2, proof.Rel: proof.Second, proof.Ulps: proof.Second / 2}

// The input and its alternatives get one part in writtenShare of that, and the rest of a frontier one in otherShare.
const writtenShare, otherShare = 4, 16

// A trial is what has been proved of one program so far.
type trial struct {
	prover    *proof.Prover
	underflow []float64 // An end of the ranges at which the result is too small for a relative bound.
	bounds    [len(proofWork)]*proof.Bound
	every     *exhaust.Proof // Nil unless every input was to be run.
	share     float64        // Of the budget, that was proved.
}

// proving is the state of a job that proves bounds.
type proving struct {
	trials map[dag.ID]*trial
	cut    int               // How often the work has run out before a budget was decided.
	owed   map[*Proof]dag.ID // The Proofs of the Programs that have been described.
}

func limitsOf(d ieee.Distance) [len(proofWork)]float64 {
	return [...]float64{proof.Abs: d.Abs, proof.Rel: d.Rel, proof.Ulps: d.Ulps}
}

func (j *job) proofProblem(id dag.ID) proof.Problem {
	spec, pre := j.holdout.Sampler.Meant()
	return proof.Problem{Graph: j.graph, Program: id, Format: j.core.Precision, Ranges: j.holdout.Sampler.Ranges(), Pre: pre, Spec: spec}
}

func (j *job) trialOf(id dag.ID) *trial {
	if j.proving.trials == nil {
		j.proving.trials = map[dag.ID]*trial{}
	}
	t := j.proving.trials[id]
	if t == nil {
		t = &trial{prover: proof.New(j.proofProblem(id)), share: math.Inf(1)}
		if j.options.Budget.MaxRel == 0 { // That limit has a floor by its own terms.
			t.underflow = t.prover.Underflow()
		}
		t.prover.Strict, j.proving.trials[id] = t.underflow != nil, t
	}
	return t
}

// analyse bounds a measure, unless that is done. It may give up once a limit other than 0 cannot be met, and works hardest for one.
func (t *trial) analyse(ctx context.Context, m proof.Measure, share int64, limit float64) *proof.Bound {
	if t.bounds[m] == nil {
		work := slices.Max(proofWork[:])
		if limit == 0 {
			work, limit = proofWork[m], math.Inf(1)
		}
		b := t.prover.Bound(ctx, m, work/share, limit)
		if b.Least > limit || ctx.Err() != nil {
			return &b
		}
		t.bounds[m] = &b
	}
	return t.bounds[m]
}

// runEvery runs a program at every input, if they are few enough and the target is real.
func (j *job) runEvery(ctx context.Context, id dag.ID, budget ieee.Distance) error {
	t, sampler := j.trialOf(id), j.holdout.Sampler
	if t.every != nil || !exhaust.Provable(sampler) || j.target.session.Emulated() {
		return nil
	}
	every, err := exhaust.Prove(ctx, sampler, j.graph.Program(id), j.target.session, budget, j.options.Progress)
	if j.options.Progress != nil {
		j.options.Progress(0, 0)
	}
	if err == nil {
		t.every = &every
	}
	return err
}

// exhausted reports whether running every input has settled the bounds.
func (t *trial) exhausted() bool { return t.every != nil && t.every.Complete() && !t.every.Marginal }

// certify says what share of a budget a program is proved to keep within.
func (j *job) certify(ctx context.Context, id dag.ID, budget ieee.Distance) (c worst.Certificate, err error) {
	if err := j.runEvery(ctx, id, budget); err != nil {
		return c, err
	}
	t := j.trialOf(id)
	if t.every != nil {
		if c.Report = &t.every.Report; t.every.Stopped() {
			c.Share = math.Inf(1)
			return c, nil
		}
	}
	for m, limit := range limitsOf(budget) {
		switch {
		case limit == 0 || c.Share > 1:
		case t.exhausted():
			c.Share = max(c.Share, shareOf(j.exhaustedBounds(t)[m], limit))
		default:
			// Where the work has run out on some programs, it will on their kin. An easier one needs little.
			b := t.analyse(ctx, proof.Measure(m), min(int64(1)<<j.proving.cut, otherShare), limit)
			if c.Share = max(c.Share, shareOf(b.Value, limit)); b.Cut && b.Value > limit {
				j.proving.cut = min(j.proving.cut+1, otherShare)
			}
		}
	}
	t.share = c.Share
	return c, ctx.Err()
}

// shareOf is above 1 just where x is above the limit.
func shareOf(x, limit float64) float64 {
	if x > limit {
		return max(x/limit, math.Nextafter(1, 2))
	}
	return x / limit
}

// exhaustedBounds leaves out those which the ends of the format make untrue as they are worded.
func (j *job) exhaustedBounds(t *trial) [len(proofWork)]float64 {
	bounds := limitsOf(t.every.Bound)
	if t.every.Overflows {
		bounds[proof.Abs] = math.Inf(1)
	}
	if t.every.Overflows && j.options.Budget.MaxRel == 0 || t.underflow != nil {
		bounds[proof.Rel] = math.Inf(1)
	}
	return bounds
}

// owe gives a described program the Proof that the last pass fills. One that a budget has proved does not wait for that.
func (j *job) owe(id dag.ID) *Proof {
	if !j.options.Prove {
		return nil
	}
	if j.proving.owed == nil {
		j.proving.owed = map[*Proof]dag.ID{}
	}
	p := j.jointProof(id)
	j.proving.owed[p] = id
	return p
}

// prove bounds the errors of all the programs of the result, the recommended one first.
func (j *job) prove(ctx context.Context) error {
	r := j.result
	if !j.options.Prove {
		return nil
	}
	best := r.Frontier[r.Best].Proved
	if j.options.Timeout > 0 { // Running every input may not end in time.
		j.settle(ctx, best, 1)
	}
	for i, part := range j.results() {
		if err := part.runEvery(ctx, j.graph.Results(j.best.ID)[i], ieee.Distance{}); err != nil {
			return err
		}
	}
	j.settle(ctx, best, 1)
	if !best.Found() && r.Status == "ok" {
		r.Warnings = append(r.Warnings, "no bound was proved: "+best.Notes[0])
	}
	if r.Input != nil {
		j.settle(ctx, r.Input.Proved, writtenShare)
	}
	for _, p := range r.Alts {
		j.settle(ctx, p.Proved, writtenShare)
	}
	for _, p := range r.Frontier {
		j.settle(ctx, p.Proved, otherShare)
	}
	j.noteBetter()
	return ctx.Err()
}

func (j *job) settle(ctx context.Context, p *Proof, share int64) {
	id := j.proving.owed[p]
	for i, part := range j.results() {
		t := part.trialOf(j.graph.Results(id)[i])
		for m := range t.bounds {
			if !t.exhausted() && ctx.Err() == nil {
				t.analyse(ctx, proof.Measure(m), share, 0)
			}
		}
	}
	*p = *j.jointProof(id)
}

// jointProof has the bounds that hold for every result of a program.
func (j *job) jointProof(id dag.ID) (all *Proof) {
	var notes [][]string
	for i, result := range j.graph.Results(id) {
		part := j.results()[i]
		p := part.proofOf(result, part.trialOf(result))
		if notes = append(notes, p.Notes); all == nil {
			all = p
		} else {
			all.weaken(p)
		}
	}
	all.Notes = ofResults(notes)
	return all
}

// proofOf reports a trial as it stands.
func (j *job) proofOf(id dag.ID, t *trial) *Proof {
	p := &Proof{Method: ByAnalysis, Assumes: []string{}}
	var values [len(proofWork)]float64
	var floored bool
	if t.exhausted() {
		p.Method, p.Inputs, p.Assumes, p.Notes = ByExhaustion, t.every.Inputs, j.assumedOfRun(id), j.notesOnRun(t)
		values, floored = j.exhaustedBounds(t), t.every.Underflows
	} else {
		for m, b := range t.bounds {
			if values[m] = math.Inf(1); b != nil {
				values[m], floored = b.Value, floored || b.Floored && proof.Measure(m) == proof.Rel
			}
		}
		p.Assumes, p.Notes = j.assumedOfAnalysis(t.prover), j.notesOnAnalysis(t)
	}
	for m, field := range [...]**float64{proof.Abs: &p.Abs, proof.Rel: &p.Rel, proof.Ulps: &p.Ulps} {
		if !math.IsInf(values[m], 0) {
			*field = &values[m]
		}
	}
	if f := j.core.Precision; p.Rel != nil && floored {
		p.RelFloor = f.MinNormal()
		p.Notes = append(p.Notes, fmt.Sprintf("where the result is below %.3g, the least normal number, the relative error is a share of that", p.RelFloor))
	}
	if !p.Found() {
		p.Assumes = []string{}
	}
	return p
}
