package mail

import (
	"context"
	"crypto/tls"
	"net"
	"slices"
	"strings"
	"time"

	"github.com/wneessen/go-mail/smtp"
)

// quitWait bounds the wait for the reply to QUIT, once the message has been accepted.
const quitWait = time.Second

// exchange runs the SMTP session, and returns the step that failed. It uses go-mail's low-level SMTP client, because
// the high-level one honours a context only while dialling, and reports a failed RSET or QUIT as a failed message.
func (m *Mailer) exchange(ctx context.Context, to string, content []byte) (step string, err error) {
	socket, err := new(net.Dialer).DialContext(ctx, "tcp", m.address)
	if err != nil {
		return "connect", err
	}
	defer socket.Close()
	defer context.AfterFunc(ctx, func() { socket.Close() })()

	conn := socket
	if m.implicitTLS {
		conn = tls.Client(socket, m.tls)
	}
	client, err := smtp.NewClient(conn, m.host)
	if err != nil {
		return "greeting", err
	}
	client.SkipSMTPUTF8(true)

	for _, step := range []struct {
		name string
		run  func() error
	}{
		{"EHLO", func() error { return client.Hello(m.helo) }},
		{"STARTTLS", func() error { return m.startTLS(client) }},
		{"AUTH", func() error { return m.logIn(client) }},
		{"MAIL FROM", func() error { return client.Mail("<" + m.from.Address + ">") }},
		{"RCPT TO", func() error { return client.Rcpt("<" + to + ">") }},
		{"DATA", func() error { return writeData(client, content) }},
	} {
		if err := step.run(); err != nil {
			return step.name, err
		}
	}

	// The server has accepted the message. Reporting a failure now would only cause a duplicate.
	_ = socket.SetDeadline(time.Now().Add(quitWait))
	_ = client.Quit()
	return "", nil
}

func (m *Mailer) startTLS(client *smtp.Client) error {
	if m.implicitTLS {
		return nil
	}
	if offered, _ := client.Extension("STARTTLS"); offered {
		return client.StartTLS(m.tls)
	}
	if m.username != "" && !isLoopback(m.host) {
		return mismatch("the server does not offer it, and credentials are never sent in clear: turn it on, or use smtps://")
	}
	return nil
}

func (m *Mailer) logIn(client *smtp.Client) error {
	if m.username == "" {
		return nil
	}
	_, list := client.Extension("AUTH")
	offered := strings.Fields(strings.ToUpper(list))

	// startTLS has already checked that the connection may carry a password.
	const allowUnencrypted = true
	switch {
	case slices.Contains(offered, "PLAIN"):
		return client.Auth(smtp.PlainAuth("", m.username, m.password, m.host, allowUnencrypted))
	case slices.Contains(offered, "LOGIN"):
		return client.Auth(smtp.LoginAuth(m.username, m.password, m.host, allowUnencrypted))
	case slices.Contains(offered, "CRAM-MD5"):
		return client.Auth(smtp.CRAMMD5Auth(m.username, m.password))
	}
	return mismatch("the server offers none of PLAIN, LOGIN and CRAM-MD5: turn one on, or take the credentials out of HOOKHOLD_SMTP_URL")
}

func writeData(client *smtp.Client, content []byte) error {
	data, err := client.Data()
	if err != nil {
		return err
	}
	if _, err := data.Write(content); err != nil {
		return err
	}
	return data.Close()
}
