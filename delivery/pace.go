package delivery

import (
	"net/http"
	"sync"
	"time"

	"github.com/hookhold/hookhold/internal/send"
)

const (
	// minWindow is two, so that one notification that hangs does not stop the rest.
	minWindow = 2
	// timerSlack is how much of a late start a rate limit makes up for. Timers are not exact,
	// and without it a high limit would never be reached.
	timerSlack = 2 * time.Millisecond
)

// pace is how hard a lane may press its endpoint: how many sends at once, and how soon the next may start.
type pace struct {
	mu sync.Mutex
	// version is the subscription's. What is learnt under one does not carry over to the next.
	version int64
	// window grows by one with each success, so it doubles every round trip, and halves when the endpoint struggles.
	window, maxWindow int
	struggling        bool
	// Under a rate limit, each start takes a slot, and the slots are a gap apart.
	gap      time.Duration
	lastSlot time.Time
	// pausedUntil is a Retry-After, or the next slot as the lane's last worker left it.
	pausedUntil time.Time
}

// set takes up a subscription's limits.
func (p *pace) set(loaded loadedLane) {
	p.mu.Lock()
	defer p.mu.Unlock()
	sub := loaded.target
	if sub.Version == p.version {
		return
	}
	p.version, p.pausedUntil, p.struggling = sub.Version, loaded.notBefore, loaded.failing
	p.window, p.maxWindow, p.gap = min(loaded.window, sub.MaxConcurrency), sub.MaxConcurrency, 0
	if sub.RateLimit > 0 {
		p.gap = time.Duration(float64(time.Second) / sub.RateLimit)
	}
}

func (p *pace) notBefore() time.Time { return later(p.pausedUntil, p.lastSlot.Add(p.gap)) }

// allowance is the window, and how long the next send must wait.
func (p *pace) allowance(now time.Time) (window int, pause time.Duration) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.window, p.notBefore().Sub(now)
}

func (p *pace) isFor(version int64) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.version == version
}

func (p *pace) isStruggling() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.struggling
}

func (p *pace) started(now time.Time) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.gap > 0 {
		p.lastSlot = later(p.notBefore(), now.Add(-timerSlack))
	}
}

// observe learns from an attempt, and returns the pace that is stored with it for the lane's next worker.
func (p *pace) observe(version int64, out send.Outcome) (window int, notBefore time.Time) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if version != p.version {
		return p.window, time.Time{}
	}
	rejected := out.Permanent || out.StatusCode/100 == 4 && out.StatusCode != http.StatusTooManyRequests && out.StatusCode != http.StatusRequestTimeout
	p.struggling = !out.Succeeded() && !rejected
	if out.Succeeded() {
		p.window = min(p.window+1, p.maxWindow)
	} else if p.struggling {
		p.window = min(max(p.window/2, minWindow), p.window)
	}
	if out.RetryAfter > 0 {
		p.pausedUntil = later(p.pausedUntil, out.Ended.Add(out.RetryAfter))
	}
	return p.window, p.notBefore()
}

func later(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}
