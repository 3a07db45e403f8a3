package api

import (
	"errors"
	"fmt"
	"net/http"
	"runtime/debug"
	"strings"

	"github.com/go-chi/chi/v5"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
)

// The codes that only HTTP gives rise to.
const (
	codeWrongMethod model.Code = "METHOD_NOT_ALLOWED"
	codeInternal    model.Code = "INTERNAL_ERROR"
)

var statusOf = map[model.Code]int{
	model.CodeInvalid:      http.StatusBadRequest,
	model.CodeUnauthorized: http.StatusUnauthorized,
	model.CodeForbidden:    http.StatusForbidden,
	model.CodeNotFound:     http.StatusNotFound,
	codeWrongMethod:        http.StatusMethodNotAllowed,
	model.CodeConflict:     http.StatusConflict,
	model.CodeTooLarge:     http.StatusRequestEntityTooLarge,
	model.CodeOverloaded:   http.StatusTooManyRequests,
	codeInternal:           http.StatusInternalServerError,
	model.CodeUnavailable:  http.StatusServiceUnavailable,
}

var (
	errDatabaseAway = &model.Error{Code: model.CodeUnavailable, Reason: "the database did not answer: try again, with an idempotency key if you are publishing"}
	errInternal     = &model.Error{Code: codeInternal, Reason: "something went wrong in Hookhold: its log has the cause"}
)

type errorBody struct {
	Reason  model.Code    `json:"reason"`
	Message string        `json:"message"`
	Details []errorDetail `json:"details"`
}

type errorDetail struct {
	Field  string `json:"field"`
	Reason string `json:"reason"`
}

func writeError(w http.ResponseWriter, refusal *model.Error) {
	body := errorBody{Reason: refusal.Code, Message: refusal.Error(), Details: []errorDetail{}}
	if refusal.Field != "" {
		body.Details = append(body.Details, errorDetail{refusal.Field, refusal.Reason})
	}
	switch refusal.Code {
	case model.CodeUnauthorized:
		w.Header().Set("WWW-Authenticate", "Bearer")
	case model.CodeOverloaded, model.CodeUnavailable:
		w.Header().Set("Retry-After", "1")
	}
	writeJSON(w, statusOf[refusal.Code], body)
}

// fail answers with a refusal as it is. Any other error is ours: it is logged, and the caller learns only its kind.
func (s *Server) fail(c *call, route string, err error) {
	refusal, ok := errors.AsType[*model.Error](err)
	switch {
	case ok:
	case store.IsUnavailable(err):
		refusal = errDatabaseAway
		if c.r.Context().Err() == nil {
			s.Log.Warn("the database did not answer", "route", route, "error", err)
		}
	default:
		refusal = errInternal
		s.Log.Error("a request failed", "route", route, "error", err)
	}
	writeError(c.w, refusal)
}

func (s *Server) recoverPanic(c *call, route string) {
	switch cause := recover(); cause {
	case nil:
	case http.ErrAbortHandler:
		panic(cause)
	default:
		s.fail(c, route, fmt.Errorf("panic: %v\n%s", cause, debug.Stack()))
	}
}

func noRoute(w http.ResponseWriter, _ *http.Request) {
	writeError(w, &model.Error{Code: model.CodeNotFound, Reason: "no such route: openapi.yaml lists them"})
}

func wrongMethod(routes chi.Routes, w http.ResponseWriter, r *http.Request) {
	var allowed []string
	for _, method := range []string{"GET", "POST", "PUT", "PATCH", "DELETE"} {
		if routes.Match(chi.NewRouteContext(), method, strings.TrimSuffix(r.URL.EscapedPath(), "/")) {
			allowed = append(allowed, method)
		}
	}
	if allowed == nil {
		// The router sends every method that it has never heard of here, whatever the path.
		noRoute(w, r)
		return
	}
	w.Header().Set("Allow", strings.Join(allowed, ", "))
	writeError(w, &model.Error{Code: codeWrongMethod, Reason: "this route does not take that method: use " + strings.Join(allowed, " or ")})
}
