package delivery

import (
	"time"
)

const (
	// A lane reads a few windows ahead, so that one query serves many sends.
	readAheadWindows = 4
	maxReadAhead     = 256
	// The lanes of one pool share this many rows of read-ahead, though each may read a few.
	sharedReadAhead = 8192
	minReadAhead    = 4
	// maxLanesPerRound keeps a round short, since every lane waits for it.
	maxLanesPerRound = 256
	// unreadableRetry is how long a lane waits when its secrets will not open.
	unreadableRetry = 5 * time.Second
)

// read is one lane's part in a round of reading.
type read struct {
	lane     *lane
	revision int

	// The reader loads the settings if the lane has none.
	needsSettings bool
	settings      *settings

	// It then fetches up to limit notifications after the cursor. Zero is none.
	cursor   position
	limit    int
	keyEpoch int64
	found    []*notification
}

// readWhenDue puts a lane in line for a read, and first for a slot. It returns when the lane is due, if that is later.
func (s *scheduler) readWhenDue(l *lane, now time.Time) time.Time {
	if !l.isDue(now) {
		return l.dueAt
	}
	if l.reading || l.needsSlot {
		return time.Time{}
	}
	if l.waitingSince.IsZero() {
		l.waitingSince = now
	}
	p := s.poolFor(l)
	if l.slot != p && l.turn.began.IsZero() && l.isIdle() {
		// Its settings have only now shown that it is failing.
		s.releaseSlot(l)
	}
	if l.slot == nil {
		l.needsSlot, p.slotLine = true, append(p.slotLine, l)
		return time.Time{}
	}
	l.reading, s.readLine = true, append(s.readLine, l)
	if !s.inRound {
		s.actions.read()
	}
	return time.Time{}
}

func (s *scheduler) readLimit(l *lane) int {
	limit := min(readAheadWindows*l.flow.window.size, maxReadAhead, max(sharedReadAhead/max(s.poolFor(l).slotsInUse, 1), minReadAhead))
	if rate := l.settings.target.RateLimit; rate > 0 && rate < float64(limit) {
		limit = min(limit, int(rate)+2)
	}
	return limit
}

// beginRound is called before the round's snapshot is taken. It returns the shards that the round must scan.
func (s *scheduler) beginRound() (toScan []int) {
	s.inRound = true
	for shard, state := range s.shards {
		if state == shardUnscanned || state == shardScanning {
			s.shards[shard], toScan = shardScanning, append(toScan, shard)
		}
	}
	return toScan
}

// takeReads picks the round's lanes, once its wake-ups have been taken in.
func (s *scheduler) takeReads(now time.Time) (reads []*read) {
	s.wakeupsReadAt = now
	s.tick(now)
	for len(s.readLine) > 0 && len(reads) < maxLanesPerRound {
		l := pop(&s.readLine)
		l.waitingSince = time.Time{}
		reads = append(reads, &read{lane: l, revision: l.revision, needsSettings: l.settings == nil})
	}
	return reads
}

// planFetches takes in the settings that were loaded, and says what each lane wants fetched.
func (s *scheduler) planFetches(reads []*read, now time.Time) {
	for _, r := range reads {
		l := r.lane
		if r.revision != l.revision {
			continue
		}
		if r.needsSettings {
			if l.settings = r.settings; l.settings == nil {
				l.dueAt = now.Add(unreadableRetry)
				continue
			}
			// The saved flow is taken up only once, so not while the lane's last worker may still add a pause to it.
			if !l.settings.inHandover {
				l.flow.configure(l.settings.flow, l.settings.target.MaxConcurrency, l.settings.target.RateLimit, now)
			}
			if l.settings.isOpen() {
				if l.fromFloor {
					l.cursor = earlier(l.cursor, position{dueAt: l.settings.floor})
				}
				l.foundActive, l.fromFloor = true, false
			}
		}
		inWrongPool := l.slot != s.poolFor(l) && l.turn.began.IsZero() && len(l.inFlight) == 0
		if l.settings == nil || !l.settings.isOpen() || inWrongPool || l.flow.pace.notBefore().Sub(now) > longPause {
			continue
		}
		if l.keyEpoch == 0 {
			s.lastKeyEpoch++
			l.keyEpoch = s.lastKeyEpoch
		}
		r.cursor, r.limit, r.keyEpoch = l.cursor, s.readLimit(l), l.keyEpoch
	}
}

// fetched takes in what was found, and returns those that are to be parked.
func (s *scheduler) fetched(r *read, now time.Time) (blocked []*notification) {
	l := r.lane
	if r.limit == 0 || r.revision != l.revision {
		return nil
	}
	l.turn.begin(now)
	l.dueAt = time.Time{}
	for i, n := range r.found {
		if n.dueIn > 0 {
			l.dueAt = sooner(l.dueAt, now.Add(n.dueIn))
			break
		}
		if l.cursor = n.position; i+1 == r.limit {
			l.dueAt = now
		}
		held := l.inFlight[n.id]
		if finished := s.finishedInRound[n.id]; held == nil && finished != nil {
			held = finished.notification
		}
		switch {
		case held != nil && held.isSameAs(n):
		case held != nil:
			held.holdsUp(n)
		case n.isBlocked():
			blocked = append(blocked, n)
		default:
			l.ready = append(l.ready, n)
		}
	}
	return blocked
}

// endRound lets the round's lanes go on, whether or not it succeeded.
func (s *scheduler) endRound(reads []*read, now time.Time) {
	s.inRound = false
	for _, r := range s.finishedInRound {
		s.reread(r, now)
	}
	clear(s.finishedInRound)
	for _, r := range reads {
		r.lane.reading = false
		s.advance(r.lane, now)
	}
	if len(s.readLine) > 0 {
		s.actions.read()
	}
}
