package mailtest

import (
	"encoding/base64"
	"io"
	"mime"
	"mime/quotedprintable"
	"net/mail"
	"strings"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"
)

// Mail is one accepted message.
type Mail struct {
	// From and To are the envelope's, not the header's.
	From   string
	To     []string
	Header mail.Header
	// Subject and Body are decoded.
	Subject, Body string
	// TLS is whether the message came encrypted.
	TLS bool
}

// received carries a decoding error to Next, which runs where a test may be failed.
type received struct {
	mail Mail
	err  error
}

type session struct {
	server   *Server
	conn     *smtp.Conn
	loggedIn bool
	mail     Mail
}

func (s *session) AuthMechanisms() []string {
	if s.server.options.Username == "" {
		return nil
	}
	return []string{sasl.Plain}
}

func (s *session) Auth(string) (sasl.Server, error) {
	return sasl.NewPlainServer(func(_, username, password string) error {
		if username != s.server.options.Username || password != s.server.options.Password {
			return smtp.ErrAuthFailed
		}
		s.loggedIn = true
		return nil
	}), nil
}

func (s *session) Mail(from string, _ *smtp.MailOptions) error {
	if s.server.options.Username != "" && !s.loggedIn {
		return smtp.ErrAuthRequired
	}
	_, encrypted := s.conn.TLSConnectionState()
	s.mail = Mail{From: from, TLS: encrypted}
	return nil
}

func (s *session) Rcpt(to string, _ *smtp.RcptOptions) error {
	if code := s.server.refusal.Load(); code != 0 {
		return &smtp.SMTPError{Code: int(code), Message: "refused by the test"}
	}
	s.mail.To = append(s.mail.To, to)
	return nil
}

func (s *session) Data(r io.Reader) error {
	// Read whole first: a sender that hangs up halfway has sent nothing.
	content, err := io.ReadAll(r)
	if err != nil {
		return err
	}
	got := received{mail: s.mail}
	got.err = got.mail.decode(string(content))
	select {
	case s.server.inbox <- got:
	case <-s.server.stopped:
	}
	return nil
}

func (*session) Reset()        {}
func (*session) Logout() error { return nil }

func (m *Mail) decode(content string) error {
	message, err := mail.ReadMessage(strings.NewReader(content))
	if err != nil {
		return err
	}
	m.Header = message.Header
	if m.Subject, err = new(mime.WordDecoder).DecodeHeader(m.Header.Get("Subject")); err != nil {
		return err
	}
	switch strings.ToLower(m.Header.Get("Content-Transfer-Encoding")) {
	case "base64":
		message.Body = base64.NewDecoder(base64.StdEncoding, message.Body)
	case "quoted-printable":
		message.Body = quotedprintable.NewReader(message.Body)
	}
	body, err := io.ReadAll(message.Body)
	m.Body = string(body)
	return err
}
