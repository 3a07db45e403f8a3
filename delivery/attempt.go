package delivery

import (
	"context"
	"net/http"
	"time"

	"github.com/hookhold/hookhold/internal/loop"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/send"
	"github.com/hookhold/hookhold/internal/store"
)

// result is a send, from its start until it is in the log.
type result struct {
	lane         *lane
	target       *model.Target
	notification *notification
	charge       charge
	// releases is the lane's count of them when the send began.
	releases int

	send.Outcome
	// sent is false if there is nothing to record.
	sent bool
	// What becomes of the notification.
	state   model.NotificationStatus
	retryAt time.Time
	// flow is set if the lane's is to be saved in the same commit.
	flow *flowState
}

func (s *session) send(r *result) {
	go func() {
		s.attempt(s.lease.ctx, r)
		r.notification.event.Payload = nil
		if !r.sent {
			s.do(func(now time.Time) { s.scheduler.finished(r, now) })
			return
		}
		r.decide()
		s.do(func(now time.Time) { s.scheduler.attempted(r, now) })
		s.record(r)
	}()
}

func (s *session) attempt(ctx context.Context, r *result) {
	n := r.notification
	if n.event.Payload == nil && n.payloadSize > 0 {
		if loop.Persist(ctx, s.Log, "load a payload", 0, func() (err error) {
			ctx, cancel := context.WithTimeout(ctx, store.Timeout)
			defer cancel()
			if n.event.Payload, err = s.Store.GetEventPayload(ctx, n.event.ID); store.IsMissing(err) {
				return nil
			}
			return err
		}) != nil || n.event.Payload == nil {
			return // If the payload has just been erased, the notification was cancelled with it.
		}
	}
	if !s.lease.held() {
		return
	}
	r.Outcome = s.Sender.Send(ctx, r.target, &n.event, n.id, n.attemptCount)
	// A send that we cut short ourselves is not the endpoint's failure.
	r.sent = ctx.Err() == nil || r.StatusCode != 0 || r.Succeeded()
}

// decide applies the retry policy.
func (r *result) decide() {
	wait, more := r.target.RetryPolicy.Wait(r.notification.failures + 1)
	switch {
	case r.Succeeded():
		r.state = model.Delivered
	case r.Permanent:
		r.state = model.Failed
	case r.notification.trial || r.StatusCode == http.StatusGone:
		r.state, r.retryAt = model.Retrying, r.Ended
	case more:
		r.state, r.retryAt = model.Retrying, r.Ended.Add(max(wait, r.RetryAfter))
	default:
		r.state = model.Failed
	}
}
