// Package send is the third stage of an event: one attempt to deliver one notification, over HTTP or mail.
// It runs no SQL, and leaves it to its caller to decide what follows.
package send

import (
	"context"
	"log/slog"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/keyring"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/send/egress"
	"github.com/hookhold/hookhold/internal/send/mail"
	"github.com/hookhold/hookhold/internal/send/oauth"
	"github.com/hookhold/hookhold/internal/send/profile"
	"github.com/hookhold/hookhold/internal/telemetry"
)

// Clock is the database's, by which attempts are logged. Signatures carry this machine's time.
type Clock interface {
	Now() time.Time
	NewID() uuid.UUID
}

// Sender makes delivery attempts. An endpoint's failure is reported in the Outcome, never as a Go error.
type Sender struct {
	Egress *egress.Client
	Tokens *oauth.Tokens
	Signer *keyring.Signer
	Clock  Clock
	// Mailer is nil if no mail server is set.
	Mailer    *mail.Mailer
	Telemetry *telemetry.Telemetry
	Log       *slog.Logger
	// Timeout is the one deadline for a whole attempt.
	Timeout time.Duration
}

// Outcome is the record of an attempt, with what it implies for retrying.
type Outcome struct {
	model.Attempt
	Ended time.Time
	// RetryAfter is the delay that the endpoint asked for in its Retry-After header.
	RetryAfter time.Duration
	// Permanent means that the fault is in this one notification, so neither a retry nor a suspension would help.
	Permanent bool
}

// Test makes one attempt with an event that is not stored, and returns its record.
func (s *Sender) Test(ctx context.Context, target *model.Target, event *model.Event) model.Attempt {
	return s.Send(ctx, target, event, model.NewID(), 0).Attempt
}

// Send makes one attempt, within the Timeout, and logs it.
func (s *Sender) Send(ctx context.Context, target *model.Target, event *model.Event, notificationID uuid.UUID, retryNumber int) Outcome {
	now, storedNow := time.Now(), s.Clock.Now()
	message := profile.Message{
		Target: target, Event: event, NotificationID: notificationID,
		AttemptID: s.Clock.NewID(), RetryNumber: retryNumber, Now: now, DatabaseAhead: storedNow.Sub(now), SigningKey: s.Signer.Key(),
	}
	ctx, finish := s.Telemetry.StartAttempt(ctx, event)
	ctx, cancel := context.WithTimeout(ctx, s.Timeout)
	defer cancel()

	transport := s.post
	if target.Email != "" {
		transport = s.email
	}
	out := transport(ctx, message)
	out.Ended = time.Now()
	out.ID, out.NotificationID, out.SubscriptionID, out.RetryNumber = message.AttemptID, notificationID, target.ID, retryNumber
	out.AttemptedAt, out.DurationMs = storedNow.UTC(), int(out.Ended.Sub(now).Milliseconds())
	out.Detail = model.Readable([]byte(out.Detail))
	finish(out.Attempt)
	s.log(ctx, out.Attempt)
	return out
}

// email makes an attempt over SMTP. A payload that must be encrypted is left out, since mail is not encrypted.
func (s *Sender) email(ctx context.Context, m profile.Message) Outcome {
	if s.Mailer == nil {
		return failure(model.CauseSMTP, "this worker has no mail server: set HOOKHOLD_SMTP_URL and HOOKHOLD_MAIL_FROM")
	}
	message := mail.Message{To: m.Target.Email, NotificationID: m.NotificationID, Event: m.Event, Now: m.Now}
	if !m.Event.Encrypt {
		message.Payload = m.Payload()
	}
	var out Outcome
	if err := s.Mailer.Send(ctx, message); err != nil {
		out = failure(model.CauseSMTP, err.Error())
	}
	out.Request = "MAIL TO " + m.Target.Email
	return out
}

func failure(cause model.Cause, detail string) Outcome {
	return Outcome{Attempt: model.Attempt{Cause: cause, Detail: detail}}
}

// log writes one line for each attempt. It includes only ids, because a URL or a response may contain a secret.
func (s *Sender) log(ctx context.Context, attempt model.Attempt) {
	level, text := slog.LevelInfo, "attempt failed"
	if attempt.Succeeded() {
		level, text = slog.LevelDebug, "attempt succeeded"
	}
	if s.Log.Enabled(ctx, level) {
		s.Log.Log(ctx, level, text,
			"webhookId", attempt.SubscriptionID, "notificationId", attempt.NotificationID, "transactionTraceId", attempt.ID,
			"retryNumber", attempt.RetryNumber, "cause", attempt.Cause, "statusCode", attempt.StatusCode, "durationMs", attempt.DurationMs)
	}
}
