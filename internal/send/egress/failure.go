package egress

import (
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"strings"
	"syscall"
	"unicode"

	"github.com/hookhold/hookhold/internal/model"
)

const maxDetailBytes = 256

var errNotHTTP = &failure{cause: model.CauseConnection, detail: "no valid HTTP answer: it was missing, malformed, or had over 64 KiB of headers"}

// failure is an error whose cause is known and whose text is safe to show.
type failure struct {
	cause  model.Cause
	detail string
	err    error
}

func (f *failure) Error() string { return f.detail }
func (f *failure) Unwrap() error { return f.err }

// Classify gives the cause of an error from HTTPClient, and a detail under the
// same rules as Result's. Both are empty for nil. An error of no kind that it
// knows counts as CONNECTION.
func Classify(err error) (model.Cause, string) {
	if err == nil {
		return "", ""
	}
	f := diagnose(err)
	return f.cause, tidy(f.detail)
}

// diagnose writes its own detail rather than passing on err's text. net/http
// quotes the URL and whatever the server sent, which may echo our request, and
// net names internal addresses such as the DNS server's.
func diagnose(err error) *failure {
	if f, ok := errors.AsType[*failure](err); ok {
		return f
	}
	as := func(cause model.Cause, detail string) *failure { return &failure{cause, detail, err} }

	// Check this before timeouts, so that a resolver's own timeout counts as a DNS failure.
	if dns, ok := errors.AsType[*net.DNSError](err); ok {
		if dns.IsNotFound {
			return as(model.CauseDNS, "no such host")
		}
		return as(model.CauseDNS, "the DNS lookup failed")
	}
	if timeout, ok := errors.AsType[net.Error](err); ok && timeout.Timeout() || errors.Is(err, context.DeadlineExceeded) {
		return as(model.CauseTimeout, "no answer before the deadline")
	}
	// Under TLS 1.3 a server verifies our certificate after our side of the handshake
	// is over. crypto/tls identifies the resulting alert only by the operation's name.
	if op, ok := errors.AsType[*net.OpError](err); ok && (op.Op == "remote error" || op.Op == "local error") {
		return as(model.CauseTLS, op.Error())
	}
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		return as(model.CauseConnection, errno.Error())
	}
	switch {
	case errors.Is(err, context.Canceled):
		return as(model.CauseConnection, "the call was cancelled")
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, net.ErrClosed):
		return as(model.CauseConnection, "the connection was closed before an answer")
	}
	return as(errNotHTTP.cause, errNotHTTP.detail)
}

// handshakeFailure may quote crypto/tls, since nothing of the request but the
// host's name has been sent.
func handshakeFailure(err error) error {
	detail := err.Error()
	if _, ok := errors.AsType[tls.RecordHeaderError](err); ok {
		detail = "the server does not speak TLS on this port"
	} else if op, ok := errors.AsType[*net.OpError](err); ok && op.Addr != nil || errors.Is(err, io.EOF) {
		detail = "the connection was lost during the TLS handshake"
	}
	return &failure{cause: model.CauseTLS, detail: detail, err: err}
}

// tidy sanitizes text that may quote a certificate, for a log line or a
// Postgres text column.
func tidy(s string) string {
	s = strings.ToValidUTF8(s[:min(len(s), maxDetailBytes)], "")
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
}
