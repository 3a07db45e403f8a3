// Package api is Hookhold's REST interface, as openapi.yaml describes it. It reads requests, calls the service and
// writes replies; the rules are in the service. The programs in cmd wire it up. It is not meant to be imported by others.
package api

import (
	"log/slog"
	"net/http"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"

	"github.com/hookhold/hookhold/internal/auth"
	"github.com/hookhold/hookhold/internal/service"
	"github.com/hookhold/hookhold/internal/service/keys"
	"github.com/hookhold/hookhold/internal/telemetry"
)

// Server answers the REST routes.
type Server struct {
	Service   *service.Service
	Auth      *auth.Authenticator
	Telemetry *telemetry.Telemetry
	Log       *slog.Logger
}

// Router has every route. Each but the health checks and the public keys needs credentials.
func (s *Server) Router() chi.Router {
	r := chi.NewRouter()
	r.Use(middleware.StripSlashes)
	r.NotFound(noRoute)
	r.MethodNotAllowed(func(w http.ResponseWriter, request *http.Request) { wrongMethod(r, w, request) })
	r.Get("/healthz", Healthz)
	r.Get("/readyz", s.readyz)
	r.Method("GET", "/.well-known/jwks.json", s.serve("GET /.well-known/jwks.json", s.jwks))
	r.Method("GET", "/signingKeys/public", s.serve("GET /signingKeys/public", s.publicKey))

	route := func(method, pattern string, handle handler) {
		r.Method(method, pattern, s.serve(method+" "+pattern, s.authenticated(inTurn(handle))))
	}
	// Publishing one event and sending a test keep no connection to the database, so they need not wait their turn.
	outOfTurn := func(pattern string, handle handler) { r.Method("POST", pattern, s.serve("POST "+pattern, handle)) }
	for _, provider := range []string{"/notification-subscriptions/v2", "/notification-subscriptions/v1"} {
		route("POST", provider+"/webhooks", s.createSubscription)
		route("GET", provider+"/webhooks", s.listSubscriptions)
		route("GET", provider+"/webhooks/{webhookId}", s.getSubscription)
		route("PATCH", provider+"/webhooks/{webhookId}", s.updateSubscription)
		route("DELETE", provider+"/webhooks/{webhookId}", s.deleteSubscription)
		outOfTurn(provider+"/webhooks/{webhookId}", s.authenticated(s.testSubscription))
		route("PUT", provider+"/webhooks/{webhookId}/status", s.setStatus)
		route("GET", provider+"/webhooks/{webhookId}/secret", s.getSecret)
		route("POST", provider+"/webhooks/{webhookId}/secret/rotate", s.rotateSecret)
		route("GET", provider+"/webhooks/{webhookId}/history", s.getHistory)
		route("GET", provider+"/products/{organizationId}", s.enabledProducts)
	}
	route("POST", "/kms/egress/v2/keys-sym", s.organizationKey((*keys.Service).SymmetricKey))
	route("POST", "/kms/egress/v2/keys-asym", s.organizationKey((*keys.Service).AsymmetricKey))

	route("GET", "/v1/signing-keys", s.listSigningKeys)
	route("POST", "/v1/signing-keys", s.rotateSigningKey)
	route("DELETE", "/v1/signing-keys/{kid}", s.deleteSigningKey)
	route("POST", "/v1/master-key/reseal", s.reseal)

	route("POST", "/v1/organizations", s.createOrganization)
	route("GET", "/v1/organizations", s.listOrganizations)
	route("GET", "/v1/organizations/{organizationId}", s.getOrganization)
	route("PATCH", "/v1/organizations/{organizationId}", s.updateOrganization)

	route("GET", "/v1/products", s.listProducts)
	route("GET", "/v1/products/{productId}", s.getProduct)
	route("PUT", "/v1/products/{productId}", s.putProduct)
	route("DELETE", "/v1/products/{productId}", s.deleteProduct)

	route("POST", "/v1/api-keys", s.createAPIKey)
	route("GET", "/v1/api-keys", s.listAPIKeys)
	route("DELETE", "/v1/api-keys/{keyId}", s.revokeAPIKey)
	route("POST", "/v1/portal-links", s.createPortalLink)

	outOfTurn("/v1/events", s.publishing(s.publish))
	route("POST", "/v1/events/batch", s.publishBatch)
	route("GET", "/v1/events", s.listEvents)
	route("GET", "/v1/events/{eventId}", s.getEvent)
	route("GET", "/v1/events/{eventId}/explanation", s.explainEvent)
	route("DELETE", "/v1/events/{eventId}/payload", s.erasePayload)
	route("POST", "/v1/events/{eventId}/republish", s.republishEvent)

	route("GET", "/v1/notifications", s.listNotifications)
	route("GET", "/v1/notifications/{notificationId}", s.getNotification)
	route("POST", "/v1/notifications/{notificationId}/replay", s.replayNotification)
	route("GET", "/v1/failures", s.listFailures)

	route("POST", "/v1/replays", s.startReplay)
	route("GET", "/v1/replays", s.listReplays)
	route("GET", "/v1/replays/{replayId}", s.getReplay)
	route("DELETE", "/v1/replays/{replayId}", s.cancelReplay)
	return r
}

// Healthz says that the process is alive.
func Healthz(w http.ResponseWriter, _ *http.Request) { writeJSON(w, http.StatusOK, statusBody{"ok"}) }

func (s *Server) readyz(w http.ResponseWriter, r *http.Request) {
	if s.Service.Ready(r.Context()) != nil {
		writeError(w, errDatabaseAway)
		return
	}
	writeJSON(w, http.StatusOK, statusBody{"ok"})
}

type statusBody struct {
	Status string `json:"status"`
}
