package main

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestInOrderLetsOthersPassASlowItem(t *testing.T) {
	lastDone := make(chan struct{})
	var got []int
	err := inOrder(t.Context(), 5, 2, func(_ context.Context, i int) int {
		switch i {
		case 0:
			<-lastDone
		case 4:
			close(lastDone)
		}
		return i
	}, func(i int, _ bool) error {
		got = append(got, i)
		return nil
	})
	require.NoError(t, err)
	assert.Equal(t, []int{0, 1, 2, 3, 4}, got)
}

func TestInOrderKeepsWhatFinishedBehindAnInterruptedItem(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	var got []string
	err := inOrder(ctx, 9, 2, func(ctx context.Context, i int) int {
		switch i {
		case 1:
			<-ctx.Done()
		case 3:
			interrupt()
		}
		return i
	}, func(i int, late bool) error {
		got = append(got, fmt.Sprint(i, late))
		return nil
	})
	require.ErrorIs(t, err, context.Canceled)
	assert.Equal(t, []string{"0 false", "1 true", "2 false"}, got)
}

func TestInOrderStopsWhenDeliveryFails(t *testing.T) {
	full := errors.New("disk full")
	err := inOrder(t.Context(), 9, 3, func(ctx context.Context, i int) int {
		if i > 0 {
			<-ctx.Done()
		}
		return i
	}, func(int, bool) error { return full })
	assert.ErrorIs(t, err, full)
}
