package delivery

import (
	"time"

	"github.com/google/uuid"
	"github.com/hashicorp/golang-lru/v2/simplelru"

	"github.com/hookhold/hookhold/internal/store"
)

// maxIdleLanes is how many idle lanes keep their settings in memory.
const maxIdleLanes = 10_000

// actions is what the scheduler asks of the outside world. None of them may wait.
type actions interface {
	// read asks for a round of reading, which begins with beginRound.
	read()
	// send makes an attempt. It reports through attempted, if anything was sent, and then through finished.
	send(*result)
	// The three tasks report through taskDone.
	pickTrial(l *lane, revision int, settings *settings)
	cancelBacklog(*lane)
	saveFlow(*lane, *flowState)
	// drained says that a leaving lane has nothing more to record.
	drained()
}

// scheduler decides what each of a worker's lanes does next. It has no clock, lock or goroutine of its own:
// the session tells it what has happened and when, and then calls tick.
type scheduler struct {
	actions actions
	shards  [shardCount]shardState
	lanes   map[uuid.UUID]*lane
	idle    *simplelru.LRU[*lane, struct{}]
	alarms  alarms

	healthy, failing pool
	readLine         []*lane
	// While a round of reading is under way, its snapshot may show as waiting what has been recorded since.
	// So those are remembered until it ends.
	inRound         bool
	finishedInRound map[uuid.UUID]*result
	lastKeyEpoch    int64
	// wakeupsReadAt is when a round last got as far as taking its reads.
	wakeupsReadAt time.Time

	// leaving counts the lanes that are being handed over, and left lists those that are done.
	leaving int
	left    []uuid.UUID
	stopped bool
}

func newScheduler(actions actions) *scheduler {
	s := &scheduler{
		actions: actions, lanes: map[uuid.UUID]*lane{}, finishedInRound: map[uuid.UUID]*result{},
		healthy: pool{slots: healthySlots, freeBytes: healthyBytes},
		failing: pool{slots: failingSlots, freeBytes: failingBytes},
	}
	s.idle, _ = simplelru.NewLRU[*lane, struct{}](maxIdleLanes+1, nil) // Only a size of zero is an error.
	return s
}

// lane finds or makes a lane, unless it is not this worker's to start anything in.
func (s *scheduler) lane(id uuid.UUID) *lane {
	l := s.lanes[id]
	if s.shards[shardOf(id)] != shardOwned || l != nil && l.leaving {
		return nil
	}
	if l == nil {
		l = &lane{id: id, cursor: endOfTime}
		s.lanes[id] = l
	}
	return l
}

// wake says that a lane has something to read just after a position, from a time on.
func (s *scheduler) wake(id uuid.UUID, from position, at, now time.Time) {
	if l := s.lane(id); l != nil {
		l.rewind(from, now)
		l.dueAt = sooner(l.dueAt, at)
		s.advance(l, now)
	}
}

// refresh says that a lane's settings have changed, or that what it has read ahead may have.
func (s *scheduler) refresh(id uuid.UUID, now time.Time) {
	if l := s.lane(id); l != nil {
		l.invalidate(now)
		l.dueAt = now
		s.advance(l, now)
	}
}

// tick rings the alarms that are due and hands out what has come free. It returns when it should next be called, or zero.
func (s *scheduler) tick(now time.Time) time.Time {
	for next := s.alarms.next(); !next.IsZero() && !next.After(now); next = s.alarms.next() {
		l := s.alarms[0]
		s.alarms.set(l, time.Time{})
		s.advance(l, now)
	}
	for _, p := range []*pool{&s.healthy, &s.failing} {
		for len(p.memoryLine) > 0 {
			first := p.memoryLine[0]
			if s.advance(first, now); first.needsMemory == p && p.memoryLine[0] == first {
				break
			}
		}
	}
	// A lane may move to the other pool's line.
	for s.fillSlots(&s.healthy, now) || s.fillSlots(&s.failing, now) {
		continue
	}
	return s.alarms.next()
}

func (s *scheduler) fillSlots(p *pool, now time.Time) (filled bool) {
	for ; len(p.slotLine) > 0 && !p.isFull(); filled = true {
		l := pop(&p.slotLine)
		if l.needsSlot = false; !l.leaving {
			l.slot, l.turn = p, turn{}
			p.slotsInUse++
			s.advance(l, now)
		}
	}
	return filled
}

func (s *scheduler) poolFor(l *lane) *pool {
	if l.flow.struggling {
		return &s.failing
	}
	return &s.healthy
}

func (s *scheduler) releaseSlot(l *lane) {
	if l.slot != nil {
		l.slot.slotsInUse--
		l.slot = nil
	}
}

// rememberIdle keeps an idle lane in memory, at the expense of the one that has been idle longest.
func (s *scheduler) rememberIdle(l *lane, now time.Time) {
	if s.idle.Add(l, struct{}{}); s.idle.Len() <= maxIdleLanes {
		return
	}
	oldest, _, _ := s.idle.RemoveOldest()
	switch {
	case !oldest.isIdle() || oldest.needsSlot:
	case oldest.alarmAt.IsZero() && oldest.flow.isSaved(now):
		// It has nothing to read, so the next wake-up says all that there is to know.
		delete(s.lanes, oldest.id)
	default:
		oldest.settings = nil
	}
}

// queueDelay is how long the longest-waiting lane has waited for a slot or a read. A worker that cannot
// read its wake-ups does not know who waits, and reports how long that has been so.
func (s *scheduler) queueDelay(now time.Time) (delay time.Duration) {
	if blind := now.Sub(s.wakeupsReadAt); !s.wakeupsReadAt.IsZero() && !s.stopped && blind > store.Timeout {
		delay = blind
	}
	for _, line := range [][]*lane{s.healthy.slotLine, s.failing.slotLine, s.readLine} {
		if len(line) > 0 && !line[0].waitingSince.IsZero() {
			delay = max(delay, now.Sub(line[0].waitingSince))
		}
	}
	return delay
}
