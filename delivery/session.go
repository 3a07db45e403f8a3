package delivery

import (
	"context"
	"sync"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/batch"
	"github.com/hookhold/hookhold/internal/loop"
	"github.com/hookhold/hookhold/internal/store"
)

// session is a worker's life under one lease. It runs the scheduler, and does what that asks.
type session struct {
	*Worker
	id    uuid.UUID
	lease *lease
	// writing outlives the lease, so that a result can still be written if nobody has fenced the worker off meanwhile.
	writing context.Context
	// starting ends when nothing new is to be started.
	starting context.Context

	mu        sync.Mutex
	scheduler *scheduler
	alarm     *time.Timer
	alarmAt   time.Time

	records batch.Group[*result, struct{}]
	saves   batch.Group[flowSave, struct{}]
	floors  floors
	// taskSlots bounds the connections that trials and cancellations take.
	taskSlots chan struct{}
	// transfers have been decided, and are not yet known to have committed.
	transfers []transfer
}

// join registers a new session. Writing ends when there is no more time to record what is in flight.
func (w *Worker) join(ctx, writing context.Context) (*session, error) {
	s := &session{Worker: w, id: uuid.New(), writing: writing, taskSlots: make(chan struct{}, maxTasks)}
	s.scheduler = newScheduler(s)
	s.records = batch.Group[*result, struct{}]{Run: s.recordBatch, Timeout: store.Timeout, MaxWeight: maxResultsPerBatch, Linger: lingerAfterResults}
	s.saves = batch.Group[flowSave, struct{}]{Run: s.saveBatch, Timeout: store.Timeout, MaxWeight: maxResultsPerBatch}

	joining, cancel := context.WithTimeout(ctx, store.Timeout)
	defer cancel()
	asked := time.Now()
	if err := w.Heartbeat.InsertWorker(joining, w.Lease, s.id, w.name); err != nil {
		return nil, err
	}
	s.lease = newLease(writing, w.Lease, asked)
	var stop context.CancelFunc
	s.starting, stop = context.WithCancel(ctx)
	context.AfterFunc(s.lease.ctx, stop)
	return s, nil
}

// run delivers until ctx ends or the lease does, and then waits for what is in flight to be recorded.
func (s *session) run(ctx context.Context) {
	var background sync.WaitGroup
	background.Go(func() { loop.Every(s.lease.ctx, s.Log, "renew the lease", s.lease.heartbeat(), s.renewLease) })
	background.Go(func() { loop.Every(s.starting, s.Log, "raise floors", raiseInterval, s.raiseFloors) })
	background.Go(func() { newReader(s).run(s.starting) })
	// Failing this, the others only learn of us a little later.
	_ = s.briefly(func(ctx context.Context) error { return s.Store.Announce(ctx, store.ShardsChannel) })
	loop.EveryOrOn(s.starting, s.Log, "balance shards", balanceInterval, s.rebalance, func(ctx context.Context) (bool, error) { return false, s.balance(ctx) })
	if ctx.Err() == nil {
		s.Log.Warn("this worker could not renew its lease in time: it has stopped sending, and will take a new one")
	}

	s.drain()
	s.lease.lose()
	background.Wait()
	// Failing this, the lease ends by itself.
	_ = s.briefly(func(ctx context.Context) error {
		if err := s.Direct.InTx(ctx, func(tx *store.Tx) error {
			tx.Wake()
			return tx.DeleteWorker(ctx, s.id)
		}); err != nil {
			return err
		}
		return s.Direct.Announce(ctx, store.ShardsChannel)
	})
}

// drain passes on every shard at once, and each busy lane as soon as its sends are recorded.
func (s *session) drain() {
	for announced := false; s.writing.Err() == nil; {
		if s.lease.held() {
			// Whatever fails here, the others get it all when this worker is gone.
			_ = s.briefly(func(ctx context.Context) error {
				if !announced {
					_, err := s.renewLease(ctx)
					announced = err == nil
				}
				return s.balance(ctx)
			})
		}
		var leaving int
		if s.do(func(time.Time) { leaving = s.scheduler.leaving }); leaving == 0 {
			return
		}
		select {
		case <-s.rebalance:
		case <-time.After(balanceInterval):
		}
	}
}

// briefly is for what only saves time, and must not hold up a start or a shutdown when the database is away.
func (s *session) briefly(step func(context.Context) error) error {
	ctx, cancel := context.WithTimeout(s.writing, 2*time.Second)
	defer cancel()
	return step(ctx)
}

// do tells the scheduler of something, and lets it act on that.
func (s *session) do(event func(now time.Time)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	now := time.Now()
	// Checked here, so that not one more send starts once a shutdown has begun.
	if s.isStopping() {
		s.scheduler.stop(now)
	}
	event(now)
	next := s.scheduler.tick(now)
	// An alarm that rings too early does no harm.
	if next.IsZero() || !s.alarmAt.IsZero() && !next.Before(s.alarmAt) {
		return
	}
	if s.alarmAt = next; s.alarm != nil {
		s.alarm.Reset(next.Sub(now))
		return
	}
	s.alarm = time.AfterFunc(next.Sub(now), func() { s.do(func(time.Time) { s.alarmAt = time.Time{} }) })
}

func (s *session) isStopping() bool { return s.starting.Err() != nil }

func (s *session) read()    { s.Store.Woken.Send() }
func (s *session) drained() { s.rebalance.Send() }
