package api

import (
	"crypto/x509"
	"fmt"
	"net/http"

	"github.com/go-jose/go-jose/v4"
	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/keys"
)

func (s *Server) jwks(c *call) error {
	keys, err := s.Service.Keys.PublicKeys(c.ctx)
	if err != nil {
		return err
	}
	var set jose.JSONWebKeySet
	for _, key := range keys {
		public, err := x509.ParsePKIXPublicKey(key.DER)
		if err != nil {
			return fmt.Errorf("read signing key %s: %w", key.ID, err)
		}
		set.Keys = append(set.Keys, jose.JSONWebKey{Key: public, KeyID: key.ID.String(), Algorithm: string(jose.RS256), Use: "sig"})
	}
	return reply(c, http.StatusOK, set, nil)
}

// publicKeyBody is one key, as Payworks serves it.
type publicKeyBody struct {
	ID        uuid.UUID `json:"kid"`
	Value     []byte    `json:"value"`
	Algorithm string    `json:"alg"`
}

func (s *Server) publicKey(c *call) error {
	q := c.query()
	kid := q.text("kid")
	if err := q.check(); err != nil {
		return err
	}
	key, err := s.Service.Keys.PublicKey(c.ctx, kid)
	return reply(c, http.StatusOK, publicKeyBody{key.ID, key.DER, "RSA"}, err)
}

func (s *Server) listSigningKeys(c *call) error {
	if err := c.who.NeedPlatform(); err != nil {
		return err
	}
	list, err := s.Service.Keys.PublicKeys(c.ctx)
	return reply(c, http.StatusOK, model.Page[keys.PublicKey]{Items: list}, err)
}

func (s *Server) rotateSigningKey(c *call) (err error) {
	var in keys.SigningKeyInput
	if c.r.ContentLength != 0 {
		if in, err = read[keys.SigningKeyInput](c, model.MayOperate, ordinaryBody); err != nil {
			return err
		}
	}
	key, err := s.Service.Keys.RotateSigningKey(c.ctx, c.who, in)
	return reply(c, http.StatusCreated, key, err)
}

func (s *Server) deleteSigningKey(c *call) error {
	return reply(c, http.StatusOK, deleted, s.Service.Keys.DeleteSigningKey(c.ctx, c.who, c.path("kid")))
}

type resealBody struct {
	Resealed int `json:"resealed"`
}

func (s *Server) reseal(c *call) error {
	count, err := s.Service.Keys.Reseal(c.ctx, c.who)
	return reply(c, http.StatusOK, resealBody{count}, err)
}
