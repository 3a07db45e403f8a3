package send

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/send/egress"
	"github.com/hookhold/hookhold/internal/send/oauth"
	"github.com/hookhold/hookhold/internal/send/profile"
)

// post makes an attempt over HTTP.
func (s *Sender) post(ctx context.Context, message profile.Message) Outcome {
	target := message.Target
	format, known := profile.Find(target.Profile)
	if !known {
		return failure(model.CauseEncoding, fmt.Sprintf("this worker does not know profile %s: upgrade it", target.Profile))
	}
	request, err := format.Request(message)
	if err != nil {
		out := failure(model.CauseEncoding, err.Error())
		out.Permanent = errors.Is(err, profile.ErrUnrepresentable)
		return out
	}
	request.Header.Set("Content-Type", "application/json")
	var token string
	if target.SecurityPolicy.Type != model.SecurityKey {
		token, err = s.Tokens.Get(ctx, target, message.SigningKey)
		if refused, ok := errors.AsType[*oauth.Error](err); ok {
			return failure(refused.Cause, refused.Detail)
		}
		request.Header.Set("Authorization", "Bearer "+token)
	}
	for name, value := range target.Secrets.Headers {
		if request.Header.Get(name) == "" {
			request.Header.Set(name, value)
		}
	}

	result := s.Egress.Do(ctx, egress.Request{Method: http.MethodPost, URL: target.Secrets.WebhookURL, Header: request.Header, Body: request.Body})
	out := failure(result.Cause, result.Detail)
	out.Request, out.StatusCode, out.ResponseBody = describe(target, request.Header), result.StatusCode, redact(result.Body, target, token)
	if result.Cause == "" && !format.Accepts(result.StatusCode) {
		out.Cause = model.CauseHTTPStatus
	}
	switch result.StatusCode {
	case http.StatusTooManyRequests, http.StatusServiceUnavailable:
		out.RetryAfter = egress.RetryAfter(result.Header, time.Now())
	case http.StatusUnauthorized:
		if token != "" {
			s.Tokens.Reject(target, token)
		}
	}
	return out
}

// describe formats the request line and headers for the attempt log. The query is left out, because it may hold a token.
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
