package delivery

import (
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
)

const (
	// A lane gives up its slot for a pause that is longer than this.
	longPause = time.Second
	// memoryRetry is how soon a lane that already has sends in flight asks again for memory.
	memoryRetry = 250 * time.Millisecond
)

// advance does all that a lane can do now, and sets its alarm for when it may do more.
func (s *scheduler) advance(l *lane, now time.Time) {
	if l.leaving {
		s.drain(l, now)
		return
	}
	var alarm time.Time
	yielding := l.slot != nil && l.needsMemory == nil && l.turn.isOver(now, l.slot.isCrowded())
	if yielding {
		l.dropReady(now)
		if l.isIdle() {
			s.releaseSlot(l)
			yielding = false
		}
	}
	if !yielding {
		alarm = s.work(l, now)
	}
	if len(l.ready) == 0 || len(l.inFlight) > 0 || l.needsMemory != s.poolFor(l) {
		l.leaveMemoryLine()
	}
	if l.isIdle() {
		s.releaseSlot(l)
		if at := l.flow.saveAt(now); at.Equal(now) {
			l.inTask = true
			s.actions.saveFlow(l, l.flow.save(now))
		} else {
			alarm = sooner(alarm, at)
		}
	}
	s.alarms.set(l, alarm)
	if l.isIdle() && !l.needsSlot {
		l.waitingSince = time.Time{}
		s.rememberIdle(l, now)
	}
}

// work starts what the lane's status and pace allow. It returns a later time at which to look again, or zero.
func (s *scheduler) work(l *lane, now time.Time) time.Time {
	if l.settings == nil {
		return s.readWhenDue(l, now)
	}
	status, open := l.settings.target.Status, l.settings.isOpen()
	if status == model.StatusDeleted {
		if !l.dueAt.IsZero() && l.isIdle() {
			l.dueAt, l.inTask = time.Time{}, true
			s.actions.cancelBacklog(l)
		}
		return time.Time{}
	}
	if !open {
		// Whatever opens it again also refreshes it.
		l.dueAt = time.Time{}
	}
	trialDue := status == model.StatusSuspended && l.settings.trialDue && !l.settings.inHandover
	if resume := l.flow.pace.notBefore(); resume.Sub(now) > longPause {
		if l.dropReady(now); l.dueAt.IsZero() && !trialDue {
			return time.Time{}
		}
		return later(resume.Add(-longPause), l.dueAt)
	}
	if trialDue && l.isIdle() {
		l.inTask = true
		s.actions.pickTrial(l, l.revision, l.settings)
	}
	alarm := s.startSends(l, now)
	if open && len(l.ready) <= s.readLimit(l)/2 {
		alarm = sooner(alarm, s.readWhenDue(l, now))
	}
	return alarm
}

// startSends sends what is ready, until the window is full or the pace or the memory forbids it.
func (s *scheduler) startSends(l *lane, now time.Time) (alarm time.Time) {
	for len(l.ready) > 0 && l.flow.window.hasRoom(l.sending, len(l.inFlight)) {
		if next := l.flow.pace.notBefore(); next.After(now) {
			l.leaveMemoryLine()
			return next
		}
		if other := l.conflict(l.ready[0]); other != nil {
			other.holdsUp(pop(&l.ready))
			continue
		}
		charge, ok := s.poolFor(l).reserve(l, l.ready[0].payloadSize)
		if !ok {
			return now.Add(memoryRetry)
		}
		n := pop(&l.ready)
		if l.inFlight == nil {
			l.inFlight = map[uuid.UUID]*notification{}
		}
		l.inFlight[n.id] = n
		l.sending++
		l.flow.pace.started(now)
		l.settings.trialDue = false
		s.actions.send(&result{lane: l, target: l.settings.target, releases: l.settings.releases, notification: n, charge: charge})
	}
	return time.Time{}
}

// attempted takes in an attempt that is about to be recorded. A failure keeps its place in the window
// until it has been, because it may mean that nothing more should be sent.
func (s *scheduler) attempted(r *result, now time.Time) {
	l := r.lane
	l.flow.observe(r.target.Version, r.Outcome)
	// The status machine goes by the stored time of the last success.
	if l.flow.saveAt(now).Equal(now) || r.bearsOnStatus() {
		r.flow = l.flow.save(now)
	}
	if r.Succeeded() {
		l.sending--
		s.advance(l, now)
	}
}

// finished takes in a result that has been recorded, or a send that came to nothing.
func (s *scheduler) finished(r *result, now time.Time) {
	l, n := r.lane, r.notification
	if !r.sent || !r.Succeeded() {
		l.sending--
	}
	if delete(l.inFlight, n.id); len(l.inFlight) == 0 {
		l.inFlight = nil
	}
	r.charge.release(l)
	if !r.sent && !n.trial {
		n.holdsUp(n)
	}
	if r.bearsOnStatus() {
		// The wake-up that says so would come too late for what is ready.
		l.invalidate(now)
		l.dueAt = now
	}
	if s.inRound {
		s.finishedInRound[n.id] = r
	} else {
		s.reread(r, now)
	}
	if r.state == model.Retrying || n.orderingKey != nil {
		s.actions.read() // Its commit wrote a wake-up.
	}
	s.advance(l, now)
}

func (s *scheduler) reread(r *result, now time.Time) {
	if from := r.notification.rereadFrom; from != nil {
		s.wake(r.lane.id, *from, now, now)
	}
}

// taskDone ends a lane's task.
func (s *scheduler) taskDone(l *lane, now time.Time) {
	l.inTask = false
	s.advance(l, now)
}

// trialPicked ends the task of picking a trial. There is none if nothing is held.
func (s *scheduler) trialPicked(l *lane, revision int, trial *notification, now time.Time) {
	switch {
	case revision != l.revision:
	case trial == nil:
		l.settings.trialDue = false
	default:
		l.ready = []*notification{trial}
	}
	s.taskDone(l, now)
}
