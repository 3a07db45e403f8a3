package delivery

import (
	"context"
	"fmt"
	"log/slog"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/egress"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/profile"
	"github.com/hookhold/hookhold/internal/telemetry"
)

// Sender makes one attempt. A merchant's failure is a result, never an error.
type Sender struct {
	Egress    *egress.Client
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
}

// Test sends an event that is stored nowhere, and tells how it went.
func (s *Sender) Test(ctx context.Context, target *model.Target, event *model.Event) model.Attempt {
	return s.send(ctx, target, event, model.NewID(), 0).Attempt
}

func (s *Sender) send(ctx context.Context, target *model.Target, event *model.Event, notificationID uuid.UUID, retryNumber int) outcome {
	message := profile.Message{
		Target: target, Event: event, NotificationID: notificationID,
		AttemptID: model.NewID(), RetryNumber: retryNumber, Now: time.Now(),
	}
	ctx, finish := s.Telemetry.StartAttempt(ctx, event)
	ctx, cancel := context.WithTimeout(ctx, s.Timeout)
	defer cancel()

	out := s.post(ctx, message)
	out.ended = time.Now()
	out.ID, out.NotificationID, out.SubscriptionID, out.RetryNumber = message.AttemptID, notificationID, target.ID, retryNumber
	out.AttemptedAt, out.DurationMs = message.Now.UTC(), int(out.ended.Sub(message.Now).Milliseconds())
	out.Detail = model.Readable([]byte(out.Detail))
	finish(out.Attempt)
	s.log(ctx, out.Attempt)
	return out
}

func (s *Sender) post(ctx context.Context, message profile.Message) outcome {
	target := message.Target
	format, known := profile.Find(target.Profile)
	if !known {
		return failure(model.CauseEncoding, fmt.Sprintf("this worker does not know profile %s: upgrade it", target.Profile))
	}
	request, err := format.Render(message)
	if err != nil {
		return failure(model.CauseEncoding, err.Error())
	}
	request.Header.Set("Content-Type", "application/json")
	for name, value := range target.Secrets.Headers {
		if request.Header.Get(name) == "" {
			request.Header.Set(name, value)
		}
	}

	result := s.Egress.Do(ctx, egress.Request{Method: http.MethodPost, URL: target.Secrets.WebhookURL, Header: request.Header, Body: request.Body})
	out := failure(result.Cause, result.Detail)
	out.Request, out.StatusCode, out.ResponseBody = describe(target, request.Header), result.StatusCode, result.Body
	if result.Cause == "" && !format.Accepts(result.StatusCode) {
		out.Cause = model.CauseHTTPStatus
	}
	if result.StatusCode == http.StatusTooManyRequests || result.StatusCode == http.StatusServiceUnavailable {
		out.retryAfter = egress.RetryAfter(result.Header, time.Now())
	}
	return out
}

func failure(cause model.Cause, detail string) outcome {
	return outcome{Attempt: model.Attempt{Cause: cause, Detail: detail}}
}

// describe writes a request's head for the attempt log. The query is left out, because it may hold a token.
func describe(target *model.Target, header http.Header) string {
	url, _, _ := strings.Cut(target.WebhookURL, "?")
	var head strings.Builder
	head.Grow(512)
	head.WriteString("POST " + url)
	for _, name := range slices.Sorted(maps.Keys(header)) {
		value := header[name][0]
		if name == "Authorization" || slices.Contains(target.HeaderNames, name) {
			value = model.Mask
		}
		head.WriteString("\n" + name + ": " + value)
	}
	return head.String()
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
