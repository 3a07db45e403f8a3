package subscriptions

import (
	"cmp"
	"errors"
	"strings"
	"time"

	"github.com/hookhold/hookhold/internal/expr"
	"github.com/hookhold/hookhold/internal/lenient"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/send/profile"
	"github.com/hookhold/hookhold/retry"
)

// DefaultConcurrency is the maxConcurrency of a subscription that gives none.
const DefaultConcurrency = 16

const (
	maxConcurrency = 256
	minRateLimit   = 0.001
	maxRateLimit   = 100_000
)

// Input creates a subscription, or changes what it names. Null puts a field back to its default.
type Input struct {
	OrganizationID string                   `json:"organizationId"`
	Name           lenient.Optional[string] `json:"name"`
	Description    lenient.Optional[string] `json:"description"`
	Status         model.Status             `json:"status"`

	Products   lenient.Optional[[]TopicInput] `json:"products"`
	ProductID  string                         `json:"productId"`
	EventTypes lenient.Optional[lenient.List] `json:"eventTypes"`
	Scope      lenient.Optional[ScopeInput]   `json:"notificationScope"`
	ScopeData  lenient.Optional[lenient.List] `json:"scopeData"`
	Filter     lenient.Optional[string]       `json:"filter"`

	WebhookURL     lenient.Optional[string]             `json:"webhookUrl"`
	Email          lenient.Optional[string]             `json:"email"`
	HealthCheckURL lenient.Optional[string]             `json:"healthCheckUrl"`
	Headers        lenient.Optional[map[string]*string] `json:"headers"`
	SecurityPolicy lenient.Optional[SecurityInput]      `json:"securityPolicy"`
	Profile        lenient.Optional[string]             `json:"profile"`
	PayloadMode    lenient.Optional[model.PayloadMode]  `json:"payloadMode"`

	RetryPolicy    lenient.Optional[RetryInput] `json:"retryPolicy"`
	DeactivateFlag lenient.Optional[bool]       `json:"deactivateflag"`
	MaxConcurrency lenient.Optional[int]        `json:"maxConcurrency"`
	RateLimit      lenient.Optional[float64]    `json:"rateLimit"`
	Ordered        lenient.Optional[bool]       `json:"ordered"`

	// WebhookID and UpdatedOn mark a body that came from a GET, and say what it showed.
	WebhookID lenient.Optional[string] `json:"webhookId"`
	UpdatedOn string                   `json:"updatedOn"`

	FilterErrors lenient.Ignored `json:"filterErrors"`
	StatusReason lenient.Ignored `json:"statusReason"`
	CreatedOn    lenient.Ignored `json:"createdOn"`
	Version      lenient.Ignored `json:"version"`
	DeliveryType lenient.Ignored `json:"deliveryType"`
}

// RetryInput changes what it names in a retry policy.
type RetryInput struct {
	Algorithm              lenient.Optional[retry.Algorithm] `json:"algorithm"`
	FirstRetry             lenient.Optional[retry.Duration]  `json:"firstRetry"`
	Interval               lenient.Optional[retry.Duration]  `json:"interval"`
	NumberOfRetries        lenient.Optional[int]             `json:"numberOfRetries"`
	DeactivateFlag         lenient.Optional[bool]            `json:"deactivateFlag"`
	RepeatSequenceCount    lenient.Optional[int]             `json:"repeatSequenceCount"`
	RepeatSequenceWaitTime lenient.Optional[retry.Duration]  `json:"repeatSequenceWaitTime"`
	Multiplier             lenient.Optional[float64]         `json:"multiplier"`
	MaxInterval            lenient.Optional[retry.Duration]  `json:"maxInterval"`
	Jitter                 lenient.Optional[float64]         `json:"jitter"`
}

// set stores a field that was given, and the default for one that was given as null.
func set[T any](field lenient.Optional[T], to *T, byDefault T) {
	if field.Apply(to); field.Null {
		*to = byDefault
	}
}

// draft is a subscription while it is being made or changed.
type draft struct {
	model.Subscription
	secrets model.SubscriptionSecrets
	// isNew: nothing is stored yet, so every field starts from its default.
	isNew bool
	// copied is the products of the subscription whose reply a new one is made from, if they are needed.
	copied model.Topics
}

// applySettings takes the fields that can be judged without the database.
func (d *draft) applySettings(in Input) error {
	in.Name.Apply(&d.Name)
	in.Description.Apply(&d.Description)
	earlierProfile := d.Profile
	in.Profile.Apply(&d.Profile)
	in.Filter.Apply(&d.Filter)
	in.RateLimit.Apply(&d.RateLimit)
	in.Ordered.Apply(&d.Ordered)
	set(in.PayloadMode, &d.PayloadMode, model.PayloadFull)
	set(in.MaxConcurrency, &d.MaxConcurrency, DefaultConcurrency)

	format, known := profile.Find(cmp.Or(d.Profile, profile.All[0].Name))
	switch {
	case !known:
		return model.Invalid("profile", "must be one of %s", strings.Join(profile.Names(), ", "))
	case d.MaxConcurrency < 1 || d.MaxConcurrency > maxConcurrency:
		return model.Invalid("maxConcurrency", "must be from 1 to %d", maxConcurrency)
	case d.RateLimit != 0 && (d.RateLimit < minRateLimit || d.RateLimit > maxRateLimit):
		return model.Invalid("rateLimit", "must be from %g to %d attempts a second, or 0 for no limit", minRateLimit, maxRateLimit)
	}
	if in.Filter.Value != "" {
		if err := expr.Check(d.Filter); err != nil {
			return model.Invalid("filter", "%s", err)
		}
	}
	if d.Profile = format.Name; d.Profile != earlierProfile {
		// Each profile has its own form of secret, if it has one at all.
		d.secrets.Secret, d.secrets.PreviousSecret, d.secrets.PreviousUntil = "", "", time.Time{}
		if format.NewSecret != nil {
			d.secrets.Secret = format.NewSecret()
		}
	}
	return cmp.Or(model.CheckLine("name", d.Name, 255), model.CheckText("description", d.Description, 2000), d.applyRetries(in, format.Retry))
}

func (d *draft) applyRetries(in Input, defaults retry.Policy) error {
	p, given := &d.RetryPolicy, in.RetryPolicy.Value
	if d.isNew || in.RetryPolicy.Null {
		*p = defaults
	}
	set(given.Algorithm, &p.Algorithm, defaults.Algorithm)
	set(given.FirstRetry, &p.FirstRetry, defaults.FirstRetry)
	set(given.Interval, &p.Interval, defaults.Interval)
	set(given.NumberOfRetries, &p.NumberOfRetries, defaults.NumberOfRetries)
	set(given.RepeatSequenceCount, &p.RepeatSequenceCount, defaults.RepeatSequenceCount)
	set(given.RepeatSequenceWaitTime, &p.RepeatSequenceWaitTime, defaults.RepeatSequenceWaitTime)
	set(given.Multiplier, &p.Multiplier, defaults.Multiplier)
	set(given.MaxInterval, &p.MaxInterval, defaults.MaxInterval)
	set(given.Jitter, &p.Jitter, defaults.Jitter)
	// The provider has the flag in two places, and its examples set one to true and the other to false.
	// To hold is the choice that loses nothing.
	if given.DeactivateFlag.Set || in.DeactivateFlag.Set {
		p.DeactivateFlag = given.DeactivateFlag.Value || in.DeactivateFlag.Value
	}
	err := p.Validate()
	if bad, ok := errors.AsType[*retry.FieldError](err); ok {
		return model.Invalid("retryPolicy."+bad.Field, "%s", bad.Reason)
	}
	return err
}
