package api

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/go-chi/chi/v5"

	"github.com/hookhold/hookhold/internal/lenient"
	"github.com/hookhold/hookhold/internal/model"
)

// bodyLimit is the most that a route reads, with how to say so.
type bodyLimit struct {
	bytes int64
	text  string
}

var (
	ordinaryBody = bodyLimit{256 << 10, "256 KiB"}
	// eventBody leaves room for the fields around a payload of the greatest size.
	eventBody = bodyLimit{model.MaxPayloadBytes + 64<<10, "1 MiB of payload"}
	batchBody = bodyLimit{model.MaxBatchBytes, "16 MiB"}
)

// call is one request.
type call struct {
	w   http.ResponseWriter
	r   *http.Request
	who model.Principal

	ctx context.Context
	// deadline cancels ctx. It is wound up again after time that was the client's, not the database's.
	deadline *time.Timer
}

// path is a parameter of the route.
func (c *call) path(name string) string {
	value := chi.URLParam(c.r, name)
	// The router matches on the escaped path whenever that differs from the usual spelling.
	if unescaped, err := url.PathUnescape(value); err == nil && c.r.URL.RawPath != "" {
		value = unescaped
	}
	return lenient.Trim(value)
}

// read decodes the body, if the caller has the permission that it is for:
// someone who may not ask is told so, not what is wrong with the question.
func read[T any](c *call, need model.Permission, limit bodyLimit) (into T, err error) {
	if err := c.who.Need(need); err != nil {
		return into, err
	}
	body, err := c.body(limit)
	if err != nil {
		return into, err
	}
	err = lenient.Decode(body, &into)
	if bad, ok := errors.AsType[*lenient.Error](err); ok {
		field := bad.Field
		if field == "" {
			field = "body"
		}
		return into, model.Invalid(field, "%s", bad.Reason)
	}
	return into, err
}

func (c *call) body(limit bodyLimit) ([]byte, error) {
	tooLarge := func() error {
		return model.Refuse(model.CodeTooLarge, "body", "is larger than %s: send less at a time", limit.text)
	}
	if c.r.ContentLength > limit.bytes {
		return nil, tooLarge()
	}
	if encoding := c.r.Header.Get("Content-Encoding"); encoding != "" && !strings.EqualFold(encoding, "identity") {
		return nil, model.Invalid("Content-Encoding", "is not supported: send the body uncompressed")
	}
	c.deadline.Stop()
	defer c.deadline.Reset(requestTimeout)
	// A claimed length is trusted only so far, or an idle connection could hold 16 MiB.
	body := bytes.NewBuffer(make([]byte, 0, min(max(c.r.ContentLength, 0), 64<<10)+bytes.MinRead))
	_, err := body.ReadFrom(http.MaxBytesReader(c.w, c.r.Body, limit.bytes))
	if _, over := errors.AsType[*http.MaxBytesError](err); over {
		return nil, tooLarge()
	}
	if err != nil {
		return nil, model.Invalid("body", "did not arrive whole, or not in time: send it again")
	}
	return body.Bytes(), nil
}

// reply writes a result, unless getting it failed.
func reply[T any](c *call, status int, result T, err error) error {
	if err == nil {
		writeJSON(c.w, status, result)
	}
	return err
}

func writeJSON[T any](w http.ResponseWriter, status int, body T) {
	w.Header().Set("Content-Type", "application/json")
	w.Header().Set("X-Content-Type-Options", "nosniff")
	w.Header().Set("Cache-Control", "no-store")
	w.WriteHeader(status)
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(body) // Only a client that has gone away can make it fail.
}
