package delivery

import (
	"net/http"
	"sync"
	"time"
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
	// window grows by one with each success, so it doubles every round trip, and halves when the endpoint struggles.
	window, maxWindow int
	// gap is the time between starts under a rate limit.
	gap       time.Duration
	notBefore time.Time
}

// set takes up a subscription's limits.
func (p *pace) set(window, maxConcurrency int, rateLimit float64, notBefore time.Time) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.window, p.maxWindow, p.gap = min(window, maxConcurrency), maxConcurrency, 0
	if rateLimit > 0 {
		p.gap = time.Duration(float64(time.Second) / rateLimit)
	}
	p.notBefore = later(p.notBefore, notBefore)
}

// allowance is the window, and how long the next send must wait.
func (p *pace) allowance(now time.Time) (window int, pause time.Duration) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.window, p.notBefore.Sub(now)
}

func (p *pace) started(now time.Time) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.gap > 0 {
		p.notBefore = later(p.notBefore, now.Add(-timerSlack)).Add(p.gap)
	}
}

// observe learns from an attempt, and returns the pace that is stored with it for the lane's next worker.
func (p *pace) observe(out outcome) (window int, notBefore time.Time) {
	p.mu.Lock()
	defer p.mu.Unlock()
	rejected := out.StatusCode/100 == 4 && out.StatusCode != http.StatusTooManyRequests && out.StatusCode != http.StatusRequestTimeout
	switch {
	case out.Succeeded():
		p.window = min(p.window+1, p.maxWindow)
	case !rejected:
		p.window = min(max(p.window/2, minWindow), p.window)
	}
	if out.retryAfter > 0 {
		p.notBefore = later(p.notBefore, out.ended.Add(out.retryAfter))
	}
	return p.window, p.notBefore
}

func later(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}
