package mail

import (
	"context"
	"crypto/tls"
	"net/textproto"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/mailtest"
	"github.com/hookhold/hookhold/internal/testkit/testcert"
)

func TestNew(t *testing.T) {
	require.Equal(t, "mail.example.com:587", newMailer(t, "smtp://mail.example.com", "").address)
	require.Equal(t, "[::1]:465", newMailer(t, "smtps://[::1]", "").address)

	good := &url.URL{Scheme: "smtp", Host: "mail.example.com"}
	_, err := New(&url.URL{Scheme: "http", Host: "mail.example.com"}, "a@example.com", "")
	require.ErrorContains(t, err, "HOOKHOLD_SMTP_URL")
	_, err = New(good, "a@example.com, b@example.com", "")
	require.ErrorContains(t, err, "HOOKHOLD_MAIL_FROM")
	_, err = New(good, "a@example.com", testcert.NewCA(t).KeyFile)
	require.ErrorContains(t, err, "holds no PEM certificate")
}

func TestTLSAndLogin(t *testing.T) {
	ca := testcert.NewCA(t)
	serving := func(hosts ...string) *tls.Config {
		return &tls.Config{Certificates: []tls.Certificate{ca.Server(t, hosts...).TLS}}
	}
	for name, options := range map[string]mailtest.Options{
		"STARTTLS":            {TLS: serving()},
		"STARTTLS with login": {TLS: serving(), Username: "hooks@example.com", Password: "p@ss/w:rd"},
		"implicit with login": {TLS: serving(), ImplicitTLS: true, Username: "hooks", Password: "secret"},
	} {
		t.Run(name, func(t *testing.T) {
			server := mailtest.Start(t, options)
			require.NoError(t, newMailer(t, server.URL, ca.CertFile).Send(t.Context(), sample()))
			require.True(t, server.Next().TLS)
			require.ErrorContains(t, newMailer(t, server.URL, "").Send(t.Context(), sample()), "its certificate is not trusted")
		})
	}

	misnamed := mailtest.Start(t, mailtest.Options{TLS: serving("other.example")})
	require.ErrorContains(t, newMailer(t, misnamed.URL, ca.CertFile).Send(t.Context(), sample()), "its certificate is not trusted")

	plain := mailtest.Start(t, mailtest.Options{})
	mailer := newMailer(t, strings.Replace(plain.URL, "smtp", "smtps", 1), "")
	require.ErrorContains(t, mailer.Send(t.Context(), sample()), "does not speak TLS on this port")
}

func TestCredentialsGoInClearOnlyToLoopback(t *testing.T) {
	server := mailtest.Start(t, mailtest.Options{Username: "hooks", Password: "secret"})
	mailer := newMailer(t, server.URL, "")
	require.NoError(t, mailer.Send(t.Context(), sample()))
	require.False(t, server.Next().TLS)

	// Only the name changes: the address that is dialled is still the test's server.
	mailer.host = "mail.example.com"
	require.ErrorContains(t, mailer.Send(t.Context(), sample()), "credentials are never sent in clear")
}

func TestConnectionsAreBounded(t *testing.T) {
	connected := make(chan struct{}, maxConnections+1)
	mailer := newMailer(t, "smtp://"+listen(t, func(conn *textproto.Conn) {
		connected <- struct{}{}
		_, _ = conn.ReadLine()
	}), "")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	results := make(chan error, maxConnections)
	for range maxConnections {
		go func() { results <- mailer.Send(ctx, sample()) }()
		<-connected
	}

	short, stop := context.WithTimeout(ctx, 50*time.Millisecond)
	defer stop()
	require.ErrorContains(t, mailer.Send(short, sample()), "no connection to the mail server came free in time")
	require.Empty(t, connected)

	cancel()
	for range maxConnections {
		require.ErrorContains(t, <-results, "the call was cancelled")
	}
	require.Empty(t, mailer.slots)
}
