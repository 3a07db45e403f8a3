package api

import (
	"cmp"
	"net/http"
	"strings"
	"time"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/keys"
)

type portalLinkBody struct {
	URL       string    `json:"url"`
	ExpiresAt time.Time `json:"expiresAt"`
}

func (s *Server) createPortalLink(c *call) error {
	in, err := read[keys.PortalLinkInput](c, model.MayManage, ordinaryBody)
	if err != nil {
		return err
	}
	guest, err := s.Service.Keys.PortalGuest(c.ctx, c.who, in)
	if err != nil {
		return err
	}
	token, expiresAt, err := s.Auth.NewLink(c.ctx, guest)
	// With no public URL set, the address that the caller used is the best guess. Only the caller sees the result.
	scheme := "http://"
	if strings.EqualFold(c.r.Header.Get("X-Forwarded-Proto"), "https") {
		scheme = "https://"
	}
	base := cmp.Or(s.Service.PublicURL, scheme+c.r.Host)
	return reply(c, http.StatusCreated, portalLinkBody{base + "/console/enter?link=" + token, expiresAt.UTC().Truncate(time.Second)}, err)
}
