package delivery

import (
	"slices"
	"time"

	"github.com/google/uuid"
)

// shardCount and shardOf agree with hookhold.shard_of.
const shardCount = 64

func shardOf(lane uuid.UUID) int { return int(lane[len(lane)-1]) % shardCount }

type shardState int

const (
	shardForeign shardState = iota
	// A shard's wake-ups mean nothing until a scan has found what was waiting before them.
	shardUnscanned
	shardScanning
	shardOwned
)

// take adds shards to this worker's. Those that it already has stay as they are.
func (s *scheduler) take(shards []int) {
	for _, shard := range shards {
		if s.shards[shard] == shardForeign && !s.stopped {
			s.shards[shard] = shardUnscanned
			s.actions.read()
		}
	}
}

// rescan is for when wake-ups may have been missed.
func (s *scheduler) rescan() {
	for shard, state := range s.shards {
		if state != shardForeign {
			s.shards[shard] = shardUnscanned
		}
	}
	s.actions.read()
}

// scanned ends a scan. What it found follows, as wake-ups.
func (s *scheduler) scanned(now time.Time) {
	for id, l := range s.lanes {
		if s.shards[shardOf(id)] == shardScanning && !l.leaving {
			l.foundActive = false
			l.invalidate(now)
			s.advance(l, now)
		}
	}
	for shard, state := range s.shards {
		if state == shardScanning {
			s.shards[shard] = shardOwned
		}
	}
}

// giveUp stops all work in some shards. It returns their lanes that still have something to record,
// which no other worker may start before they have left.
func (s *scheduler) giveUp(shards []int, now time.Time) (busy []uuid.UUID) {
	for _, shard := range shards {
		s.shards[shard] = shardForeign
	}
	for id, l := range s.lanes {
		if !slices.Contains(shards, shardOf(id)) {
			continue
		}
		if !l.leaving {
			l.leaving = true
			l.invalidate(now)
			l.leaveMemoryLine()
			s.alarms.set(l, time.Time{})
			s.idle.Remove(l)
			if l.hasNothingToRecord(now) {
				s.forget(l)
				continue
			}
			s.leaving++
			s.drain(l, now)
		}
		busy = append(busy, id)
	}
	return busy
}

// stop gives up every shard for good.
func (s *scheduler) stop(now time.Time) {
	if s.stopped {
		return
	}
	all := make([]int, shardCount)
	for shard := range all {
		all[shard] = shard
	}
	s.stopped = true
	s.giveUp(all, now)
}

func (l *lane) hasNothingToRecord(now time.Time) bool {
	return len(l.inFlight) == 0 && !l.inTask && l.flow.isSaved(now)
}

// drain takes a leaving lane a step nearer to being gone.
func (s *scheduler) drain(l *lane, now time.Time) {
	switch {
	case s.lanes[l.id] != l || len(l.inFlight) > 0 || l.inTask:
	case !l.flow.isSaved(now):
		l.inTask = true
		s.actions.saveFlow(l, l.flow.save(now))
	default:
		s.forget(l)
		s.leaving--
		s.left = append(s.left, l.id)
		s.actions.drained()
	}
}

func (s *scheduler) forget(l *lane) {
	s.releaseSlot(l)
	delete(s.lanes, l.id)
}
