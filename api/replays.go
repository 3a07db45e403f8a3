package api

import (
	"net/http"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/logs"
)

func (s *Server) startReplay(c *call) error {
	in, err := read[logs.ReplayInput](c, model.MayManage, ordinaryBody)
	if err != nil {
		return err
	}
	replay, err := s.Service.Logs.StartReplay(c.ctx, c.who, in)
	return reply(c, http.StatusAccepted, replay, err)
}

func (s *Server) getReplay(c *call) error {
	replay, err := s.Service.Logs.GetReplay(c.ctx, c.who, c.path("replayId"))
	return reply(c, http.StatusOK, replay, err)
}

func (s *Server) cancelReplay(c *call) error {
	replay, err := s.Service.Logs.CancelReplay(c.ctx, c.who, c.path("replayId"))
	return reply(c, http.StatusOK, replay, err)
}

func (s *Server) listReplays(c *call) error {
	q := c.query()
	subscriptionID, page := q.id("webhookId"), q.page()
	if err := q.check(); err != nil {
		return err
	}
	list, err := s.Service.Logs.ListReplays(c.ctx, c.who, subscriptionID, page)
	return reply(c, http.StatusOK, list, err)
}
