package api

import (
	"net/http"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/directory"
)

func (s *Server) putProduct(c *call) error {
	in, err := read[directory.ProductInput](c, model.MayOperate, ordinaryBody)
	if err != nil {
		return err
	}
	product, err := s.Service.Directory.PutProduct(c.ctx, c.who, c.path("productId"), in)
	return reply(c, http.StatusOK, product, err)
}

func (s *Server) getProduct(c *call) error {
	product, err := s.Service.Directory.GetProduct(c.ctx, c.who, c.path("productId"))
	return reply(c, http.StatusOK, product, err)
}

func (s *Server) deleteProduct(c *call) error {
	return reply(c, http.StatusOK, deleted, s.Service.Directory.DeleteProduct(c.ctx, c.who, c.path("productId")))
}

func (s *Server) listProducts(c *call) error {
	q := c.query()
	page := q.page()
	if err := q.check(); err != nil {
		return err
	}
	list, err := s.Service.Directory.ListProducts(c.ctx, c.who, page)
	return reply(c, http.StatusOK, list, err)
}

func (s *Server) enabledProducts(c *call) error {
	products, err := s.Service.Directory.EnabledProducts(c.ctx, c.who, c.path("organizationId"))
	return reply(c, http.StatusOK, products, err)
}
