package console

import (
	"errors"
	"fmt"
	"net/url"
	"strconv"
	"time"

	"github.com/hookhold/hookhold/internal/send/profile"
	"github.com/hookhold/hookhold/retry"
)

// maxRetriesShown keeps the preview of a thousand retries short. The last is always shown.
const maxRetriesShown = 7

// schedule is the preview of a retry policy.
type schedule struct {
	Summary string
	Retries []plannedRetry
}

type plannedRetry struct {
	Number int
	Wait   time.Duration
	// After is the time since the first failure.
	After string
	// Gap: some retries before this one are left out.
	Gap bool
}

func newSchedule(policy retry.Policy) (s schedule) {
	waits := policy.Schedule()
	if len(waits) == 0 {
		return schedule{Summary: "One attempt, with no retries."}
	}
	// The longest policies would overflow a Duration.
	const century = 100 * 365 * 24 * time.Hour
	var elapsed time.Duration
	var after string
	for i, wait := range waits {
		elapsed = min(elapsed+wait, century)
		if i >= maxRetriesShown-1 && i < len(waits)-1 {
			continue
		}
		if after = span(elapsed); elapsed == century {
			after = "100 years or more"
		}
		s.Retries = append(s.Retries, plannedRetry{Number: i + 1, Wait: wait, After: after, Gap: i >= maxRetriesShown})
	}
	s.Summary = fmt.Sprintf("Up to %s over %s.", plural(len(waits)+1, "attempt"), after)
	if policy.Algorithm == retry.Exponential && policy.Jitter > 0 {
		s.Summary += fmt.Sprintf(" Each wait varies by up to %.3g%%.", 100*policy.Jitter)
	}
	return s
}

// writeRetries fills in a policy's fields, in a way that readRetries reads back exactly.
func writeRetries(values url.Values, p retry.Policy) {
	interval := p.Interval.String()
	if p.Algorithm == retry.Geometric {
		interval = decimal(time.Duration(p.Interval).Minutes())
	}
	values.Set("algorithm", string(p.Algorithm))
	values.Set("firstRetry", p.FirstRetry.String())
	values.Set("interval", interval)
	values.Set("numberOfRetries", strconv.Itoa(p.NumberOfRetries))
	values.Set("repeatSequenceCount", strconv.Itoa(p.RepeatSequenceCount))
	values.Set("repeatSequenceWaitTime", p.RepeatSequenceWaitTime.String())
	values.Set("multiplier", decimal(p.Multiplier))
	values.Set("maxInterval", p.MaxInterval.String())
	values.Set("jitter", decimal(p.Jitter))
}

// readRetries gives the policy that the form describes, and whether it is valid.
func (f *form) readRetries() (p retry.Policy, valid bool) {
	p = defaultRetries(f.Get("profile"))
	// Its refusal is kept apart, so that a fault elsewhere in the form does not hide the preview.
	own := &form{values: f.values}
	if f.Is("retries", "custom") {
		own.parse("algorithm", &p.Algorithm)
		own.parse("firstRetry", &p.FirstRetry)
		own.parse("interval", &p.Interval)
		own.parse("repeatSequenceWaitTime", &p.RepeatSequenceWaitTime)
		own.parse("maxInterval", &p.MaxInterval)
		p.NumberOfRetries, p.RepeatSequenceCount = own.whole("numberOfRetries"), own.whole("repeatSequenceCount")
		p.Multiplier, p.Jitter = own.number("multiplier"), own.number("jitter")
	} else {
		writeRetries(f.values, p)
	}
	p.DeactivateFlag = f.Has("deactivateFlag")
	if bad, isBad := errors.AsType[*retry.FieldError](p.Validate()); isBad {
		own.refuse(bad.Field, bad.Reason)
	}
	if own.refusal != nil {
		_ = f.keep(own.refusal)
	}
	return p, own.refusal == nil
}

func defaultRetries(profileName string) retry.Policy {
	if format, known := profile.Find(profileName); known {
		return format.Retry
	}
	return profile.All[0].Retry
}
