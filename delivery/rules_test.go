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
	"github.com/hookhold/hookhold/internal/send"
)

var epoch = time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC)

func answer(status int, ended time.Time) send.Outcome {
	out := send.Outcome{Attempt: model.Attempt{StatusCode: status}, Ended: ended}
	if status/100 != 2 {
		out.Cause = model.CauseHTTPStatus
	}
	return out
}

func TestTheWindowGrowsWithSuccessAndHalvesUnderStrain(t *testing.T) {
	var f flow
	f.configure(flowState{version: 1, window: 8}, 10, 0, epoch)
	for _, step := range []struct{ status, want int }{
		{200, 9}, {200, 10}, {200, 10}, {400, 10}, {503, 5}, {429, 2}, {408, 2}, {204, 3},
	} {
		f.observe(1, answer(step.status, epoch))
		require.Equal(t, step.want, f.window.size, "after %d", step.status)
	}

	f.configure(flowState{version: 2, window: 1}, 10, 0, epoch)
	f.observe(2, answer(503, epoch))
	require.Equal(t, 1, f.window.size, "a failure never widens it")
	f.observe(1, answer(200, epoch))
	require.Equal(t, 1, f.window.size, "an answer under the old settings teaches nothing")
}

func TestThePaceMakesUpForALateTimerButNotForIdleness(t *testing.T) {
	var p pace
	p.limit(100)
	now := epoch
	for range 1000 {
		p.started(now)
		now = p.notBefore().Add(time.Millisecond)
	}
	require.WithinDuration(t, epoch.Add(10*time.Second), now, timerSlack)

	now = now.Add(time.Hour)
	p.started(now)
	require.Equal(t, now.Add(10*time.Millisecond-timerSlack), p.notBefore())

	p.pause(now.Add(time.Minute))
	p.pause(now.Add(time.Second))
	require.Equal(t, now.Add(time.Minute), p.notBefore())
}

func TestATurnEndsOnlyForOthersAndOnlyOnceItHasBegun(t *testing.T) {
	var lanes turn
	require.False(t, lanes.isOver(epoch, true))
	lanes.begin(epoch)
	lanes.begin(epoch.Add(timeSlice))
	require.False(t, lanes.isOver(epoch.Add(timeSlice), true))
	require.True(t, lanes.isOver(epoch.Add(timeSlice+1), true))
	require.False(t, lanes.isOver(epoch.Add(time.Hour), false))
}

// savesInAMinute answers 100 times a second, and counts the writes to the lane's row.
func savesInAMinute(status func(i int) int) (saves int) {
	var f flow
	f.configure(flowState{version: 1, window: savedWindow}, 64, 0, epoch)
	for i := range 6000 {
		now := epoch.Add(time.Duration(i) * 10 * time.Millisecond)
		if f.observe(1, answer(status(i), now)); f.saveAt(now).Equal(now) {
			f.save(now)
			saves++
		}
	}
	return saves
}

func TestALanesRowIsWrittenOnlyWhenSomethingChanges(t *testing.T) {
	require.Equal(t, 1, savesInAMinute(func(int) int { return http.StatusOK }))
	require.Equal(t, 2, savesInAMinute(func(int) int { return http.StatusBadGateway }), "failing, and then the smallest window")
	require.Equal(t, 60, savesInAMinute(func(i int) int { return []int{http.StatusOK, http.StatusBadGateway}[i%2] }))
}

func TestAPauseAndASuccessAfterAFailureAreNeverLeftUnsaved(t *testing.T) {
	var f flow
	f.configure(flowState{version: 1, window: savedWindow, acceptedAt: epoch}, 64, 0, epoch)
	f.save(epoch)
	now := epoch.Add(time.Millisecond)
	f.observe(1, answer(http.StatusBadRequest, now))
	f.observe(1, answer(http.StatusOK, now))
	require.Equal(t, epoch.Add(saveInterval), f.saveAt(now))

	paused := answer(http.StatusTooManyRequests, now)
	paused.RetryAfter = time.Second
	f.observe(1, paused)
	require.Equal(t, now, f.saveAt(now))
	require.Equal(t, now.Add(time.Second), f.save(now).notBefore)
	require.True(t, f.isSaved(now))
}

func TestWorkersEvenOutTheirShardsInOneStep(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		peers := make([]peer, 1+random.IntN(70))
		for i := range peers {
			peers[i] = peer{id: uuid.UUID{1, byte(i)}, available: i == 0 || random.IntN(4) > 0}
		}
		holders := 1 + random.IntN(len(peers))
		for shard := range shardCount {
			p := &peers[random.IntN(holders)]
			p.shards = append(p.shards, shard)
		}

		held := map[uuid.UUID]int{}
		for _, p := range peers {
			held[p.id] += len(p.shards)
			for _, transfer := range surplus(p.id, peers) {
				require.Subset(t, p.shards, transfer.shards)
				held[p.id] -= len(transfer.shards)
				held[transfer.heir] += len(transfer.shards)
			}
		}
		var shares []int
		for _, p := range peers {
			if p.available {
				shares = append(shares, held[p.id])
			} else {
				require.Zero(t, held[p.id])
			}
		}
		require.Zero(t, held[uuid.Nil], "a shard was left with no worker")
		require.LessOrEqual(t, slices.Max(shares)-slices.Min(shares), 1)
	}

	last := peer{id: uuid.UUID{1}, shards: []int{3, 4}}
	require.Equal(t, []transfer{{shards: []int{3, 4}}}, surplus(last.id, []peer{last}))
}
