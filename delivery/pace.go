package delivery

import "time"

// timerSlack is how much of a late start a rate limit makes up for. Timers are not exact,
// and without it a high limit would never be reached.
const timerSlack = 2 * time.Millisecond

// pace is how soon a lane's next send may start.
type pace struct {
	// Under a rate limit, starts are a gap apart.
	gap       time.Duration
	lastStart time.Time
	// pausedUntil is a Retry-After, or the next start as the lane's last worker left it.
	pausedUntil time.Time
}

// limit sets the most starts a second. Zero is no limit.
func (p *pace) limit(rate float64) {
	p.gap = 0
	if rate > 0 {
		p.gap = time.Duration(float64(time.Second) / rate)
	}
}

func (p pace) notBefore() time.Time { return later(p.pausedUntil, p.lastStart.Add(p.gap)) }

func (p *pace) started(now time.Time) {
	if p.gap > 0 {
		p.lastStart = later(p.notBefore(), now.Add(-timerSlack))
	}
}

// pause never shortens an earlier one.
func (p *pace) pause(until time.Time) { p.pausedUntil = later(p.pausedUntil, until) }

func later(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}

// sooner takes the zero time for never.
func sooner(a, b time.Time) time.Time {
	if a.IsZero() || !b.IsZero() && b.Before(a) {
		return b
	}
	return a
}
