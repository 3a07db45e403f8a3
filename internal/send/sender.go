package delivery

import (
	"context"
	"log/slog"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/egress"
	"github.com/hookhold/hookhold/internal/keyring"
	"github.com/hookhold/hookhold/internal/mail"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/oauth"
	"github.com/hookhold/hookhold/internal/profile"
	"github.com/hookhold/hookhold/internal/telemetry"
)

// Sender makes one attempt. A merchant's failure is a result, never an error.
type Sender struct {
	Egress *egress.Client
	Tokens *oauth.Tokens
	Signer *keyring.Signer
	// Mailer is nil if no mail server is set.
	Mailer    *mail.Mailer
	Telemetry *telemetry.Telemetry
	Log       *slog.Logger
	// Timeout is the one deadline for a whole attempt.
	Timeout time.Duration
}

// outcome is an attempt, with what it means for the next.
type outcome struct {
	model.Attempt
	ended time.Time
	// retryAfter is how long the endpoint asked to be left alone.
	retryAfter time.Duration
	// hopeless: the fault is in this one notification, so neither a retry nor a suspension would help.
	hopeless bool
}

// Test sends an event that is stored nowhere, and tells how it went.
func (s *Sender) Test(ctx context.Context, target *model.Target, event *model.Event) model.Attempt {
	return s.send(ctx, target, event, model.NewID(), 0).Attempt
}

func (s *Sender) send(ctx context.Context, target *model.Target, event *model.Event, notificationID uuid.UUID, retryNumber int) outcome {
	message := profile.Message{
		Target: target, Event: event, NotificationID: notificationID,
		AttemptID: model.NewID(), RetryNumber: retryNumber, Now: time.Now(), SigningKey: s.Signer.Key(),
	}
	ctx, finish := s.Telemetry.StartAttempt(ctx, event)
	ctx, cancel := context.WithTimeout(ctx, s.Timeout)
	defer cancel()

	send := s.post
	if target.Email != "" {
		send = s.email
	}
	out := send(ctx, message)
	out.ended = time.Now()
	out.ID, out.NotificationID, out.SubscriptionID, out.RetryNumber = message.AttemptID, notificationID, target.ID, retryNumber
	out.AttemptedAt, out.DurationMs = message.Now.UTC(), int(out.ended.Sub(message.Now).Milliseconds())
	out.Detail = model.Readable([]byte(out.Detail))
	finish(out.Attempt)
	s.log(ctx, out.Attempt)
	return out
}

// email is an attempt over SMTP. A payload that must be encrypted is left out, since mail is not.
func (s *Sender) email(ctx context.Context, m profile.Message) outcome {
	if s.Mailer == nil {
		return failure(model.CauseSMTP, "this worker has no mail server: set HOOKHOLD_SMTP_URL and HOOKHOLD_MAIL_FROM")
	}
	message := mail.Message{To: m.Target.Email, NotificationID: m.NotificationID, Event: m.Event, Now: m.Now}
	if !m.Event.Encrypt {
		message.Payload = m.Payload()
	}
	var out outcome
	if err := s.Mailer.Send(ctx, message); err != nil {
		out = failure(model.CauseSMTP, err.Error())
	}
	out.Request = "MAIL TO " + m.Target.Email
	return out
}

func failure(cause model.Cause, detail string) outcome {
	return outcome{Attempt: model.Attempt{Cause: cause, Detail: detail}}
}

// log writes one line an attempt. It holds ids alone: a URL or an answer may hold a secret.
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
