package e2e

import (
	"crypto/tls"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"testing"

	"github.com/lestrrat-go/jwx/v3/jwt"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
	"github.com/hookhold/hookhold/internal/testkit/mailtest"
	"github.com/hookhold/hookhold/internal/testkit/testcert"
)

// issueTokens answers each token request with a token of its own.
func issueTokens(tokens *apptest.Endpoint) *apptest.Endpoint {
	return tokens.Handle(func(w http.ResponseWriter, _ apptest.Arrival) {
		w.Header().Set("Content-Type", "application/json")
		_, _ = fmt.Fprintf(w, `{"access_token": "access-token-%d", "token_type": "Bearer", "expires_in": 3600}`, len(tokens.All()))
	})
}

func TestOAuthSharesOneTokenUntilItIsRefused(t *testing.T) {
	h, endpoint := shop(t)
	tokens := apptest.NewEndpoint(t).Answer(http.StatusServiceUnavailable)
	h.Do("POST", "/kms/egress/v2/keys-sym", J{
		"clientRequestAction": "STORE", "keyInformation": J{"organizationId": "shop", "clientKeyId": "client", "key": "client-secret"},
	}).Expect(http.StatusCreated)
	h.Subscribe("shop", endpoint.URL, retries(1000, "200ms", false), J{"securityPolicy": J{"securityType": "oAuth", "config": J{"oAuthURL": tokens.URL}}})

	h.Publish("shop", 0)
	h.AwaitNotifications("status=RETRYING", 1)
	require.Equal(t, "OAUTH", h.Failures("")[0].Cause)
	require.Empty(t, endpoint.All())

	issueTokens(tokens)
	h.PublishRange("shop", 1, 40)
	h.AwaitNotifications("status=DELIVERED", 40)
	asked := tokens.All()
	user, password, _ := asked[len(asked)-1].BasicAuth()
	require.Equal(t, "client:client-secret", user+":"+password)
	token := fmt.Sprint("Bearer access-token-", len(asked))
	for _, a := range endpoint.Take(40) {
		require.Equal(t, token, a.Header.Get("Authorization"))
	}

	endpoint.Handle(func(w http.ResponseWriter, a apptest.Arrival) {
		if a.Header.Get("Authorization") == token {
			http.Error(w, "expired: "+token, http.StatusUnauthorized)
		}
	})
	h.Publish("shop", 40)
	h.AwaitNotifications("status=DELIVERED", 41)
	require.Len(t, tokens.All(), len(asked)+1)
	refused := h.Failures("cause=HTTP_STATUS")[0]
	require.Equal(t, "expired: Bearer ****\n", refused.ResponseBody)
	require.Contains(t, refused.Request, "Authorization: ****")
}

func TestOAuthJWTAssertsWithAPublishedKey(t *testing.T) {
	h, endpoint := shop(t)
	tokens := issueTokens(apptest.NewEndpoint(t))
	policy := J{"securityType": "oAuth_JWT", "config": J{"oAuthURL": tokens.URL, "additionalConfig": J{"client_id": "client", "aud": "idp", "scope": "hooks"}}}
	h.Do("POST", apptest.Webhooks, apptest.NewSubscription("shop", endpoint.URL, J{"securityPolicy": policy, "profile": "PAYWORKS"})).
		Refused(http.StatusBadRequest, "securityPolicy.securityType")
	h.Subscribe("shop", endpoint.URL, J{"securityPolicy": policy})
	h.Publish("shop", 0)

	require.Equal(t, "Bearer access-token-1", endpoint.Next().Header.Get("Authorization"))
	form, err := url.ParseQuery(string(tokens.Next().Body))
	require.NoError(t, err)
	_, err = jwt.ParseString(form.Get("assertion"), jwt.WithKeySet(listedKeys(t, h)), jwt.WithIssuer("client"), jwt.WithSubject("client"), jwt.WithAudience("idp"),
		jwt.WithClaimValue("organizationId", "shop"))
	require.NoError(t, err)
}

func TestATenantCannotAssertAnothersClient(t *testing.T) {
	h, endpoint := shop(t, "-worker=false")
	h.Organization("rival", "")
	client := func(id string) J {
		return J{"securityPolicy": J{"securityType": "oAuth_JWT", "config": J{"oAuthURL": endpoint.URL, "additionalConfig": J{"client_id": id}}}}
	}
	const field = "securityPolicy.config.additionalConfig.client_id"
	owner, rival := h.Key("admin", "shop"), h.Key("operator", "rival")
	owner.Subscribe("shop", endpoint.URL, client("ours"))
	owner.Subscribe("shop", endpoint.URL, client("ours"))
	rival.Do("POST", apptest.Webhooks, apptest.NewSubscription("rival", endpoint.URL, client("ours"))).Refused(http.StatusConflict, field)
	id := rival.Subscribe("rival", endpoint.URL, client("theirs"))
	rival.Do("PATCH", apptest.Webhooks+"/"+id, client("ours")).Refused(http.StatusConflict, field)

	h.Patch(id, client("ours"))
	rival.Patch(id, J{"name": "the platform has allowed it"})
}

func TestMutualTLSThroughTheProxy(t *testing.T) {
	t.Parallel()
	ca := testcert.NewCA(t)
	client := ca.Client(t, "the platform")
	endpoint := apptest.StartEndpoint(t, func(server *httptest.Server) {
		server.TLS = &tls.Config{Certificates: []tls.Certificate{ca.Server(t).TLS}, ClientCAs: ca.Pool, ClientAuth: tls.RequireAndVerifyClientCert}
		server.StartTLS()
	})
	proxy := tunnelTo(t, endpoint)
	h := apptest.Start(t, "-ca-file="+ca.CertFile, "-egress-proxy="+proxy.URL, "-worker=false")
	h.Organizations("shop")
	id := h.Subscribe("shop", endpoint.URL, J{"headers": J{"x-tenant": "blue"}})
	test := func(server *apptest.Hookhold) string {
		return apptest.Read[struct{ Attempt apptest.Attempt }](server.Do("POST", apptest.Webhooks+"/"+id, nil), http.StatusCreated).Attempt.Cause
	}
	require.Equal(t, "BLOCKED_ADDRESS", test(h.AddServer("-egress-allow=127.9.9.9")), "the guard applies behind the proxy")
	require.Empty(t, proxy.All())
	require.Equal(t, "TLS", test(h), "it has no certificate to show")

	h.AddWorker("-client-cert="+client.CertFile, "-client-key="+client.KeyFile)
	h.Publish("shop", 1)
	a := endpoint.Next()
	require.Equal(t, "the platform", a.TLS.PeerCertificates[0].Subject.CommonName)
	require.Equal(t, "blue", a.Header.Get("X-Tenant"))
	require.Equal(t, "CONNECT "+a.Host, proxy.Next().Method+" "+proxy.Next().Host)
}

func TestCustomHeadersCannotReplaceOurs(t *testing.T) {
	h, endpoint := shop(t, "-worker=false")
	for profile, name := range map[string]string{
		"CYBERSOURCE": "V-C-Signature", "VERIFONE": "X-Vfi-Jws", "PAYWORKS": "Authorization", "SIGNED_MESSAGE": "Signature", "STANDARD": "Webhook-Id",
	} {
		h.Do("POST", apptest.Webhooks, apptest.NewSubscription("shop", endpoint.URL, J{"profile": profile, "headers": J{name: "mine"}})).
			Refused(http.StatusBadRequest, "headers."+name)
	}
	id := h.Subscribe("shop", endpoint.URL, J{"headers": J{"Authorization": "Basic bWluZQ=="}})
	h.Do("PATCH", apptest.Webhooks+"/"+id, J{"profile": "PAYWORKS"}).Refused(http.StatusBadRequest, "headers.Authorization")
	h.Do("PATCH", apptest.Webhooks+"/"+id, J{"webhookUrl": "http://user:password@127.0.0.1:9/"}).Refused(http.StatusBadRequest, "webhookUrl")
}

func TestEmailGoesOverStartTLSAndIsRetried(t *testing.T) {
	t.Parallel()
	ca := testcert.NewCA(t)
	smtp := mailtest.Start(t, mailtest.Options{TLS: &tls.Config{Certificates: []tls.Certificate{ca.Server(t).TLS}}, Username: "hookhold", Password: "smtp-password"})
	h := apptest.Start(t, "-smtp-url="+smtp.URL, "-mail-from=hooks@platform.test", "-ca-file="+ca.CertFile)
	h.Organizations("shop")
	byEmail := func(address string) J {
		return apptest.NewSubscription("shop", "", J{"webhookUrl": nil, "email": address}, retries(1000, "200ms", false))
	}
	h.Do("POST", apptest.Webhooks, byEmail("a@shop.test, b@shop.test")).Refused(http.StatusBadRequest, "email")
	require.Contains(t, h.AddServer("-smtp-url=", "-mail-from=", "-worker=false").Do("POST", apptest.Webhooks, byEmail("ops@shop.test")).
		Refused(http.StatusBadRequest, "email"), "HOOKHOLD_SMTP_URL")
	h.Do("POST", apptest.Webhooks, byEmail("ops@shop.test")).Expect(http.StatusCreated)

	smtp.Refuse(451)
	h.Publish("shop", 7, J{"recordId": "x\r\nBcc: other@shop.test\r\n.\r\nRCPT TO:<other@shop.test>"})
	h.AwaitNotifications("status=RETRYING", 1)
	require.Equal(t, "SMTP", h.Failures("")[0].Cause)
	smtp.Refuse(0)

	mail := smtp.Next()
	require.True(t, mail.TLS)
	require.Equal(t, []string{"ops@shop.test"}, mail.To)
	require.Empty(t, mail.Header.Get("Bcc"))
	require.Equal(t, "New event - "+apptest.EventType, mail.Subject)
	require.Contains(t, mail.Body, `{"n":7}`)
	h.AwaitNotifications("status=DELIVERED", 1)
	require.NotContains(t, h.Logs(), "smtp-password")
}
