package api

import (
	"net/http"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/directory"
)

func (s *Server) createOrganization(c *call) error {
	in, err := read[directory.OrganizationInput](c, model.MayOperate, ordinaryBody)
	if err != nil {
		return err
	}
	organization, err := s.Service.Directory.CreateOrganization(c.ctx, c.who, in)
	return reply(c, http.StatusCreated, organization, err)
}

func (s *Server) updateOrganization(c *call) error {
	in, err := read[directory.OrganizationInput](c, model.MayOperate, ordinaryBody)
	if err != nil {
		return err
	}
	organization, err := s.Service.Directory.UpdateOrganization(c.ctx, c.who, c.path("organizationId"), in)
	return reply(c, http.StatusOK, organization, err)
}

func (s *Server) getOrganization(c *call) error {
	organization, err := s.Service.Directory.GetOrganization(c.ctx, c.who, c.path("organizationId"))
	return reply(c, http.StatusOK, organization, err)
}

func (s *Server) listOrganizations(c *call) error {
	q := c.query()
	filter, page := directory.OrganizationFilter{ParentID: q.text("parentId"), Search: q.text("q")}, q.page()
	if err := q.check(); err != nil {
		return err
	}
	list, err := s.Service.Directory.ListOrganizations(c.ctx, c.who, filter, page)
	return reply(c, http.StatusOK, list, err)
}
