package delivery

import (
	"context"
	"errors"
	"math/rand/v2"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/loop"
	"github.com/hookhold/hookhold/internal/model"
)

const (
	// linger is how long an idle lane keeps its worker, since waking it again costs three commits.
	linger = 250 * time.Millisecond
	// pollInterval is how soon a running lane finds work whose nudge was lost. One whose sends hang slows to longestPoll.
	pollInterval = time.Second
	longestPoll  = 5 * time.Second
	// A lane gives up its slot after timeSlice if others are waiting, and after longestTurn in any case,
	// which is well before River takes a job for stuck.
	timeSlice   = time.Second
	longestTurn = 30 * time.Minute
	// A lane that is never idle is offered to the other workers now and then, or one that has just been added would
	// get nothing to do. It is kept after all if its sends in flight take too long to finish.
	offerInterval = 30 * time.Second
	offerPatience = 250 * time.Millisecond
	// patience is how long a lane tries the database before it hands itself back.
	patience = 5 * time.Second
)

// lane is one worker's turn at one subscription's waiting notifications.
// Only run's goroutine touches it, but for pace, the inbox and the lease.
type lane struct {
	*lease
	worker *Worker
	queue  *queue
	// job outlives the lease, so that a result can still be written if nobody has taken the lane meanwhile.
	job context.Context

	loadedLane
	pace pace
	// ready has been read ahead. fetchAt is when to read more, unless nudged sooner.
	ready   []notification
	fetchAt time.Time
	// inFlight is started and not yet recorded. Sending counts those of them that take a place in the window.
	inFlight map[uuid.UUID]*notification
	sending  int
	weight   int64
	inbox    inbox

	began, lastBusy, offerAt time.Time
}

func (w *Worker) runLane(ctx context.Context, id uuid.UUID, q *queue) error {
	q.running.Add(1)
	defer q.running.Add(-1)
	started := q.start()
	defer started()

	began := time.Now()
	var token int64
	if err := loop.Persist(ctx, w.Log, "claim a lane", patience, func() (err error) {
		token, err = w.claims.Do(ctx, id)
		return err
	}); err != nil || token == 0 {
		return err
	}
	leased, held := w.leases.hold(ctx, id, token, began)
	defer w.leases.drop(held)
	held.stale.Store(true)

	l := &lane{
		lease: held, worker: w, queue: q, job: ctx, began: began, lastBusy: began, offerAt: began.Add(offerInterval + rand.N(offerInterval)),
		inFlight: map[uuid.UUID]*notification{}, inbox: inbox{filled: make(loop.Signal, 1)},
	}
	if err := l.run(leased, started); err != nil && leased.Err() == nil {
		w.Log.ErrorContext(ctx, "a lane stopped early, and will run again", "webhookId", id, "error", err)
	}
	for len(l.inFlight) > 0 {
		<-l.inbox.filled
		l.collect()
	}
	return loop.Persist(ctx, w.Log, "release a lane", patience, func() error {
		_, err := w.releases.Do(ctx, held)
		return err
	})
}

// run sends until the lane is idle or its turn is over. It calls started after its first try at reading.
func (l *lane) run(ctx context.Context, started func()) error {
	timer := time.NewTimer(pollInterval)
	defer timer.Stop()
	for ctx.Err() == nil && l.held() && !l.turnOver() {
		var wait time.Duration
		if err := loop.Persist(ctx, l.worker.Log, "run a lane", patience, func() (err error) {
			if wait, err = l.advance(ctx); errors.Is(err, errLeaseLost) {
				l.lose()
			}
			started() // Also after an error, or lanes that cannot be read would keep the others from starting.
			return err
		}); err != nil {
			return err
		}
		if len(l.inFlight) == 0 && wait > linger {
			if wait = linger - time.Since(l.lastBusy); wait <= 0 || l.queue.crowded() {
				return nil
			}
		}
		timer.Reset(wait)
		select {
		case <-l.inbox.filled:
			l.collect()
		case <-l.nudged:
			l.fetchAt = time.Time{}
		case <-timer.C:
		case <-l.worker.running.Done():
		case <-ctx.Done():
		}
	}
	return nil
}

func (l *lane) turnOver() bool {
	age := time.Since(l.began)
	return l.worker.running.Err() != nil || age > longestTurn || len(l.inFlight) == 0 && time.Now().After(l.offerAt) ||
		age > timeSlice && l.queue.crowded() && l.lastBusy.After(l.began)
}

// advance does what can be done now, and says how long it is until there may be more.
func (l *lane) advance(ctx context.Context) (time.Duration, error) {
	if offered := time.Since(l.offerAt); offered > offerPatience {
		l.offerAt = time.Now().Add(offerInterval)
	} else if offered > 0 {
		return offerPatience - offered, nil
	}
	if l.stale.Swap(false) {
		if err := l.reload(ctx); err != nil {
			l.stale.Store(true)
			return 0, err
		}
	}
	switch status := l.target.Status; {
	case status == model.StatusActive && l.renewals < l.releases:
		return 0, l.renewBudgets(ctx)
	case status == model.StatusActive:
		return l.fillWindow(ctx)
	case len(l.inFlight) > 0:
	case status == model.StatusSuspended && l.trialDue:
		return l.startTrial(ctx)
	case status == model.StatusDeleted:
		return l.cancelWaiting(ctx)
	}
	return pollInterval, nil
}
