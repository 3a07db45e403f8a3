package delivery

import (
	"context"
	"time"

	"golang.org/x/sync/semaphore"

	"github.com/hookhold/hookhold/internal/loop"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
)

const (
	// sendWeight is about what a send's goroutine and connection hold, beside the payload.
	sendWeight = 32 << 10
	// A success leaves the window at once, so that the next send need not wait for a commit. This bounds
	// how many windows may be sent and not yet recorded, which is what a crash can repeat.
	unrecordedWindows = 3
	// maxLaneBytes is one lane's share of the memory for sends in flight.
	maxLaneBytes = 16 << 20
)

// fillWindow starts sends until the window is full, the pace forbids it, or nothing is due.
func (l *lane) fillWindow(ctx context.Context) (time.Duration, error) {
	for !l.stale.Load() && l.held() {
		window, pause := l.pace.allowance(time.Now())
		switch {
		case l.sending >= window || len(l.inFlight) >= unrecordedWindows*window:
			return pollInterval, nil
		case pause > 0:
			return pause, nil
		case len(l.ready) > 0:
			if !l.start(ctx, &l.ready[0]) {
				return linger, nil
			}
			l.ready = l.ready[1:]
		case time.Until(l.fetchAt) > 0:
			return time.Until(l.fetchAt), nil
		default:
			// Back to run after each fetch, so that parking a long queue does not keep the lane from its results.
			return 0, l.readAhead(ctx, window)
		}
	}
	return 0, nil
}

// start sends a notification in a goroutine of its own, if there is memory to spare. A lane's first send always
// starts, so that slow endpoints cannot starve the others: a small one is free, and a large one waits its turn.
func (l *lane) start(ctx context.Context, n *notification) bool {
	budget := l.worker.queues[store.HealthyQueue].bytes
	if l.pace.isStruggling() {
		budget = l.worker.queues[store.FailingQueue].bytes
	}
	// A payload is held about three times over: as read, in its envelope, and on its way out.
	n.weight = int64(sendWeight + 3*n.payloadSize)
	first := len(l.inFlight) == 0
	if first && n.payloadSize <= inlinePayloadBytes {
		n.weight = 0
	}
	if !first && (l.weight+n.weight > maxLaneBytes || !budget.TryAcquire(n.weight)) {
		return false
	}
	l.inFlight[n.id] = n
	l.sending++
	l.weight += n.weight
	l.pace.started(time.Now())
	r := &result{lease: l.lease, target: l.target, notification: n, releases: l.releases}
	go func() {
		if first && n.weight > 0 && !l.awaitMemory(ctx, budget, r) {
			l.inbox.put(r)
			return
		}
		// The memory is charged until the result is written, so that sending cannot run far ahead of the database.
		done := func() {
			budget.Release(n.weight)
			l.inbox.put(r)
		}
		l.attempt(ctx, r)
		n.event.Payload = nil
		if !r.sent {
			done()
			return
		}
		if r.Succeeded() {
			l.inbox.putSuccess()
		}
		l.worker.record(l.job, r, done)
	}()
	return true
}

// awaitMemory can take long. It gives up if the worker begins to stop, or the subscription changes meanwhile.
func (l *lane) awaitMemory(ctx context.Context, budget *semaphore.Weighted, r *result) bool {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(l.worker.running, cancel)()
	if budget.Acquire(ctx, r.notification.weight) != nil {
		return false
	}
	if l.stale.Load() || !l.pace.isFor(r.target.Version) {
		budget.Release(r.notification.weight)
		return false
	}
	return true
}

func (l *lane) attempt(ctx context.Context, r *result) {
	w, n := l.worker, r.notification
	if n.event.Payload == nil && n.payloadSize > 0 {
		if loop.Persist(ctx, w.Log, "load a payload", 0, func() (err error) {
			ctx, cancel := context.WithTimeout(ctx, store.Timeout)
			defer cancel()
			if n.event.Payload, err = w.Store.GetEventPayload(ctx, n.event.ID); store.IsMissing(err) {
				return nil
			}
			return err
		}) != nil || n.event.Payload == nil {
			return // If the payload has just been erased, the notification was cancelled with it.
		}
	}
	r.Outcome = w.Sender.Send(ctx, r.target, &n.event, n.id, n.attemptCount)
	// A send that we cut short ourselves is not the endpoint's failure.
	r.sent = ctx.Err() == nil || r.StatusCode != 0 || r.Succeeded()
	r.window, r.notBefore = l.pace.observe(r.target.Version, r.Outcome)
	r.decide()
}

// collect takes in what the sends have come to.
func (l *lane) collect() {
	successes, results := l.inbox.take()
	l.sending -= successes
	for _, r := range results {
		l.finish(r)
	}
}

// finish takes in a recorded result. A failure keeps its place in the window
// until now, because it may mean that nothing more should be sent.
func (l *lane) finish(r *result) {
	if !r.sent || !r.Succeeded() {
		l.sending--
	}
	delete(l.inFlight, r.notification.id)
	l.weight -= r.notification.weight
	l.lastBusy = time.Now()
	if r.version != l.target.Version || r.notification.trial {
		l.stale.Store(true)
	}
	if r.notification.orderingKey != nil {
		l.fetchAt = time.Time{}
	} else if r.state == model.Retrying && r.retryAt.Before(l.fetchAt) {
		l.fetchAt = r.retryAt
	}
}
