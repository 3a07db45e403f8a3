package api

import (
	"context"
	"errors"
	"net/http"
	"time"

	"go.opentelemetry.io/contrib/instrumentation/net/http/otelhttp"
	"go.opentelemetry.io/otel/metric/noop"
	"go.opentelemetry.io/otel/propagation"

	"github.com/hookhold/hookhold/internal/model"
)

// requestTimeout bounds a request's wait for the database.
const requestTimeout = 10 * time.Second

// handler answers a call, or returns the error that is to be its answer.
type handler func(*call) error

func (s *Server) authenticated(handle handler) handler {
	return func(c *call) error {
		who, proof, err := s.Auth.Request(c.r)
		if err != nil {
			return err
		}
		if err := c.pass.Identify(who); err != nil {
			return err
		}
		if proof != nil {
			// The rest of the signature has shown who is sending the body, so it may be as long as any.
			body, err := c.body(batchBody)
			if err == nil {
				err = proof.CheckBody(body)
			}
			if err != nil {
				return err
			}
			c.r.ContentLength = int64(len(body))
		}
		c.who = who
		return handle(c)
	}
}

// publishing is authenticated, but first tries on what is remembered of the caller's key. The commit confirms
// that for its whole group at once, which spares each request a round trip to the database. A refusal may come of
// what has changed since, or be none of a revoked key's business, so the request then starts over.
func (s *Server) publishing(handle handler) handler {
	inFull := s.authenticated(handle)
	return func(c *call) error {
		who, known := s.Auth.Recall(c.r)
		if !known {
			return inFull(c)
		}
		c.who = who
		err := c.pass.Identify(who)
		if err == nil {
			err = handle(c)
		}
		if _, refused := errors.AsType[*model.Error](err); refused {
			return inFull(c)
		}
		return err
	}
}

func inTurn(handle handler) handler {
	return func(c *call) error {
		if err := c.pass.AwaitTurn(c.ctx); err != nil {
			return err
		}
		return handle(c)
	}
}

func (s *Server) serve(name string, handle handler) http.Handler {
	answer := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		ctx, cancel := context.WithCancel(r.Context())
		defer cancel()
		c := &call{w: w, r: r, ctx: ctx, deadline: time.AfterFunc(requestTimeout, cancel)}
		defer c.deadline.Stop()
		defer s.recoverPanic(c, name)
		var err error
		c.pass, err = s.Service.Gate.Enter()
		defer c.pass.Leave()
		if err == nil {
			err = handle(c)
		}
		if err != nil {
			s.fail(c, name, err)
		}
	})
	if !s.Telemetry.Tracing() {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			// The caller's trace id is still worth keeping with its event.
			if r.Header["Traceparent"] != nil {
				r = r.WithContext(propagation.TraceContext{}.Extract(r.Context(), propagation.HeaderCarrier(r.Header)))
			}
			answer(w, r)
		})
	}
	return otelhttp.NewHandler(answer, name,
		otelhttp.WithTracerProvider(s.Telemetry.Traces), otelhttp.WithMeterProvider(noop.NewMeterProvider()),
		otelhttp.WithPropagators(propagation.TraceContext{}),
		otelhttp.WithSpanNameFormatter(func(string, *http.Request) string { return name }))
}
