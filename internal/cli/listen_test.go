package cli

import (
	"io"
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/client"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

func (u user) listen(flags ...string) (p *process, url string, pressEnter func()) {
	stdin, keyboard := io.Pipe()
	u.t.Cleanup(func() { _ = keyboard.Close() })
	p = u.start(stdin, append([]string{"listen", "--port", "0"}, flags...)...)
	p.await(&p.stderr, "Listening on")
	return p, regexp.MustCompile(`http://127.0.0.1:\d+`).FindString(p.stderr.String()), func() { _, _ = io.WriteString(keyboard, "\n") }
}

func answerTo(t *testing.T, method, url, body string) int {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), method, url, strings.NewReader(body))
	require.NoError(t, err)
	response, err := http.DefaultClient.Do(request)
	require.NoError(t, err)
	require.NoError(t, response.Body.Close())
	return response.StatusCode
}

func TestListening(t *testing.T) {
	t.Parallel()
	h := apptest.Start(t)
	h.Organizations("shop")

	t.Run("every profile verifies with only a token, also after a rotation", func(t *testing.T) {
		u := userOf(t, h)
		p, url, _ := u.listen()
		for _, profile := range client.Profile("").Values() {
			id := h.Subscribe("shop", url+"/hook", apptest.J{"profile": string(profile)})
			u.run("subscriptions", "test", id)
			require.Contains(t, p.stdout.String(), "  verified "+string(profile))
			if profile == client.ProfileCybersource || profile == client.ProfileSignedMessage {
				u.run("subscriptions", "rotate", id)
				u.run("subscriptions", "test", id)
			}
		}
		require.Contains(t, p.stdout.String(), "200  POST /hook  "+apptest.EventType)
		p.interrupt()
		require.Equal(t, exitOK, p.wait())
	})

	t.Run("what does not verify is refused", func(t *testing.T) {
		id := h.Subscribe("shop", apptest.NewEndpoint(t).URL)
		for _, c := range []struct {
			flags   []string
			answer  int
			problem string
		}{
			{[]string{"--secret", h.Secret(id)}, 200, ""},
			{[]string{"--secret", "d3Jvbmc="}, 401, "the signature does not match"},
			{[]string{"--secret", "d3Jvbmc=", "--accept-unverified"}, 200, "the signature does not match"},
			{nil, 503, "not configured: give --secret, or HOOKHOLD_TOKEN and --webhook"},
		} {
			p, url, _ := userOf(t, h).as("").listen(append(c.flags, "--json")...)
			h.Patch(id, apptest.J{"webhookUrl": url})
			h.Do("POST", apptest.Webhooks+"/"+id, nil).Expect(http.StatusCreated)
			got := jsonLines[arrival](t, p.stdout.String())[0]
			require.Equal(t, c.answer, got.Answer)
			require.Equal(t, c.problem, got.Problem)
			require.Equal(t, c.problem == "", got.Verified)
		}
	})

	t.Run("an unsigned body is shown as text", func(t *testing.T) {
		p, url, _ := userOf(t, h).listen()
		require.Equal(t, http.StatusUnauthorized, answerTo(t, "POST", url+"/%1b", "a\x1b[2J\nb"))
		require.Contains(t, p.stdout.String(), `POST /\x1b  -  NOT VERIFIED: it has no signature`+"\n"+`    a\x1b[2J`+"\n    b\n")
	})

	t.Run("an outage holds events until Enter ends it", func(t *testing.T) {
		u := userOf(t, h)
		h.Organization("held", "")
		p, url, pressEnter := u.listen("--outage", "1h")
		u.run("subscriptions", "create", "--organization", "held", "--product", apptest.Product, "--url", url, "--health-url", url+"/health")
		u.run("publish", "held", apptest.EventType, `"was held"`)
		p.await(&p.stdout, "503  GET /health  health probe")
		require.NotContains(t, p.stdout.String(), "was held")

		pressEnter()
		p.await(&p.stdout, "was held")
		pressEnter()
		p.await(&p.stderr, "over.\nOutage")
		require.Equal(t, http.StatusServiceUnavailable, answerTo(t, "GET", url, ""))
	})

	t.Run("an outage ends by itself", func(t *testing.T) {
		p, url, _ := userOf(t, h).listen("--outage", "1ms")
		p.await(&p.stderr, "The outage is over")
		require.Equal(t, http.StatusOK, answerTo(t, "POST", url, ""))
	})
}
