package api

import (
	"net/http"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/logs"
)

const idempotencyHeader = "Idempotency-Key"

func (s *Server) publish(c *call) error {
	event, err := read[model.NewEvent](c, model.MayPublish, eventBody)
	if err != nil {
		return err
	}
	if key := c.r.Header.Get(idempotencyHeader); key != "" {
		if event.IdempotencyKey != "" && event.IdempotencyKey != key {
			return model.Invalid("idempotencyKey", "differs from the %s header: give only one of them", idempotencyHeader)
		}
		event.IdempotencyKey = key
	}
	receipt, err := s.Service.Publisher.Publish(c.ctx, c.who, event)
	return reply(c, http.StatusAccepted, receipt, err)
}

type batchRequest struct {
	Events []model.NewEvent `json:"events"`
}

type batchReceipts struct {
	Items []model.Receipt `json:"items"`
}

func (s *Server) publishBatch(c *call) error {
	in, err := read[batchRequest](c, model.MayPublish, batchBody)
	if err != nil {
		return err
	}
	if c.r.Header.Get(idempotencyHeader) != "" {
		// To ignore it would let the caller believe that a repeat is safe.
		return model.Invalid(idempotencyHeader, "does not apply to a batch: give each event its own idempotencyKey")
	}
	receipts, err := s.Service.Publisher.PublishBatch(c.ctx, c.who, in.Events)
	return reply(c, http.StatusAccepted, batchReceipts{receipts}, err)
}

func (s *Server) listEvents(c *call) error {
	q := c.query()
	filter := model.LogFilter{
		OrganizationID: q.text("organizationId"), EventType: q.text("eventType"), RecordID: q.text("recordId"),
		Rejected: q.flag("rejected"), Since: q.time("since"), Until: q.time("until"),
	}
	if trace := q.text("traceId"); trace != "" {
		if filter.TraceID = logs.TraceID(trace); filter.TraceID == "" {
			q.refuse("traceId", "must be a W3C trace id, which is 32 hexadecimal digits, or a traceparent")
		}
	}
	page := q.page()
	if err := q.check(); err != nil {
		return err
	}
	list, err := s.Service.Logs.ListEvents(c.ctx, c.who, filter, page)
	return reply(c, http.StatusOK, list, err)
}

func (s *Server) getEvent(c *call) error {
	event, err := s.Service.Logs.GetEvent(c.ctx, c.who, c.path("eventId"))
	return reply(c, http.StatusOK, event, err)
}

func (s *Server) explainEvent(c *call) error {
	q := c.query()
	webhookID := q.id("webhookId")
	if err := q.check(); err != nil {
		return err
	}
	explanation, err := s.Service.Logs.ExplainEvent(c.ctx, c.who, c.path("eventId"), webhookID)
	return reply(c, http.StatusOK, explanation, err)
}

func (s *Server) erasePayload(c *call) error {
	erasure, err := s.Service.Logs.ErasePayload(c.ctx, c.who, c.path("eventId"))
	return reply(c, http.StatusOK, erasure, err)
}

type republished struct {
	EventID uuid.UUID `json:"eventId"`
}

func (s *Server) republishEvent(c *call) error {
	id, err := s.Service.Logs.RepublishEvent(c.ctx, c.who, c.path("eventId"))
	return reply(c, http.StatusAccepted, republished{id}, err)
}
