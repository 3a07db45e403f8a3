package oauth

import (
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"strings"

	"golang.org/x/oauth2"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/send/egress"
)

// plainWord matches error codes like those of RFC 6749. Any other text is not shown, since it may echo our request.
var plainWord = regexp.MustCompile(`^[A-Za-z_]{1,40}$`)

// Error says why there is no token.
type Error struct {
	// Cause is OAUTH, or BLOCKED_ADDRESS if the guard refused the token URL.
	Cause model.Cause
	// Detail is safe to show to viewers. It has no secret, no part of the URL but its host, and no response body.
	Detail string
}

func (e *Error) Error() string { return e.Detail }

func failed(format string, args ...any) error {
	return &Error{Cause: model.CauseOAuth, Detail: fmt.Sprintf(format, args...)}
}

// explain writes its own description of a failure, because the errors of x/oauth2 and net/http quote the URL and the response.
func explain(err error, secret string) error {
	if worded, ok := errors.AsType[*Error](err); ok {
		return worded
	}
	if refusal, ok := errors.AsType[*oauth2.RetrieveError](err); ok {
		status, code := refusal.Response.StatusCode, refusal.ErrorCode
		if plainWord.MatchString(code) && (secret == "" || !strings.Contains(code, secret)) {
			return failed("the token server answered %d (%s)", status, code)
		}
		return failed("the token server answered %d", status)
	}
	if _, ok := errors.AsType[*url.Error](err); ok {
		return unreachable(err)
	}
	return failed("the token server's answer is not a token: it must be JSON with access_token, and expires_in in whole seconds if at all")
}

func unreachable(err error) error {
	cause, detail := egress.Classify(err)
	if cause != model.CauseBlockedAddress {
		cause = model.CauseOAuth
	}
	return &Error{Cause: cause, Detail: "the token request failed: " + detail}
}
