package egress

import (
	"context"
	"errors"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
)

func TestWhateverTheEndpointAnswers(t *testing.T) {
	const ok = "HTTP/1.1 200 OK\r\n"
	filler := strings.Repeat("x", maxBodyBytes)
	for name, tc := range map[string]struct {
		first, forever string
		stalls         bool
		status         int // 0: CONNECTION
		body           string
	}{
		"error status":    {first: "HTTP/1.1 503 No\r\nContent-Length: 2\r\n\r\n\x00\xff", status: 503, body: "\x00\xff"},
		"gzip left alone": {first: ok + "Content-Encoding: gzip\r\nContent-Length: 2\r\n\r\n\x1f\x8b", status: 200, body: "\x1f\x8b"},
		"bad redirect":    {first: "HTTP/1.1 302 Found\r\nLocation: ://%\r\n\r\n", status: 302},
		"endless body":    {first: ok + "\r\n", forever: filler, status: 200, body: filler},
		"stalled body":    {first: ok + "Content-Length: 9\r\n\r\nabc", stalls: true, status: 200, body: "abc"},
		"cut body":        {first: ok + "Content-Length: 9\r\n\r\nabc", status: 200, body: "abc"},
		"bad chunk":       {first: ok + "Transfer-Encoding: chunked\r\n\r\n1\r\na\r\nzz\r\n", status: 200, body: "a"},
		"early hints":     {first: "HTTP/1.1 103 Early Hints\r\n\r\n" + answerOK, status: 200},
		"upgrade":         {first: "HTTP/1.1 101 Go\r\nConnection: Upgrade\r\nUpgrade: x\r\n\r\n", stalls: true, status: 101},
		"endless headers": {first: ok, forever: "A: " + filler + "\r\n"},
		"endless 1xx":     {forever: "HTTP/1.1 100 Continue\r\n\r\n"},
		"status zero":     {first: "HTTP/1.1 000 Zero\r\n\r\n"},
		"garbage":         {first: "\x00\xff\xfe\r\n\r\n"},
		"request echoed":  {first: "POST /secret?secret HTTP/1.1\r\n\r\n"},
		"nothing":         {},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			url := rawServer(t, func(c net.Conn) {
				readRequest(c)
				for more := say(c, tc.first); more && tc.forever != ""; {
					more = say(c, tc.forever)
				}
				if tc.stalls {
					stall(c)
				}
			})
			start := time.Now()
			result := post(t, newClient(t, local()), named(url, "secret:secret@shop.test")+"/secret?secret")
			require.Less(t, time.Since(start), defaultTimeout/2)
			require.Equal(t, tc.status, result.StatusCode, result.Detail)
			require.Equal(t, tc.body, string(result.Body))
			require.NotContains(t, result.Detail, "secret")
			if tc.status == 0 {
				require.Equal(t, model.CauseConnection, result.Cause)
				require.NotEmpty(t, result.Detail)
			} else {
				require.Empty(t, result.Cause)
			}
		})
	}
}

func TestAnswerBeforeTheRequestIsRead(t *testing.T) {
	url := rawServer(t, func(c net.Conn) {
		_, _ = c.Read(make([]byte, 1))
		say(c, "HTTP/1.1 413 Too Large\r\nConnection: close\r\nContent-Length: 0\r\n\r\n")
	})
	c, body := newClient(t, local()), make([]byte, 1<<20)
	for range 20 {
		result := c.Do(t.Context(), Request{http.MethodPost, url, nil, body})
		require.Equal(t, http.StatusRequestEntityTooLarge, result.StatusCode, result.Detail)
	}
}

func TestTimeouts(t *testing.T) {
	url := rawServer(t, stall)
	cfg := local()
	cfg.Timeout = 30 * time.Millisecond
	c := newClient(t, cfg)
	require.Equal(t, model.CauseTimeout, post(t, c, url).Cause)
	require.Equal(t, model.CauseTimeout, post(t, c, strings.Replace(url, "http", "https", 1)).Cause)

	_, err := c.HTTPClient().Get(url) //nolint:bodyclose // there is no answer
	cause, _ := Classify(err)
	require.Equal(t, model.CauseTimeout, cause)

	ctx, cancel := context.WithTimeoutCause(t.Context(), cfg.Timeout, errors.New("the caller's own cause"))
	defer cancel()
	require.Equal(t, model.CauseTimeout, newClient(t, local()).Do(ctx, Request{URL: url}).Cause)
}

func TestCancelledCall(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	url := rawServer(t, func(c net.Conn) {
		cancel()
		stall(c)
	})
	require.Equal(t, Result{Cause: model.CauseConnection, Detail: "the call was cancelled"}, newClient(t, local()).Do(ctx, Request{URL: url}))
}

func TestDNSFailures(t *testing.T) {
	url := rawServer(t, stall)
	require.Equal(t, Result{Cause: model.CauseDNS, Detail: "no such host"}, post(t, newClient(t, local()), named(url, "unknown.test")))

	cfg := local()
	cfg.Resolver = &net.Resolver{PreferGo: true, Dial: func(context.Context, string, string) (net.Conn, error) {
		return nil, context.DeadlineExceeded
	}}
	require.Equal(t, model.CauseDNS, post(t, newClient(t, cfg), named(url, "shop.test")).Cause)
}

func TestDetailIsFitToStore(t *testing.T) {
	_, detail := Classify(handshakeFailure(errors.New("a\x00\xffb" + strings.Repeat("€", 500))))
	require.Equal(t, "a b"+strings.Repeat("€", 84), detail)

	cause, detail := Classify(nil)
	require.Empty(t, cause)
	require.Empty(t, detail)
}
