package mail

import (
	"context"
	"crypto/tls"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"net"
	"net/textproto"
	"strings"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/send/egress"
)

const maxReplyBytes = 200

// mismatch is the error for a server that lacks a feature which the settings need. We write its text, so it is safe to show.
type mismatch string

func (m mismatch) Error() string { return string(m) }

// explain describes a failure for the log that merchants read. It does not wrap err, whose text may contain the
// server's address or anything that the server echoed.
func (m *Mailer) explain(ctx context.Context, step string, err error) error {
	if reply, ok := errors.AsType[*textproto.Error](err); ok {
		return fmt.Errorf("the mail server answered %s with %d %s", step, reply.Code, m.quote(reply.Msg))
	}
	if ctx.Err() != nil {
		// We closed the connection ourselves, and err says only that.
		err = ctx.Err()
	}
	return fmt.Errorf("the mail server failed at %s: %s", step, m.diagnose(err))
}

func (m *Mailer) diagnose(err error) string {
	if known, ok := errors.AsType[mismatch](err); ok {
		return string(known)
	}
	if bad, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return "its certificate is not trusted: " + m.quote(bad.Err.Error())
	}
	if _, ok := errors.AsType[tls.RecordHeaderError](err); ok {
		return "it does not speak TLS on this port: use smtp:// for a port with STARTTLS"
	}
	_, network := errors.AsType[net.Error](err)
	if network || errors.Is(err, context.Canceled) || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		_, detail := egress.Classify(err)
		return detail
	}
	return "its answer was not valid SMTP or TLS"
}

// quote shortens the server's reply to one line, and masks the password in every encoding in which it was sent.
func (m *Mailer) quote(reply string) string {
	if m.password != "" {
		encode := func(text string) string { return base64.RawStdEncoding.EncodeToString([]byte(text)) }
		for _, form := range []string{encode("\x00" + m.username + "\x00" + m.password), encode(m.password), m.password} {
			reply = strings.ReplaceAll(reply, form, model.Mask)
		}
	}
	return oneLine(strings.ToValidUTF8(reply[:min(len(reply), maxReplyBytes)], ""))
}
