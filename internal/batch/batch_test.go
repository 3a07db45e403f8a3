package batch

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// gated is a Group that doubles its inputs, and shows each group before it serves it.
func gated(maxWeight int) (*Group[int, int], chan []int) {
	groups := make(chan []int)
	return &Group[int, int]{
		Timeout: time.Minute, MaxWeight: maxWeight, Weigh: func(n int) int { return n },
		Run: func(_ context.Context, inputs []int) ([]int, error) {
			groups <- inputs
			outputs := make([]int, len(inputs))
			for i, n := range inputs {
				outputs[i] = 2 * n
			}
			return outputs, nil
		},
	}, groups
}

func TestCallsThatWaitShareTheNextGroupUpToItsWeight(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g, groups := gated(10)
		for _, n := range []int{1, 2, 3, 4, 50, 5} {
			go func() {
				doubled, err := g.Do(t.Context(), n)
				assert.NoError(t, err)
				assert.Equal(t, 2*n, doubled)
			}()
			synctest.Wait()
		}
		for _, want := range [][]int{{1}, {2, 3, 4}, {50}, {5}} {
			require.Equal(t, want, <-groups)
		}
		synctest.Wait()
	})
}

func TestACallerThatGivesUpIsLeftOut(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g, groups := gated(10)
		go func() { _, _ = g.Do(t.Context(), 1) }()
		synctest.Wait()
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		_, err := g.Do(ctx, 2)
		require.ErrorIs(t, err, context.DeadlineExceeded)
		go func() { _, _ = g.Do(t.Context(), 3) }()
		synctest.Wait()
		require.Equal(t, [][]int{{1}, {3}}, [][]int{<-groups, <-groups})
		synctest.Wait()
	})
}

func TestAPanicFailsOnlyItsGroup(t *testing.T) {
	g := &Group[int, int]{Timeout: time.Minute, MaxWeight: 1, Run: func(_ context.Context, in []int) ([]int, error) { return []int{6 / in[0]}, nil }}
	_, err := g.Do(t.Context(), 0)
	require.ErrorContains(t, err, "divide by zero")
	out, err := g.Do(t.Context(), 2)
	require.NoError(t, err)
	require.Equal(t, 3, out)
}
