package console_test

import (
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

func TestSessions(t *testing.T) {
	t.Parallel()
	together(t, apptest.Start(t, "-worker=false"), map[string]func(*testing.T, *apptest.Hookhold){
		"cookie": testCookie, "end with their key": testRevocation, "sign-out": testSignOut, "portal link": testPortalLink, "next page": testNextPage,
	})
}

func sessionCookie(t *testing.T, p *page) *http.Cookie {
	t.Helper()
	cookie, err := http.ParseSetCookie(p.expect(http.StatusSeeOther).header.Get("Set-Cookie"))
	require.NoError(t, err)
	return cookie
}

func testCookie(t *testing.T, h *apptest.Hookhold) {
	v := newVisitor(t, h)
	refused := v.signIn("not-the-token", "").expect(http.StatusUnauthorized).says("token-note", "The token is not known")
	require.NotContains(t, refused.source, "not-the-token")

	// This is all that a browser says of its own form over plain HTTP, given the referrer policy.
	cookie := sessionCookie(t, v.signIn(" "+h.Token+"\n", "", "Origin", "null"))
	require.True(t, cookie.HttpOnly)
	require.Equal(t, http.SameSiteLaxMode, cookie.SameSite)
	require.Equal(t, "/console", cookie.Path)
	require.False(t, cookie.Secure)
	require.NotContains(t, v.get("/console").source, cookie.Value)
	require.True(t, sessionCookie(t, v.signIn(h.Token, "", "X-Forwarded-Proto", "https")).Secure)
}

func testRevocation(t *testing.T, h *apptest.Hookhold) {
	h.Organizations("revoked")
	key := apptest.Read[struct{ KeyID, Token string }](h.Do("POST", "/v1/api-keys", J{"role": "admin", "organizationId": "revoked"}), http.StatusCreated)
	owner, guest := signedIn(t, h, key.Token), newVisitor(t, h)
	guest.get(portalLink(h.As(key.Token), "revoked", "viewer")).follow()

	require.Less(t, h.Do("DELETE", "/v1/api-keys/"+key.KeyID, nil).Status, 300)
	for _, v := range []*visitor{owner, guest} {
		v.get("/console").follow().says("main", "Your session has ended")
	}
}

func testSignOut(t *testing.T, h *apptest.Hookhold) {
	v := newVisitor(t, h)
	replaced := sessionCookie(t, v.signIn(h.Token, ""))
	answer := v.signIn(h.Token, "")
	answer.follow()
	v.post("/console/sign-out", nil).follow().says("main", "You have signed out")
	for _, cookie := range []*http.Cookie{replaced, sessionCookie(t, answer)} {
		newVisitor(t, h).send(http.MethodGet, "/console", "", "Cookie", cookie.Name+"="+cookie.Value).expect(http.StatusSeeOther)
	}
}

func portalLink(api *apptest.Client, organizationID, role string) string {
	link := apptest.Read[struct{ URL string }](api.Do("POST", "/v1/portal-links", J{"organizationId": organizationID, "role": role}), http.StatusCreated)
	return strings.TrimPrefix(link.URL, api.URL)
}

func testPortalLink(t *testing.T, h *apptest.Hookhold) {
	h.Organizations("mall", "kiosk")
	link, v := portalLink(h.Client, "kiosk", "viewer"), newVisitor(t, h)
	require.Empty(t, v.send(http.MethodHead, link, "").expect(http.StatusOK).header.Get("Set-Cookie"))
	v.get(link).follow().says("main", "kiosk and everything below it", "No subscriptions yet", "Ask an admin")
	v.get("/console/subscriptions?organizationId=mall").expect(http.StatusNotFound).says("organizationId-note", "No such organization")
	v.get("/console/subscriptions/new").expect(http.StatusForbidden)
	newVisitor(t, h).get(link).expect(http.StatusUnauthorized).says("main", "This link has been used or has expired")
}

func testNextPage(t *testing.T, h *apptest.Hookhold) {
	const wanted = "/console/failures?cause=TLS&since=2020-01-01T00%3A00"
	v := newVisitor(t, h)
	form := v.get(wanted).follow().form("/console/sign-in")
	form.Set("token", h.Token)
	require.Equal(t, wanted, v.post("/console/sign-in", form).header.Get("Location"))

	for _, next := range []string{
		"https://elsewhere.example/console", "//elsewhere.example", `/\elsewhere.example`, "/console/../v1/events", "/console/%2e%2e/x",
		"/console//elsewhere.example", "/console@elsewhere.example", "/consoles", "/console?\r\nX: y", "javascript:alert(1)",
	} {
		require.Equal(t, "/console", v.signIn(h.Token, next).header.Get("Location"), next)
	}
}

func TestBehindAProxyAndWithoutADatabase(t *testing.T) {
	t.Parallel()
	const public = "https://hooks.example"
	h := apptest.Start(t, "-worker=false", "-public-url="+public)
	v := newVisitor(t, h)
	// A jar would not send a Secure cookie over this plain connection.
	v.http.Jar = nil
	visitor, err := http.ParseSetCookie(v.get("/console/sign-in").header.Get("Set-Cookie"))
	require.NoError(t, err)
	session := sessionCookie(t, v.post("/console/sign-in", url.Values{"token": {h.Token}}, "Cookie", visitor.Name+"="+visitor.Value, "Origin", public))
	require.True(t, session.Secure)

	settings, err := pgx.ParseConfig(h.DatabaseURL)
	require.NoError(t, err)
	name := settings.Database
	settings.Database = "postgres"
	admin, err := pgx.ConnectConfig(t.Context(), settings)
	require.NoError(t, err)
	defer admin.Close(t.Context())
	_, err = admin.Exec(t.Context(), "ALTER DATABASE "+pgx.Identifier{name}.Sanitize()+" ALLOW_CONNECTIONS false")
	require.NoError(t, err)
	_, err = admin.Exec(t.Context(), "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = $1", name)
	require.NoError(t, err)
	v.send(http.MethodGet, "/console", "", "Cookie", session.Name+"="+session.Value).
		expect(http.StatusServiceUnavailable).says("main", "The database did not answer")
}
