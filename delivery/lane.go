package delivery

import (
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
)

// lane is what a worker knows of one subscription's waiting notifications. It is only data: an idle lane costs
// no goroutine, timer or query.
type lane struct {
	id uuid.UUID
	// settings is nil until it is loaded, and again once it has changed.
	settings *settings
	flow     flow

	// Whatever waits at or before the cursor is ready, in flight, or named by a wake-up that has not been read yet.
	cursor position
	// A lane that a wake-up brought into memory may have older notifications that were held. So until it has been
	// found active, a change sends it back to its stored floor.
	foundActive, fromFloor bool
	// dueAt is when there is something to read beyond the cursor. Zero is never.
	dueAt time.Time
	// revision is raised to disown a read that is under way.
	revision int
	// keyEpoch names what the reader remembers of the lane's ordering keys.
	keyEpoch int64

	// ready has been read ahead, in order.
	ready []*notification
	// inFlight is started and not yet recorded. Sending counts those that take a place in the window.
	inFlight map[uuid.UUID]*notification
	sending  int
	bytes    int64

	// slot is the pool in which it has a slot, and needsMemory the one in which it is waiting for memory.
	slot, needsMemory *pool
	turn              turn
	// waitingSince is set while it waits for a slot or a read.
	waitingSince       time.Time
	needsSlot, reading bool
	// inTask: a trial is being picked, a backlog cancelled, or the flow saved.
	inTask bool
	// leaving: its shard has moved. It starts nothing more.
	leaving bool

	alarmAt    time.Time
	alarmIndex int
}

// settings is a lane's subscription and row, as of one snapshot.
type settings struct {
	target   *model.Target
	floor    time.Time
	flow     flowState
	releases int
	// renewing: a job is still renewing the retry budgets of what was released.
	renewing bool
	// inHandover: the lane's last worker still has sends in flight.
	inHandover bool
	trialDue   bool
}

// isOpen reports whether the lane's notifications may be sent.
func (s *settings) isOpen() bool {
	return s.target.Status == model.StatusActive && !s.renewing && !s.inHandover
}

// position is a place in a lane's order of sending.
type position struct {
	// dueAt is on the database's clock.
	dueAt time.Time
	seq   int64
}

// endOfTime is the cursor of a lane that has nothing to read.
var endOfTime = position{dueAt: time.Date(9999, 1, 1, 0, 0, 0, 0, time.UTC)}

func (p position) before(other position) bool {
	return p.dueAt.Before(other.dueAt) || p.dueAt.Equal(other.dueAt) && p.seq < other.seq
}

func (l *lane) isDue(now time.Time) bool { return !l.dueAt.IsZero() && !l.dueAt.After(now) }

func (l *lane) isIdle() bool {
	return len(l.inFlight) == 0 && len(l.ready) == 0 && !l.reading && !l.inTask
}

// rewind makes the next read begin no later than just after a position.
func (l *lane) rewind(to position, now time.Time) {
	if to.before(l.cursor) {
		// What was read ahead may be what has moved, and in any case must not overtake it.
		l.dropReady(now)
		l.cursor = earlier(l.cursor, to)
		l.revision++
	}
}

// dropReady gives back what was read ahead.
func (l *lane) dropReady(now time.Time) {
	if len(l.ready) == 0 {
		return
	}
	if first := l.ready[0]; !first.trial {
		l.cursor = earlier(l.cursor, first.justBefore())
	}
	l.ready, l.dueAt = nil, now
	l.revision++
}

// invalidate forgets the settings, and all that was read under them.
func (l *lane) invalidate(now time.Time) {
	l.dropReady(now)
	l.settings, l.keyEpoch = nil, 0
	l.fromFloor = l.fromFloor || !l.foundActive
	l.revision++
}

// conflict finds a send in flight that n must wait for: n itself, or one with its ordering key.
// The database cannot tell, since a replay can put an older notification ahead of one that is being sent.
func (l *lane) conflict(n *notification) *notification {
	if same := l.inFlight[n.id]; same != nil || n.orderingKey == nil {
		return same
	}
	for _, other := range l.inFlight {
		if other.orderingKey != nil && *other.orderingKey == *n.orderingKey {
			return other
		}
	}
	return nil
}

func earlier(a, b position) position {
	if b.before(a) {
		return b
	}
	return a
}
