package api

import (
	"maps"
	"net/http"
	"net/url"
	"strings"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/subscriptions"
)

var deleted = statusBody{"successfully deleted"}

func replySubscription(c *call, status int, sub model.Subscription, err error) error {
	if err != nil {
		return err
	}
	return reply(c, status, newSubscriptionBody(sub), nil)
}

func (s *Server) createSubscription(c *call) error {
	in, err := read[subscriptions.Input](c, model.MayManage, ordinaryBody)
	if err != nil {
		return err
	}
	sub, err := s.Service.Subscriptions.Create(c.ctx, c.who, in)
	return replySubscription(c, http.StatusCreated, sub, err)
}

func (s *Server) updateSubscription(c *call) error {
	in, err := read[subscriptions.Input](c, model.MayManage, ordinaryBody)
	if err != nil {
		return err
	}
	sub, err := s.Service.Subscriptions.Update(c.ctx, c.who, c.path("webhookId"), in)
	return replySubscription(c, http.StatusOK, sub, err)
}

func (s *Server) getSubscription(c *call) error {
	sub, err := s.Service.Subscriptions.Get(c.ctx, c.who, c.path("webhookId"))
	return replySubscription(c, http.StatusOK, sub, err)
}

// listSubscriptions answers with a bare array, as the provider does, so the next page is named in a header.
func (s *Server) listSubscriptions(c *call) error {
	q := c.query()
	filter := subscriptions.Filter{
		OrganizationID: q.text("organizationId"), ProductID: q.text("productId"), EventType: q.text("eventType"), Search: q.text("q"),
	}
	q.enum("status", &filter.Status)
	page := q.page()
	if err := q.check(); err != nil {
		return err
	}
	list, err := s.Service.Subscriptions.List(c.ctx, c.who, filter, page)
	if err != nil {
		return err
	}
	if list.NextCursor != nil {
		values := c.r.URL.Query()
		maps.DeleteFunc(values, func(name string, _ []string) bool { return strings.EqualFold(name, "cursor") })
		values.Set("cursor", *list.NextCursor)
		next := url.URL{Path: c.r.URL.Path, RawQuery: values.Encode()}
		c.w.Header().Set("Link", "<"+next.String()+`>; rel="next"`)
	}
	bodies := make([]subscriptionBody, len(list.Items))
	for i, sub := range list.Items {
		bodies[i] = newSubscriptionBody(sub)
	}
	return reply(c, http.StatusOK, bodies, nil)
}

func (s *Server) deleteSubscription(c *call) error {
	return reply(c, http.StatusOK, deleted, s.Service.Subscriptions.Delete(c.ctx, c.who, c.path("webhookId"), false))
}

func (s *Server) setStatus(c *call) error {
	in, err := read[statusBody](c, model.MayManage, ordinaryBody)
	if err != nil {
		return err
	}
	sub, err := s.Service.Subscriptions.SetStatus(c.ctx, c.who, c.path("webhookId"), model.Status(strings.ToUpper(in.Status)))
	return reply(c, http.StatusOK, statusBody{string(sub.Status)}, err)
}

func (s *Server) testSubscription(c *call) error {
	test, err := s.Service.Subscriptions.Test(c.ctx, c.who, c.path("webhookId"))
	return reply(c, http.StatusCreated, newTestBody(test), err)
}

func (s *Server) getHistory(c *call) error {
	q := c.query()
	page := q.page()
	if err := q.check(); err != nil {
		return err
	}
	list, err := s.Service.Subscriptions.History(c.ctx, c.who, c.path("webhookId"), page)
	return reply(c, http.StatusOK, list, err)
}
