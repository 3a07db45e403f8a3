// Package mail delivers notifications as email. The SMTP server is the operator's own, so the egress guard does
// not apply; the recipient and the event's text are a merchant's and a publisher's, and are not trusted.
package mail

import (
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	netmail "net/mail"
	"net/url"
	"os"
	"strings"
)

// maxConnections stays below the limit that mail servers commonly set for one client.
const maxConnections = 16

// Mailer sends through one SMTP server, on a new connection for each message. It is safe for concurrent use.
type Mailer struct {
	host, address      string
	implicitTLS        bool
	tls                *tls.Config
	username, password string
	from               *netmail.Address
	// helo is the name that we greet the server with.
	helo  string
	slots chan struct{}
}

// New checks the settings without calling the server. An error names the setting to correct.
func New(smtpURL *url.URL, from, caFile string) (*Mailer, error) {
	defaultPorts := map[string]string{"smtp": "587", "smtps": "465"}
	if smtpURL == nil || defaultPorts[smtpURL.Scheme] == "" || smtpURL.Hostname() == "" {
		return nil, errors.New("HOOKHOLD_SMTP_URL: must be smtp:// or smtps:// with a host, such as smtp://127.0.0.1:2525")
	}
	sender, err := netmail.ParseAddress(from)
	if err != nil || CheckAddress(sender.Address) != nil {
		return nil, errors.New("HOOKHOLD_MAIL_FROM: must be one ASCII address, such as hooks@example.com or Hooks <hooks@example.com>")
	}
	roots, err := loadRoots(caFile)
	if err != nil {
		return nil, fmt.Errorf("HOOKHOLD_CA_FILE: %w", err)
	}
	host := smtpURL.Hostname()
	password, _ := smtpURL.User.Password()
	hostname, _ := os.Hostname()
	return &Mailer{
		host:        host,
		address:     net.JoinHostPort(host, cmp.Or(smtpURL.Port(), defaultPorts[smtpURL.Scheme])),
		implicitTLS: smtpURL.Scheme == "smtps",
		tls:         &tls.Config{ServerName: host, RootCAs: roots, MinVersion: tls.VersionTLS12},
		username:    smtpURL.User.Username(),
		password:    password,
		from:        sender,
		helo:        cmp.Or(hostname, "localhost"),
		slots:       make(chan struct{}, maxConnections),
	}, nil
}

// Send returns nil once the server has accepted the message. It returns when ctx ends, whatever the server does.
// An error's text is fit for the failure log.
func (m *Mailer) Send(ctx context.Context, message Message) error {
	if err := CheckAddress(message.To); err != nil {
		return fmt.Errorf("the recipient %w", err)
	}
	select {
	case m.slots <- struct{}{}:
		defer func() { <-m.slots }()
	case <-ctx.Done():
		return fmt.Errorf("no connection to the mail server came free in time: at most %d are open at once", maxConnections)
	}
	// Compose only once a connection is free, so that waiting messages do not each hold an encoded copy of their payload.
	content, err := m.compose(message)
	if err != nil {
		return fmt.Errorf("the message could not be composed: %w", err)
	}
	if step, err := m.exchange(ctx, message.To, content); err != nil {
		return m.explain(ctx, step, err)
	}
	return nil
}

// loadRoots returns nil, which means the system's roots, if there is no file.
func loadRoots(caFile string) (*x509.CertPool, error) {
	if caFile == "" {
		return nil, nil
	}
	pem, err := os.ReadFile(caFile)
	if err != nil {
		return nil, err
	}
	roots, err := x509.SystemCertPool()
	if err != nil {
		roots = x509.NewCertPool()
	}
	if !roots.AppendCertsFromPEM(pem) {
		return nil, fmt.Errorf("%s holds no PEM certificate", caFile)
	}
	return roots, nil
}

func isLoopback(host string) bool {
	return strings.EqualFold(host, "localhost") || net.ParseIP(host).IsLoopback()
}
