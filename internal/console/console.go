// Package console is the web console: pages rendered by the server, over the same service as the API.
// Every rule and permission is the service's. What is checked here only decides what is worth showing.
package console

import (
	"log/slog"
	"net/http"
	"net/url"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"

	"github.com/hookhold/hookhold/internal/auth"
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service"
)

// root is the path of the overview, and the start of every other.
const root = "/console"

// anyone marks the routes that need no session.
const anyone model.Permission = ""

type console struct {
	service *service.Service
	auth    *auth.Authenticator
	log     *slog.Logger
	origins *http.CrossOriginProtection
}

type route struct {
	method, path string
	need         model.Permission
	handle       func(*visit) error
}

func (c *console) routes() []route {
	const get, post, read, manage = http.MethodGet, http.MethodPost, model.MayRead, model.MayManage
	return []route{
		{get, "/assets/{name}", anyone, serveAsset},
		{get, "/sign-in", anyone, c.showSignIn},
		{post, "/sign-in", anyone, c.signIn},
		{get, "/enter", anyone, c.enter},
		{post, "/sign-out", read, c.signOut},

		{get, "", read, c.showOverview},
		{get, "/search", read, c.search},
		{get, "/organizations", read, c.listOrganizations},

		{get, "/subscriptions", read, c.listSubscriptions},
		{get, "/subscriptions/new", manage, c.showNewSubscription},
		{post, "/subscriptions/new", manage, c.createSubscription},
		{get, "/subscriptions/{id}", read, c.showSubscription},
		{get, "/subscriptions/{id}/edit", manage, c.showEditSubscription},
		{post, "/subscriptions/{id}/edit", manage, c.updateSubscription},
		{post, "/subscriptions/{id}/enable", manage, c.setStatus(model.StatusActive, "enabled")},
		{post, "/subscriptions/{id}/disable", manage, c.setStatus(model.StatusInactive, "disabled")},
		{post, "/subscriptions/{id}/delete", manage, c.deleteSubscription},
		{post, "/subscriptions/{id}/test", manage, c.testSubscription},
		{post, "/subscriptions/{id}/secret", manage, c.revealSecret},
		{post, "/subscriptions/{id}/secret/rotate", manage, c.rotateSecret},
		{get, "/subscriptions/{id}/replay", manage, c.planPeriod},

		{get, "/events", read, c.listEvents},
		{get, "/events/{id}", read, c.showEvent},
		{post, "/events/{id}/republish", model.MayPublish, c.republishEvent},

		{get, "/notifications", read, c.listNotifications},
		{get, "/notifications/{id}", read, c.showNotification},
		{post, "/notifications/{id}/replay", manage, c.replayNotification},

		{get, "/failures", read, c.listFailures},
		{get, "/failures/export", read, c.exportFailures},
		{get, "/failures/replay", manage, c.planFailures},

		{get, "/replays", read, c.listReplays},
		{post, "/replays", manage, c.startReplays},
		{post, "/replays/{id}/cancel", manage, c.cancelReplay},
	}
}

// New serves everything under /console.
func New(s *service.Service, a *auth.Authenticator, log *slog.Logger) http.Handler {
	c := &console{service: s, auth: a, log: log, origins: http.NewCrossOriginProtection()}
	if public, err := url.Parse(s.PublicURL); err == nil && public.Host != "" {
		// A proxy may rewrite Host. The setting was checked at start, so this cannot fail.
		_ = c.origins.AddTrustedOrigin(public.Scheme + "://" + public.Host)
	}
	router := chi.NewRouter()
	router.Use(middleware.StripSlashes)
	for _, r := range c.routes() {
		router.Method(r.method, root+r.path, c.guard(r))
		if r.method == http.MethodGet {
			router.Method(http.MethodHead, root+r.path, c.guard(r))
		}
	}
	// The wrong method is a 404 too: it comes from opening the address of a form's result, where there is no page.
	noPage := c.guard(route{need: model.MayRead, handle: func(*visit) error { return errNoPage }})
	router.NotFound(noPage)
	router.MethodNotAllowed(noPage)
	return router
}
