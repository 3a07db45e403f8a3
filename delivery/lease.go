package delivery

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"github.com/cenkalti/backoff/v4"

	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

const (
	// leaseMargin ends a lease here before it ends in the database, so that we have stopped sending before another worker may start.
	leaseMargin = time.Second
	// longestHeartbeat keeps the reported queue delay fresh under a long lease.
	longestHeartbeat = 2 * time.Second
)

// errFenced is permanent, so that nobody tries again.
var errFenced = backoff.Permanent(errors.New("this worker's lease has ended"))

// lease is a session's right to send.
type lease struct {
	// ctx ends with it, and cuts off the sends in flight. The expiry timer calls lose unless the lease is renewed.
	ctx    context.Context
	lose   context.CancelFunc
	length time.Duration
	expiry *time.Timer
	until  atomic.Pointer[time.Time]
}

func newLease(ctx context.Context, length time.Duration, asked time.Time) *lease {
	l := &lease{length: length}
	l.ctx, l.lose = context.WithCancel(ctx)
	l.expiry = time.AfterFunc(length, l.lose)
	l.extend(asked)
	return l
}

// extend counts from before the database was asked, because that is the earliest its own clock could have started.
func (l *lease) extend(asked time.Time) {
	until := asked.Add(l.length - leaseMargin)
	l.until.Store(&until)
	l.expiry.Reset(time.Until(until))
}

// held asks the clock, not the timer: a process that was frozen may get to run before its timers do.
func (l *lease) held() bool {
	if !time.Now().Before(*l.until.Load()) {
		l.lose()
	}
	return l.ctx.Err() == nil
}

func (l *lease) heartbeat() time.Duration { return min((l.length-leaseMargin)/5, longestHeartbeat) }

func (s *session) renewLease(ctx context.Context) (bool, error) {
	// Short enough for a second try, on another connection, within the lease.
	ctx, cancel := context.WithTimeout(ctx, (s.Lease-leaseMargin)/3)
	defer cancel()
	params := db.RenewLeaseParams{WorkerID: s.id, Lease: s.Lease, Stopping: s.isStopping()}
	s.do(func(now time.Time) { params.QueueDelay = s.scheduler.queueDelay(now) })
	asked := time.Now()
	renewed, err := s.Heartbeat.RenewLease(ctx, params)
	switch {
	case err != nil:
	case renewed == 0:
		s.lease.lose()
	default:
		s.lease.extend(asked)
	}
	return false, err
}

// fenced runs writes that only the holder of a lease may make.
func (s *session) fenced(ctx context.Context, write func(*store.Tx) error) error {
	return s.Store.InTx(ctx, func(tx *store.Tx) error {
		_, err := tx.FenceWorker(ctx, s.id)
		if store.IsMissing(err) {
			s.lease.lose()
			return errFenced
		}
		if err != nil {
			return err
		}
		return write(tx)
	})
}
