package host

import (
	"context"
	"fmt"

	"github.com/chassis-fp/chassis/internal/diag"
	"github.com/chassis-fp/chassis/internal/protocol"
)

// keepTidier keeps the plugin that lays out the target's code, even if it evaluates nothing.
func (s *Session) keepTidier() {
	if tidier := s.target.Language.Tidier; tidier != nil {
		if p := s.catalog.pools[tidier.Plugin]; p.links == nil {
			p.links = &protocol.LinkRequest{}
		}
	}
}

// Tidy has the language's plugin lay out some code, if it asks to. missing names a tool that it lacks for that.
func (s *Session) Tidy(ctx context.Context, sources []string) (tidied []string, missing string, err error) {
	tidier := s.target.Language.Tidier
	if tidier == nil {
		return sources, "", nil
	}
	err = s.catalog.pools[tidier.Plugin].call(ctx, 0, func(ctx context.Context, rpc protocol.PluginClient) error {
		reply, err := rpc.Tidy(ctx, &protocol.TidyRequest{Part: uint32(tidier.Part), Sources: sources})
		switch tidied, missing = reply.GetSources(), diag.Printable(reply.GetMissing()); {
		case missing != "" && tidied == nil:
			tidied = sources
		case err == nil && len(tidied) != len(sources):
			return fmt.Errorf("tidied %d sources, not %d", len(tidied), len(sources))
		}
		return err
	})
	return tidied, missing, err
}
