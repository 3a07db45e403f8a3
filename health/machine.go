// Package health decides when a subscription is active, suspended or inactive, and probes its endpoint to find out.
// The programs in cmd wire it up. It is not meant to be imported by others.
package health

import (
	"time"

	"github.com/hookhold/hookhold/internal/model"
)

// Signal is something that may change a subscription's status.
type Signal int

// The signals.
const (
	// Activated, Deactivated, Edited and Deleted come from a person.
	Activated Signal = iota
	Deactivated
	Edited
	Deleted
	// ProbeSucceeded and ProbeFailed come from a health URL, or from a trial delivery.
	ProbeSucceeded
	ProbeFailed
	// Exhausted: a notification ran out of retries, and the endpoint has accepted nothing since its first failure.
	Exhausted
	// Gone: the endpoint answered 410.
	Gone
	// accepted: the endpoint has taken a notification since it was last made active.
	accepted
)

const (
	probeFailuresToSuspend = 3
	longestProbeDelay      = time.Hour
)

// state is all that the machine knows of a subscription.
type state struct {
	status model.Status
	reason model.Reason
	// probeFailures counts the probes that have failed in a row.
	probeFailures int
	// suspensions counts the times in a row that deliveries suspended it with none accepted in between.
	suspensions int

	hasHealthURL   bool
	deactivateFlag bool
}

func stateOf(sub model.Subscription) state {
	return state{
		status: sub.Status, reason: sub.StatusReason, probeFailures: sub.ProbeFailures, suspensions: sub.Suspensions,
		hasHealthURL: sub.HealthCheckURL != "", deactivateFlag: sub.RetryPolicy.DeactivateFlag,
	}
}

// Initial is the status of a new subscription. Asked is empty, ACTIVE or INACTIVE.
func Initial(asked model.Status, hasHealthURL bool) (model.Status, model.Reason) {
	if asked != "" {
		return asked, model.ReasonRequested
	}
	s := state{status: model.StatusInactive, reason: model.ReasonNotActivated, hasHealthURL: hasHealthURL}.next(Edited)
	return s.status, s.reason
}

// next is the whole status table.
func (s state) next(signal Signal) state {
	active, suspended := s.status == model.StatusActive, s.status == model.StatusSuspended
	switch {
	case s.status == model.StatusDeleted:
	case signal == Deleted:
		return s.become(model.StatusDeleted, model.ReasonRequested)
	case signal == Activated && !active:
		s.suspensions = 0
		return s.become(model.StatusActive, model.ReasonRequested)
	case signal == Deactivated:
		return s.become(model.StatusInactive, model.ReasonRequested)
	case signal == Edited && s.reason == model.ReasonNotActivated && s.hasHealthURL:
		return s.become(model.StatusSuspended, model.ReasonAwaitingProbe)
	case signal == ProbeSucceeded && suspended:
		if !s.hasHealthURL {
			s = s.next(accepted) // The probe was a delivery.
		}
		return s.become(model.StatusActive, model.ReasonProbeSucceeded)
	case signal == ProbeSucceeded, signal == Edited:
		s.probeFailures = 0
	case signal == ProbeFailed && s.probed():
		s.probeFailures++
		if active && s.probeFailures >= probeFailuresToSuspend {
			return s.become(model.StatusSuspended, model.ReasonProbesFailed)
		}
	case signal == Exhausted && active && s.deactivateFlag:
		s.suspensions++
		return s.become(model.StatusSuspended, model.ReasonRetriesExhausted)
	case signal == Gone && active:
		return s.become(model.StatusInactive, model.ReasonGone)
	case signal == accepted:
		s.suspensions = 0
	}
	return s
}

func (s state) become(status model.Status, reason model.Reason) state {
	s.status, s.reason, s.probeFailures = status, reason, 0
	return s
}

// eventSince names the built-in event that a change raises, if any. A subscription's first activation is not news.
func (s state) eventSince(before state) string {
	down := func(s state) bool {
		return s.reason == model.ReasonProbesFailed || s.reason == model.ReasonRetriesExhausted || s.reason == model.ReasonGone
	}
	switch {
	case s.status == before.status:
	case s.status == model.StatusSuspended && down(s):
		return "subscription.suspended"
	case s.status == model.StatusActive && down(before):
		return "subscription.resumed"
	case s.status == model.StatusInactive:
		return "subscription.deactivated"
	}
	return ""
}

// probed reports whether a probe could change anything.
func (s state) probed() bool {
	return s.status == model.StatusSuspended || s.status == model.StatusActive && s.deactivateFlag && s.hasHealthURL
}

// probeDelay is the time until the next probe. An endpoint whose health URL is up while its deliveries
// fail would be released and suspended without end, so each such round waits twice as long as the last.
func (s state) probeDelay(interval time.Duration) time.Duration {
	delay := interval
	if s.reason == model.ReasonRetriesExhausted && s.probeFailures == 0 {
		for round := 1; round < s.suspensions && delay < longestProbeDelay; round++ {
			delay = min(2*delay, longestProbeDelay)
		}
	}
	return delay
}
