package server

import (
	"context"
	"errors"
	"net/http"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/chassis-fp/chassis/core"
)

func TestANameIsSoughtInThePluginsFirst(t *testing.T) {
	plugin := filepath.Join(t.TempDir(), "acme.hcl")
	require.NoError(t, os.WriteFile(plugin, []byte("target \"one\" { extends = [\"arith\"] }\ntarget \"two\" { extends = [\"arith\"] }\n"), 0o600))
	for _, c := range []struct{ given, served []string }{{[]string{"arith"}, []string{"arith", "one"}}, {[]string{"two"}, []string{"two"}}} {
		targets, err := OpenTargets(t.Context(), c.given, []string{plugin})
		require.NoError(t, err)
		var names []string
		for _, listed := range targets.Listing().Targets {
			names = append(names, listed.Name)
		}
		targets.Close()
		assert.Equal(t, c.served, names)
	}
	_, err := OpenTargets(t.Context(), []string{"arith", "arith"}, nil)
	assert.ErrorContains(t, err, "the target arith is given twice")
}

func TestASlowStartHoldsNoCoreAndAFailedOneIsTriedAgain(t *testing.T) {
	outcomes := make(chan error, 1)
	slow := &offer{Listed: Listed{Name: "slow"}, start: func() (*core.Target, error) {
		if err := <-outcomes; err != nil {
			return nil, err
		}
		return builtIn.offers[0].open(context.Background())
	}}
	s := start(t, func(s *Server) { s.config.Targets = &Targets{offers: []*offer{builtIn.offers[0], slow}} })
	const request = `{"source": "x", "target": "slow"}`
	first := s.later(t.Context(), "parse", request)
	s.await(t, 1, 0)
	assert.Equal(t, http.StatusOK, s.call(t, "parse", quick).StatusCode)

	outcomes <- errors.New("no licence")
	failed := <-first
	assert.Equal(t, http.StatusBadGateway, failed.StatusCode)
	assert.Equal(t, "the target slow did not start: no licence", failed.cause())

	outcomes <- nil
	for range 2 { // It starts once.
		assert.Equal(t, http.StatusOK, s.call(t, "parse", request).StatusCode)
	}
}
