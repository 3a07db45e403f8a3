package api

import (
	"io"
	"net/http"
	"strings"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/logs/download"
)

func (q *query) notificationFilter() model.LogFilter {
	filter := model.LogFilter{
		SubscriptionID: q.id("webhookId"), OrganizationID: q.text("organizationId"), EventID: q.id("eventId"),
		EventType: q.text("eventType"), Since: q.time("since"), Until: q.time("until"),
	}
	q.enum("status", &filter.Status)
	return filter
}

func (s *Server) listNotifications(c *call) error {
	q := c.query()
	filter, page := q.notificationFilter(), q.page()
	if err := q.check(); err != nil {
		return err
	}
	list, err := s.Service.Logs.ListNotifications(c.ctx, c.who, filter, page)
	return reply(c, http.StatusOK, list, err)
}

func (s *Server) getNotification(c *call) error {
	notification, err := s.Service.Logs.GetNotification(c.ctx, c.who, c.path("notificationId"))
	return reply(c, http.StatusOK, notification, err)
}

func (s *Server) replayNotification(c *call) error {
	notification, err := s.Service.Logs.ReplayNotification(c.ctx, c.who, c.path("notificationId"))
	return reply(c, http.StatusAccepted, notification, err)
}

func (s *Server) listFailures(c *call) error {
	q := c.query()
	filter, page, format := q.notificationFilter(), q.page(), strings.ToLower(q.text("format"))
	q.enum("cause", &filter.Cause)
	if format != "" && format != "json" && format != "csv" {
		q.refuse("format", "must be json or csv")
	}
	if err := q.check(); err != nil {
		return err
	}
	if format == "csv" {
		// An export takes as long as it is long. Each of its pages has a deadline instead.
		c.deadline.Stop()
		return download.CSV(c.w, "failures.csv", func(file io.Writer) error {
			return s.Service.Logs.ExportFailures(c.ctx, c.who, filter, page, file)
		})
	}
	list, err := s.Service.Logs.ListFailures(c.ctx, c.who, filter, page)
	return reply(c, http.StatusOK, list, err)
}
