package api

import (
	"context"
	"net/http"
	"time"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/keys"
)

func (s *Server) createAPIKey(c *call) error {
	in, err := read[keys.APIKeyInput](c, model.MayManage, ordinaryBody)
	if err != nil {
		return err
	}
	key, err := s.Service.Keys.CreateAPIKey(c.ctx, c.who, in)
	return reply(c, http.StatusCreated, key, err)
}

func (s *Server) listAPIKeys(c *call) error {
	q := c.query()
	organizationID, page := q.text("organizationId"), q.page()
	if err := q.check(); err != nil {
		return err
	}
	list, err := s.Service.Keys.ListAPIKeys(c.ctx, c.who, organizationID, page)
	return reply(c, http.StatusOK, list, err)
}

func (s *Server) revokeAPIKey(c *call) error {
	key, err := s.Service.Keys.RevokeAPIKey(c.ctx, c.who, c.path("keyId"))
	return reply(c, http.StatusOK, key, err)
}

// keyBody is the provider's reply to a key request.
type keyBody struct {
	SubmitTimeUTC  time.Time           `json:"submitTimeUtc"`
	Status         string              `json:"status"`
	KeyInformation keys.KeyInformation `json:"keyInformation"`
}

// organizationKey answers one of the provider's key routes.
func (s *Server) organizationKey(serve func(*keys.Service, context.Context, model.Principal, keys.KeyRequest) (keys.KeyInformation, error)) handler {
	return func(c *call) error {
		in, err := read[keys.KeyRequest](c, model.MayManage, ordinaryBody)
		if err != nil {
			return err
		}
		info, err := serve(s.Service.Keys, c.ctx, c.who, in)
		return reply(c, http.StatusCreated, keyBody{time.Now().UTC().Truncate(time.Second), "SUCCESS", info}, err)
	}
}

func (s *Server) getSecret(c *call) error {
	secret, err := s.Service.Subscriptions.Secret(c.ctx, c.who, c.path("webhookId"))
	return reply(c, http.StatusOK, secret, err)
}

func (s *Server) rotateSecret(c *call) error {
	secret, err := s.Service.Subscriptions.RotateSecret(c.ctx, c.who, c.path("webhookId"))
	return reply(c, http.StatusOK, secret, err)
}
