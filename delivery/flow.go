package delivery

import (
	"net/http"
	"time"

	"github.com/hookhold/hookhold/internal/send"
)

const (
	// saveInterval bounds how often an endpoint that keeps changing rewrites its lane's row.
	saveInterval = time.Second
	// A pause this long is saved at once. A shorter one is over before a dead worker's lanes can pass to another.
	savedPause = 500 * time.Millisecond
	// savedWindow is what a new lane starts with. Growth beyond it is quickly learnt again, and not worth a write.
	savedWindow = 8
	// acceptedPrecision is how far the stored time of the last success may lag while nothing fails.
	acceptedPrecision = 5 * time.Minute
)

// flowState is what a lane's row keeps of its flow, for its next worker, the status machine and the console.
type flowState struct {
	// version is the subscription's. What is learnt under one does not carry over to the next.
	version int64
	window  int
	// failing: the last attempt failed.
	failing bool
	// acceptedAt is the last success. It is zero if none is known since the subscription's status last changed.
	acceptedAt time.Time
	notBefore  time.Time
}

// flow is what a lane has learnt of how hard it may press its endpoint.
type flow struct {
	version int64
	window  window
	pace    pace
	// struggling is failing in a way that ties up a sender, unlike a prompt refusal.
	failing, struggling  bool
	acceptedAt, failedAt time.Time

	saved   flowState
	savedAt time.Time
}

// configure takes up a subscription's limits, and the state that was saved under them.
func (f *flow) configure(stored flowState, maxConcurrency int, rateLimit float64, now time.Time) {
	if stored.version == f.version {
		return
	}
	if f.version == 0 {
		f.failing, f.struggling = stored.failing, stored.failing
		if stored.failing {
			f.failedAt = now
		}
	}
	f.version, f.saved = stored.version, stored
	f.window = window{size: min(stored.window, maxConcurrency), limit: maxConcurrency}
	f.saved.window = f.window.size
	f.pace.pausedUntil = stored.notBefore
	f.pace.limit(rateLimit)
}

// observe learns from an attempt that was made under a version of the subscription.
func (f *flow) observe(version int64, out send.Outcome) {
	if f.failing = !out.Succeeded(); f.failing {
		f.failedAt = out.Ended
	} else {
		f.acceptedAt = later(f.acceptedAt, out.Ended)
	}
	if version != f.version {
		return
	}
	refused := out.Permanent || out.StatusCode/100 == 4 && out.StatusCode != http.StatusTooManyRequests && out.StatusCode != http.StatusRequestTimeout
	if f.struggling = f.failing && !refused; f.struggling {
		f.window.shrink()
	} else if !f.failing {
		f.window.grow()
	}
	if out.RetryAfter > 0 {
		f.pace.pause(out.Ended.Add(out.RetryAfter))
	}
}

// saveAt is when the flow should next be saved, or zero if the saved state will do.
func (f *flow) saveAt(now time.Time) time.Time {
	if f.hasUnsavedPause(now.Add(savedPause)) {
		return now
	}
	// A success after a failure is what keeps that failure from being taken for an outage.
	accepted := f.acceptedAt.After(f.saved.acceptedAt) &&
		(f.failedAt.After(f.saved.acceptedAt) || f.acceptedAt.Sub(f.saved.acceptedAt) > acceptedPrecision)
	if accepted || f.failing != f.saved.failing || min(f.window.size, savedWindow) != min(f.saved.window, savedWindow) {
		return later(now, f.savedAt.Add(saveInterval))
	}
	return time.Time{}
}

// isSaved reports whether another worker could carry on from the saved state right now.
func (f *flow) isSaved(now time.Time) bool { return f.saveAt(now).IsZero() && !f.hasUnsavedPause(now) }

func (f *flow) hasUnsavedPause(beyond time.Time) bool {
	return f.pace.notBefore().After(later(beyond, f.saved.notBefore))
}

// save gives the state to write, and counts it as written.
func (f *flow) save(now time.Time) *flowState {
	state := flowState{version: f.version, window: f.window.size, failing: f.failing, acceptedAt: f.acceptedAt, notBefore: f.pace.notBefore()}
	acceptedAt := later(f.saved.acceptedAt, f.acceptedAt)
	f.saved, f.savedAt = state, now
	f.saved.acceptedAt = acceptedAt
	return &state
}
