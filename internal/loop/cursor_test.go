package loop

import (
	"context"
	"errors"
	"log/slog"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
)

// table is read in slow time from its beginning, and at once from anywhere else. A place counts the reads since the beginning.
func table(slow time.Duration) *Cursor[int] {
	return NewCursor(func(ctx context.Context, from int) (int, error) {
		if from == 0 {
			select {
			case <-ctx.Done():
				return 0, errors.New("the read took too long")
			case <-time.After(slow):
			}
		}
		return from + 1, nil
	})
}

func TestPollsGoOnDuringARescanAndThenFromIt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		cursor := table(time.Minute)
		next := func() int {
			place, err := cursor.Next(t.Context())
			require.NoError(t, err)
			return place
		}
		require.Equal(t, []int{1, 2}, []int{next(), next()})
		go cursor.Rescan(t.Context(), slog.New(slog.DiscardHandler), "rescan", time.Hour)
		time.Sleep(time.Hour + time.Second)
		require.Equal(t, 3, next())
		time.Sleep(time.Minute)
		require.Equal(t, []int{2, 3}, []int{next(), next()})
	})
}

func TestAFirstReadTooSlowForAPollIsLeftToTheRescan(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		cursor := table(time.Minute)
		go cursor.Rescan(t.Context(), slog.New(slog.DiscardHandler), "rescan", time.Hour)
		poll := func() error {
			ctx, cancel := context.WithTimeout(t.Context(), stepTimeout)
			defer cancel()
			_, err := cursor.Next(ctx)
			return err
		}
		require.Error(t, poll())
		time.Sleep(time.Minute + time.Second)
		require.NoError(t, poll())
	})
}
