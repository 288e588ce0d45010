package sdk

import (
	"context"
	"errors"
	"strings"

	"github.com/chassis-fp/chassis/internal/protocol"
)

func (s *server) Tidy(_ context.Context, r *protocol.TidyRequest) (*protocol.TidyReply, error) {
	defer s.enter()()
	if int(r.Part) >= len(s.parts) || s.parts[r.Part].Tidy == nil {
		return nil, errors.New("its language says tidy = true, but its Plugin has no Tidy")
	}
	sources, err := s.parts[r.Part].Tidy(r.Sources)
	if errors.Is(err, ErrMissing) {
		return &protocol.TidyReply{Sources: sources, Missing: strings.ToValidUTF8(strings.TrimPrefix(err.Error(), ErrMissing.Error()+": "), "?")}, nil
	}
	return &protocol.TidyReply{Sources: sources}, err
}
