package egress

import (
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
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
