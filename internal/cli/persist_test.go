package cli

import (
	"bytes"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

// newProxy answers its first requests with these statuses. Before a 503 it lets the server commit, which is the worst case.
func newProxy(t *testing.T, h *apptest.Hookhold, statuses []int) *apptest.Endpoint {
	var seen atomic.Int64
	return apptest.NewEndpoint(t).Handle(func(w http.ResponseWriter, a apptest.Arrival) {
		n := int(seen.Add(1))
		if n > len(statuses) || statuses[n-1] == http.StatusAccepted {
			forward(h, w, a)
			return
		}
		if statuses[n-1] == http.StatusServiceUnavailable {
			forward(h, httptest.NewRecorder(), a)
		}
		w.WriteHeader(statuses[n-1])
	})
}

func forward(h *apptest.Hookhold, w http.ResponseWriter, a apptest.Arrival) {
	request := a.Clone(a.Context())
	request.Body = io.NopCloser(bytes.NewReader(a.Body))
	httputil.NewSingleHostReverseProxy(&url.URL{Scheme: "http", Host: strings.TrimPrefix(h.URL, "http://")}).ServeHTTP(w, request)
}

func testOutages(t *testing.T, h *apptest.Hookhold) {
	for name, c := range map[string]struct {
		statuses             []int
		flags                []string
		code, requests, kept int
		stdout               string
	}{
		"429-is-retried":           {[]int{429}, nil, exitOK, 2, 4, "Published 4 events"},
		"503-is-retried-with-keys": {[]int{503}, []string{"--idempotency-prefix=p"}, exitOK, 2, 4, "Published 4 events"},
		"503-is-not-without":       {[]int{503}, nil, exitPartial, 1, 4, "Perhaps published, all or none: 4 events, lines 1 to 4.\n"},
		"doubt-outlasts-a-refusal": {[]int{503, 401}, []string{"--idempotency-prefix=p"}, exitPartial, 2, 4, "Perhaps published"},
		"413-splits-the-batch":     {[]int{413}, nil, exitOK, 3, 4, "Published 4 events"},
		"each-line-is-accounted-for": {[]int{413, 202, 413, 503}, nil, exitPartial, 4, 3,
			"Published: 2 events, lines 1 to 2.\nPerhaps published, all or none: 1 event, line 3.\nNot published: 1 event, from line 4 on.\n"},
	} {
		t.Run(name, func(t *testing.T) {
			h.Organizations(name)
			proxy := newProxy(t, h, c.statuses)
			u := userOf(t, h).via(proxy.URL).typing(strings.Repeat(eventJSON(name, "1"), 4))
			stdout, _ := u.exits(c.code, append([]string{"publish", "--file", "-"}, c.flags...)...)
			require.Contains(t, stdout, c.stdout)
			require.Len(t, proxy.All(), c.requests)
			require.Equal(t, c.kept, stored(h, name))
		})
	}

	t.Run("Ctrl-C waits for the batch in flight", func(t *testing.T) {
		h.Organizations("interrupted")
		gate, proxy := make(chan struct{}), apptest.NewEndpoint(t)
		proxy.Handle(func(w http.ResponseWriter, a apptest.Arrival) {
			proxy.Block(a, gate)
			forward(h, w, a)
		})
		p := userOf(t, h).via(proxy.URL).start(strings.NewReader(strings.Repeat(eventJSON("interrupted", "1"), 1001)), "publish", "-f", "-")
		proxy.Next()
		p.interrupt()
		close(gate)
		require.Equal(t, exitPartial, p.wait())
		require.Equal(t, "Published: 1000 events, lines 1 to 1000.\nNot published: 1 event, from line 1001 on.\n", p.stdout.String())
		require.Equal(t, 1000, stored(h, "interrupted"))
	})

	t.Run("one event", func(t *testing.T) {
		h.Organizations("one")
		u := userOf(t, h).via(newProxy(t, h, []int{503, 503}).URL)
		u.refused(exitPartial, "may have been published", "publish", "one", apptest.EventType, "1")
		u.refused(exitOK, "Trying again", "publish", "one", apptest.EventType, "1", "--idempotency-key", "k")
		require.Equal(t, 2, stored(h, "one"))
	})
}
