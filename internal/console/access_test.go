package console_test

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

var ranks = []string{"viewer", "admin", "operator"}

func TestAccess(t *testing.T) {
	t.Parallel()
	h := apptest.Start(t)
	h.Organizations("holding", "shop")
	h.Organization("rival", "holding")
	o := newOutage(t, h, "shop", "private answer", J{"name": "Private name", "profile": "STANDARD"})
	all, secret := examples(t, h, o), h.Secret(o.webhookID)

	t.Run("no session", func(t *testing.T) {
		v := newVisitor(t, h)
		v.get("/console/sign-in")
		for _, e := range all {
			answer := e.send(v, e.id, e.form)
			if e.least == "" {
				answer.expect(e.status)
			} else {
				require.True(t, strings.HasPrefix(answer.expect(http.StatusSeeOther).header.Get("Location"), "/console/sign-in"), answer.call)
			}
			requireHardened(t, answer)
		}
	})

	for _, boundTo := range []string{"", "holding", "rival"} {
		t.Run("publisher in "+boundTo, func(t *testing.T) {
			v := newVisitor(t, h)
			v.signIn(h.In(t).Key("publisher", boundTo).Token, "").expect(http.StatusForbidden).says("token-note", "may not read")
			v.get("/console").expect(http.StatusSeeOther)
		})
		for rank, role := range ranks {
			t.Run(role+" in "+boundTo, func(t *testing.T) {
				token := h.In(t).Key(role, boundTo).Token
				v := signedIn(t, h, token)
				for _, e := range all {
					if e.least == "" {
						continue
					}
					want := e.status
					if rank < slices.Index(ranks, e.least) {
						want = http.StatusForbidden
					} else if e.owned && boundTo == "rival" {
						want = http.StatusNotFound
					}
					answer := e.send(v, e.id, e.form).expect(want)
					requireHardened(t, answer)
					require.Equal(t, want == http.StatusOK && strings.HasSuffix(e.pattern, "/secret"), strings.Contains(answer.source, secret[6:14]) ||
						strings.Contains(answer.text("main"), secret), "%s: whether it shows the secret", answer.call)
					if boundTo == "rival" {
						for _, private := range []string{"Private name", "private answer", "shop-order", "holding", o.webhookID, o.eventID, o.notificationID} {
							require.NotContains(t, answer.source, private, answer.call)
						}
					}
					if e.pattern == "/console/sign-out" {
						v = signedIn(t, h, token)
					}
				}
			})
		}
	}

	t.Run("forms from elsewhere", func(t *testing.T) {
		v, other := signedIn(t, h, h.Token), signedIn(t, h, h.Token)
		for _, e := range all {
			if e.method != http.MethodPost {
				continue
			}
			if v.get("/console/sign-in"); e.least != "" {
				v.get("/console/replays")
			}
			path, body, own := e.path(e.id), e.form.Encode(), "csrf="+v.csrf
			for _, answer := range []*page{
				v.send(e.method, path, body),
				v.send(e.method, path, body, "Origin", "null"),
				v.send(e.method, path+"?"+own, body),
				v.send(e.method, path, "csrf="+other.csrf+"&"+body),
				v.send(e.method, path, own+"&"+body, "Sec-Fetch-Site", "cross-site", "Origin", "null"),
				v.send(e.method, path, own+"&"+body, "Sec-Fetch-Site", "same-site"),
				v.send(e.method, path, own+"&"+body, "Origin", "https://elsewhere.example"),
			} {
				answer.expect(http.StatusForbidden).says("main", "came from another site")
			}
		}
	})

	t.Run("a viewer is offered nothing that it cannot use", func(t *testing.T) {
		v, followed := signedIn(t, h, h.In(t).Key("viewer", "shop").Token), map[string]bool{}
		for _, e := range all {
			if e.method != http.MethodGet || e.least != "viewer" {
				continue
			}
			answer := e.send(v, e.id, e.form)
			require.LessOrEqual(t, strings.Count(answer.source, `name="csrf"`), 1, "%s has a form besides sign-out", answer.call)
			for _, href := range answer.attributes("href") {
				if strings.HasPrefix(href, "/console") && !followed[href] {
					followed[href] = true
					v.get(href).expect(http.StatusOK)
				}
			}
		}
		require.True(t, followed["/console/subscriptions/"+o.webhookID])
	})
}

func requireHardened(t *testing.T, p *page) {
	t.Helper()
	policy := p.header.Get("Content-Security-Policy")
	require.Contains(t, policy, "default-src 'none'", p.call)
	require.Contains(t, policy, "frame-ancestors 'none'", p.call)
	require.NotContains(t, policy, "unsafe", p.call)
	require.Equal(t, "no-referrer", p.header.Get("Referrer-Policy"), p.call)
	require.Equal(t, "no-store", p.header.Get("Cache-Control"), p.call)
	require.Empty(t, p.attributes("style"), p.call)
	require.NotContains(t, p.source, "ZgotmplZ", "%s has a value that the template refused", p.call)
}
