// Package mailtest is a real SMTP server on loopback, for tests.
package mailtest

import (
	"crypto/tls"
	"io"
	"log"
	"net"
	"net/url"
	"sync/atomic"
	"testing"
	"time"

	"github.com/emersion/go-smtp"
	"github.com/stretchr/testify/require"
)

const (
	// patience is generous, since it is spent only by a test that fails.
	patience = 30 * time.Second

	// inboxSize is how many messages may be unread before the server stops answering.
	inboxSize = 1024
)

// Options sets up a Server. The zero value takes mail from anyone, in clear.
type Options struct {
	// TLS makes the server offer STARTTLS.
	TLS *tls.Config
	// ImplicitTLS makes it speak TLS from the first byte instead, as smtps:// does.
	ImplicitTLS bool
	// Username makes the server demand a login, by AUTH PLAIN.
	Username, Password string
}

// Server keeps what it is sent until the test reads it.
type Server struct {
	// URL is the value for HOOKHOLD_SMTP_URL, credentials included.
	URL string

	t       testing.TB
	options Options
	inbox   chan received
	stopped chan struct{}
	refusal atomic.Int64
}

// Start runs a server until the test ends.
func Start(t testing.TB, options Options) *Server {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)

	s := &Server{t: t, options: options, inbox: make(chan received, inboxSize), stopped: make(chan struct{})}
	server := smtp.NewServer(smtp.BackendFunc(func(conn *smtp.Conn) (smtp.Session, error) {
		return &session{server: s, conn: conn}, nil
	}))
	server.Domain, server.TLSConfig = "localhost", options.TLS
	server.AllowInsecureAuth = options.TLS == nil
	server.ErrorLog = log.New(io.Discard, "", 0)

	address := url.URL{Scheme: "smtp", Host: listener.Addr().String()}
	if options.ImplicitTLS {
		address.Scheme, listener = "smtps", tls.NewListener(listener, options.TLS)
	}
	if options.Username != "" {
		address.User = url.UserPassword(options.Username, options.Password)
	}
	s.URL = address.String()

	go func() { _ = server.Serve(listener) }()
	t.Cleanup(func() {
		close(s.stopped)
		server.Close()
		// The server knows the listener only once Serve has begun.
		listener.Close()
	})
	return s
}

// Next waits for the oldest unread message, and fails the test if none comes.
func (s *Server) Next() Mail {
	s.t.Helper()
	select {
	case got := <-s.inbox:
		require.NoError(s.t, got.err, "the message is malformed")
		return got.mail
	case <-time.After(patience):
		require.FailNow(s.t, "no mail arrived")
		return Mail{}
	}
}

// Refuse answers every recipient with an SMTP code, such as 451 or 550. Zero accepts again.
func (s *Server) Refuse(code int) { s.refusal.Store(int64(code)) }
