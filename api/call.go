package api

import (
	"context"
	"encoding/json"
	"net/http"
	"net/url"
	"time"

	"github.com/go-chi/chi/v5"

	"github.com/hookhold/hookhold/internal/auth/admission"
	"github.com/hookhold/hookhold/internal/lenient"
	"github.com/hookhold/hookhold/internal/model"
)

// call is one request.
type call struct {
	w    http.ResponseWriter
	r    *http.Request
	who  model.Principal
	pass *admission.Pass
	// received is the body, once it has been read, and unreceived is why it could not be.
	received   []byte
	unreceived error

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
