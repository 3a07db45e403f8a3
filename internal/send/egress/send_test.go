package egress

import (
	"crypto/tls"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/testkit/testcert"
)

func TestABurstKeepsItsConnections(t *testing.T) {
	const burst = 100
	var opened atomic.Int32
	var arrived sync.WaitGroup
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		arrived.Done()
		arrived.Wait()
		_, _ = w.Write(make([]byte, 3*maxBodyBytes))
	}))
	server.Config.ConnState = func(_ net.Conn, state http.ConnState) {
		if state == http.StateNew {
			opened.Add(1)
		}
	}
	server.Start()
	defer server.Close()

	c := newClient(t, local())
	for range 2 {
		arrived.Add(burst)
		results := make(chan Result, burst)
		for range burst {
			go func() { results <- post(t, c, server.URL) }()
		}
		for range burst {
			require.Len(t, (<-results).Body, maxBodyBytes)
		}
	}
	require.EqualValues(t, burst, opened.Load())
}

func TestConnectionClosedWhileIdleIsNoFailure(t *testing.T) {
	conns := make(chan net.Conn, 1)
	url := rawServer(t, func(c net.Conn) {
		if readRequest(c) && say(c, answerOK) {
			conns <- c
			<-t.Context().Done()
		}
	})
	c := newClient(t, local())
	for range 300 {
		require.Empty(t, post(t, c, url).Detail)
		(<-conns).Close()
	}
}

func TestARequestThatWasReadIsNotSentAgain(t *testing.T) {
	for name, request := range map[string]Request{
		"plain":           {Body: []byte("{}")},
		"idempotency key": {Body: []byte("{}"), Header: http.Header{"Idempotency-Key": {"k"}}},
		"no body":         {Header: http.Header{"X-Idempotency-Key": {"k"}}},
	} {
		t.Run(name, func(t *testing.T) {
			var read atomic.Int32
			request.Method = http.MethodPost
			request.URL = rawServer(t, func(c net.Conn) {
				for readRequest(c) && read.Add(1) != 2 {
					say(c, answerOK)
				}
			})
			c := newClient(t, local())
			require.Equal(t, http.StatusOK, c.Do(t.Context(), request).StatusCode)
			require.Equal(t, model.CauseConnection, c.Do(t.Context(), request).Cause)
			require.EqualValues(t, 2, read.Load())
		})
	}
}

func TestAProbeThatMeetsAClosingConnectionIsSentAgain(t *testing.T) {
	var read atomic.Int32
	request := Request{Method: http.MethodGet, URL: rawServer(t, func(c net.Conn) {
		for readRequest(c) && read.Add(1) != 2 {
			say(c, answerOK)
		}
	})}
	c := newClient(t, local())
	for range 2 {
		require.Equal(t, http.StatusOK, c.Do(t.Context(), request).StatusCode)
	}
	require.EqualValues(t, 3, read.Load())
}

func TestWhichAnswersKeepTheirConnection(t *testing.T) {
	const ok = "HTTP/1.1 200 OK\r\n"
	const surplus = "HTTP/1.1 202 Surplus\r\nContent-Length: 0\r\n\r\n"
	// An answer that fills the read buffer exactly leaves what follows it out of that buffer's sight.
	head := ok + "Content-Length: 0\r\nA: "
	exact := head + strings.Repeat("x", readBufferSize-len(head)-4) + "\r\n\r\n"
	ca := testcert.NewCA(t)
	secure := &tls.Config{Certificates: []tls.Certificate{ca.Server(t).TLS}, DynamicRecordSizingDisabled: true}
	for name, tc := range map[string]struct {
		answer string
		conns  int
	}{
		"no body":           {answerOK, 1},
		"a body":            {ok + "Content-Length: 2\r\n\r\nok", 1},
		"chunks":            {ok + "Transfer-Encoding: chunked\r\n\r\n2\r\nok\r\n0\r\nA: b\r\n\r\n", 1},
		"a full buffer":     {exact, 1},
		"asked to close":    {ok + "Connection: close\r\nContent-Length: 0\r\n\r\n", 3},
		"HTTP/1.0":          {"HTTP/1.0 200 OK\r\nContent-Length: 0\r\n\r\n", 3},
		"too long to drain": {ok + "Content-Length: 100000\r\n\r\n" + strings.Repeat("x", 100_000), 3},
		"a second answer":   {answerOK + surplus, 3},
		"a hidden second":   {exact + surplus, 3},
	} {
		for _, scheme := range []string{"http", "https"} {
			t.Run(name+" over "+scheme, func(t *testing.T) {
				var opened atomic.Int32
				url := rawServer(t, func(c net.Conn) {
					opened.Add(1)
					if scheme == "https" {
						c = tls.Server(c, secure)
					}
					for readRequest(c) {
						say(c, tc.answer)
					}
				})
				cfg := local()
				cfg.CAFile = ca.CertFile
				c := newClient(t, cfg)
				for range 3 {
					result := post(t, c, strings.Replace(url, "http", scheme, 1))
					require.Equal(t, http.StatusOK, result.StatusCode, result.Detail)
				}
				require.EqualValues(t, tc.conns, opened.Load())
			})
		}
	}
}

func TestAnEarlyAnswerFromAServerThatReadsNoMore(t *testing.T) {
	url := rawServer(t, func(c net.Conn) {
		say(c, "HTTP/1.1 413 Too Large\r\nContent-Length: 0\r\n\r\n")
		<-t.Context().Done()
	})
	c, body := newClient(t, local()), make([]byte, 16<<20)
	for range 2 {
		result := c.Do(t.Context(), Request{http.MethodPost, url, nil, body})
		require.Equal(t, http.StatusRequestEntityTooLarge, result.StatusCode, result.Detail)
	}
}

func BenchmarkDo(b *testing.B) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body)
		_, _ = io.WriteString(w, "ok")
	}))
	defer server.Close()
	c := newClient(b, local())
	request := Request{http.MethodPost, server.URL + "/hook", http.Header{"Content-Type": {"application/json"}}, make([]byte, 1<<10)}
	b.ReportAllocs()
	for b.Loop() {
		if result := c.Do(b.Context(), request); result.Cause != "" {
			b.Fatal(result.Detail)
		}
	}
}
