package demo

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"sync/atomic"
	"time"
)

// merchant is a webhook receiver on loopback that can feign an outage.
type merchant struct {
	url      string
	server   *http.Server
	key      atomic.Pointer[[]byte]
	down     atomic.Bool
	arrivals chan arrival
}

type arrival struct {
	invoice, requestType string
	retryNumber, answer  int
	verified             bool
}

func startMerchant() (*merchant, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, fmt.Errorf("start the sample merchant: %w", err)
	}
	m := &merchant{url: "http://" + listener.Addr().String(), arrivals: make(chan arrival, 100)}
	m.key.Store(&[]byte{})
	mux := http.NewServeMux()
	mux.HandleFunc("GET /health", func(w http.ResponseWriter, _ *http.Request) { m.answer(w, true) })
	mux.HandleFunc("POST /webhook", m.receive)
	m.server = &http.Server{Handler: mux, ReadHeaderTimeout: 5 * time.Second}
	go func() { _ = m.server.Serve(listener) }()
	return m, nil
}

func (m *merchant) close() { _ = m.server.Close() }

func (m *merchant) receive(w http.ResponseWriter, r *http.Request) {
	body, _ := io.ReadAll(r.Body) // A body that was cut short fails the signature.
	var notification struct {
		RequestType string
		RetryNumber int
		Payloads    []struct {
			Data struct{ InvoiceNumber string }
		}
	}
	_ = json.Unmarshal(body, &notification) // Someone trying things out may publish any payload.
	a := arrival{
		invoice: "an event", requestType: notification.RequestType, retryNumber: notification.RetryNumber,
		verified: m.verify(r.Header.Get("V-C-Signature"), body),
	}
	if len(notification.Payloads) > 0 && notification.Payloads[0].Data.InvoiceNumber != "" {
		a.invoice = fmt.Sprintf("%+q", notification.Payloads[0].Data.InvoiceNumber)
		a.invoice = strings.Trim(a.invoice, `"`)
	}
	a.answer = m.answer(w, a.verified)
	select {
	case m.arrivals <- a:
	case <-r.Context().Done():
	}
}

func (m *merchant) answer(w http.ResponseWriter, verified bool) int {
	status, text := http.StatusOK, "ok"
	switch {
	case m.down.Load():
		status, text = http.StatusServiceUnavailable, "down for maintenance"
	case !verified:
		status, text = http.StatusUnauthorized, "bad signature"
	}
	w.WriteHeader(status)
	_, _ = io.WriteString(w, text)
	return status
}

func (m *merchant) verify(header string, body []byte) bool {
	t, _, _ := strings.Cut(strings.TrimPrefix(header, "t="), ";")
	_, signature, _ := strings.Cut(header, ";sig=")
	mac := hmac.New(sha256.New, *m.key.Load())
	mac.Write(append([]byte(t+"."), body...))
	return hmac.Equal([]byte(signature), []byte(base64.StdEncoding.EncodeToString(mac.Sum(nil))))
}
