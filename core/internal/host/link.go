package host

import (
	"cmp"
	"context"
	"slices"

	"github.com/chassis-fp/chassis/internal/describe"
	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/emit"
	"github.com/chassis-fp/chassis/internal/protocol"
	"github.com/chassis-fp/chassis/internal/target"
)

// link gives each operator its site, and drops or emulates those that have none here.
func (s *Session) link(ctx context.Context) error {
	t := s.target
	for i, op := range t.Operators {
		if op.Link != nil {
			if err := s.assign(ctx, op, func() string { return emit.Operator(t, i) }); err != nil {
				return err
			}
		}
		if r := op.Reference; r != nil && r.Link != op.Link {
			if err := s.assign(ctx, r, func() string { return "" }); err != nil {
				return err
			}
		}
	}
	s.keepTidier()
	for _, p := range s.catalog.pools {
		if p.links == nil {
			p.close()
		}
	}

	replies := make([]*protocol.LinkReply, len(s.pools))
	for i, p := range s.pools {
		err := p.use(ctx, func(process *process) (err error) {
			replies[i], err = p.link(ctx, process)
			return err
		})
		if err != nil {
			return err
		}
		replies[i].AmendLanguage(t)
	}

	dropped := map[*target.Operator]bool{}
	for _, op := range t.Operators {
		status, err := s.statusOf(op.Link, replies)
		if err != nil {
			return err
		}
		if dropped[op] = status == protocol.Outcome_UNSUPPORTED; status == protocol.Outcome_MISSING {
			dropped[op], op.Link = op.Approximate() || op.Wide(), nil
		}
		if op.Reference != nil {
			if status, err = s.statusOf(op.Reference.Link, replies); err != nil {
				return err
			}
			dropped[op] = dropped[op] || status != protocol.Outcome_LINKED
		}
	}
	describe.Keep(t, func(op *target.Operator) bool { return !dropped[op] })
	return s.bindOpaque()
}

// statusOf says what became of a link, which may be nil. A mistake in the description is an error.
func (s *Session) statusOf(link *target.Link, replies []*protocol.LinkReply) (protocol.Outcome_Status, error) {
	at, assigned := s.places[link]
	if !assigned {
		return protocol.Outcome_LINKED, nil
	}
	outcome := replies[at.site-1].Outcomes[at.index]
	switch outcome.Status {
	case protocol.Outcome_LINKED, protocol.Outcome_UNSUPPORTED:
	case protocol.Outcome_MISSING:
		s.missing = cmp.Or(s.missing, diag.Printable(outcome.Cause), "back end missing")
	default:
		return 0, outcome.Mistake(link)
	}
	return outcome.Status, nil
}

// assign adds an operator to the links of the plugin that it came from. The
// default target's plugin loads the libraries and runs the workers of plain
// descriptions.
func (s *Session) assign(ctx context.Context, op *target.Operator, code func() string) (err error) {
	path := op.Link.Plugin
	if path == "" {
		if _, path, err = s.catalog.find(ctx, protocol.DefaultTarget); err != nil {
			return err
		}
	}
	p := s.catalog.pools[path]
	if p == nil {
		return diag.Errorf(op.Link.LibrarySpan, "no installed plugin can load a library")
	}
	if op.Link.Plugin == "" {
		p.serves = op.Link.Span.File.Name
	}
	if p.links == nil {
		p.links = &protocol.LinkRequest{Raises: s.target.Raises}
		s.pools, s.files = append(s.pools, p), append(s.files, p.path)
	}
	wanted := protocol.FromOperator(op)
	if wanted.Worker != nil || wanted.Library == "" && !p.builtin {
		wanted.Code = code()
	}
	for _, file := range append([]string{wanted.Library}, wanted.Worker...) {
		if file != "" && !slices.Contains(s.files, file) {
			s.files = append(s.files, file)
		}
	}
	s.places[op.Link] = place{slices.Index(s.pools, p) + 1, len(p.links.Operators)}
	p.links.Operators, p.operators = append(p.links.Operators, wanted), append(p.operators, op)
	return nil
}
