package delivery

import (
	"math/rand/v2"
	"net/http"
	"slices"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
)

// Commits, reads, answers, edits, replays and moves of shards come in any order.
func TestWhateverTheOrderEverythingIsDeliveredAndNothingTwice(t *testing.T) {
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 0))
		w := newWorld(t)
		w.healthy.slots, w.failing.slots, w.healthy.freeBytes = 2, 1, 7*large
		lanes := []uuid.UUID{w.subscribe(1), w.subscribe(2), w.subscribe(8), w.subscribe(8)}
		var answered, committed []*result
		var endRead func()
		// owed counts the sends that each notification has a right to: its first, and one for each failure and replay.
		owed := map[uuid.UUID]int{}
		takeAny := func(from *[]*result) *result {
			i := random.IntN(len(*from))
			r := (*from)[i]
			*from = slices.Delete(*from, i, i+1)
			return r
		}
		step := func(action int) {
			lane := lanes[random.IntN(len(lanes))]
			switch {
			case action < 3 && len(w.open) > 0:
				r, status := takeAny(&w.open), []int{http.StatusOK, http.StatusOK, http.StatusBadGateway}[action]
				if w.respond(r, status); !r.Succeeded() {
					owed[r.notification.id]++
				}
				answered = append(answered, r)
			case action == 3 && len(answered) > 0:
				r := takeAny(&answered)
				w.commit(r)
				committed = append(committed, r)
			case action == 4 && len(committed) > 0:
				w.finished(takeAny(&committed), w.now)
			case action == 5 && endRead != nil:
				endRead()
				endRead = nil
			case action == 5:
				endRead = w.beginRead()
			case action == 6:
				w.now = w.now.Add(time.Duration(random.IntN(20_000)) * time.Millisecond)
			case action == 7 && len(w.saving) > 0:
				w.taskDone(pop(&w.saving), w.now)
			case action == 8 && len(w.left) > 0:
				left := w.left[0]
				w.left, w.log = w.left[1:], append(w.log, func() { w.refresh(left, w.now) })
			case action == 9:
				n := w.publish(lane, 1, []int{small, large}[random.IntN(2)])[0]
				w.makeDue(lane, n, w.now.Add(-time.Duration(random.IntN(3))*time.Minute)) // Its commit may be late.
				owed[n.id]++
			case action == 10 && random.IntN(4) == 0:
				status := []model.Status{model.StatusActive, model.StatusSuspended}[random.IntN(2)]
				w.edit(lane, func(target *model.Target) { target.Status = status })
			case action == 11 && len(w.rows[lane]) > 0:
				n := w.rows[lane][random.IntN(len(w.rows[lane]))]
				n.generation++
				owed[n.id]++
				w.makeDue(lane, n, w.now)
				w.edit(lane, func(*model.Target) {})
			case action == 12 && random.IntN(8) == 0:
				w.giveUp([]int{shardOf(lane)}, w.now)
				w.take([]int{shardOf(lane)})
			}
			w.tick(w.now)
			for _, lane := range lanes {
				if open := len(w.openIn(lane)); open > w.targets[lane].MaxConcurrency {
					t.Fatalf("seed %d: %d sends are open in one lane", seed, open)
				}
			}
		}
		for range 400 {
			step(random.IntN(13))
		}

		for _, lane := range lanes {
			if w.targets[lane].Status != model.StatusActive {
				w.edit(lane, func(target *model.Target) { target.Status = model.StatusActive })
			}
		}
		for range 200 {
			for _, action := range []int{0, 3, 4, 5, 6, 7, 8} {
				step(action)
			}
		}
		for _, lane := range lanes {
			require.Empty(t, w.rows[lane], "seed %d", seed)
		}
		for id, sends := range w.started {
			require.LessOrEqual(t, sends, owed[id], "seed %d", seed)
		}
		require.Equal(t, []int64{0, 0, 7 * large, failingBytes},
			[]int64{int64(w.healthy.slotsInUse), int64(w.failing.slotsInUse), w.healthy.freeBytes, w.failing.freeBytes}, "seed %d", seed)
	}
}
