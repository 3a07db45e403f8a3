package delivery

import (
	"sync"
	"sync/atomic"

	"golang.org/x/sync/semaphore"
)

const (
	// A lane that waits for an endpoint costs two goroutines and little else, so there is room for thousands.
	healthySlots = 3000
	failingSlots = 1000
	// Beyond each lane's first small send, these bound the memory that sends hold until they are recorded.
	healthyBytes = 64 << 20
	failingBytes = 32 << 20
	// startingLanes is how many may be on their way to their first send. That takes longer as the machine gets busier, so a
	// backlog is taken on at the pace at which it is worked off, and not all held in memory at once.
	startingLanes = 128
)

// queue is this process's share of one River queue.
type queue struct {
	slots    int64
	running  atomic.Int64
	bytes    *semaphore.Weighted
	starting chan struct{}
}

func newQueue(slots, bytes int64) *queue {
	return &queue{slots: slots, bytes: semaphore.NewWeighted(bytes), starting: make(chan struct{}, startingLanes)}
}

// crowded reports whether other lanes may be waiting for a slot.
func (q *queue) crowded() bool { return q.running.Load() >= q.slots*9/10 }

// start waits for a lane's turn to start. The next may go when started has been called, which it may be many times.
func (q *queue) start() (started func()) {
	q.starting <- struct{}{}
	return sync.OnceFunc(func() { <-q.starting })
}
