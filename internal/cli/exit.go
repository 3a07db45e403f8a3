package cli

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"

	"github.com/hookhold/hookhold/client"
)

// Scripts depend on these. docs/cli.md lists them too.
const (
	exitOK = iota
	exitOther
	exitInvalid
	exitDenied
	exitNotFound
	exitConflict
	exitUnavailable
	exitNotDelivered
	exitPartial
	exitInterrupted = 130
)

const exitCodeHelp = `Exit codes:
  0 done             3 token missing or not allowed   6 server unavailable
  1 other failure    4 not found                      7 test notification failed
  2 bad input        5 conflict                       8 published in part, or perhaps   130 interrupted`

// failure is an error that is already worded for the user.
type failure struct {
	code int
	text string
}

func (f *failure) Error() string { return f.text }

func fail(code int, format string, args ...any) error {
	return &failure{code, fmt.Sprintf(format, args...)}
}

func (a *app) finish(err error) int {
	if err == nil {
		return exitOK
	}
	f := a.describe(err)
	a.remark("hookhold: %s", f.text)
	return f.code
}

func (a *app) describe(err error) *failure {
	if f, ok := errors.AsType[*failure](err); ok {
		return f
	}
	if refusal, ok := errors.AsType[*client.Error](err); ok {
		return a.describeRefusal(refusal)
	}
	if errors.Is(err, context.Canceled) {
		return &failure{exitInterrupted, "interrupted"}
	}
	if network, ok := errors.AsType[*url.Error](err); ok {
		return &failure{exitUnavailable, fmt.Sprintf("no answer from the server (%s): check that it runs, and that HOOKHOLD_URL names it", network.Err)}
	}
	return &failure{exitOther, strings.TrimPrefix(err.Error(), "hookhold: ")}
}

func (a *app) describeRefusal(refusal *client.Error) *failure {
	text := inOurWords(refusal.Message)
	if refusal.Reason == "" {
		text = fmt.Sprintf("HTTP %d: %s", refusal.StatusCode, text)
	}
	switch status := refusal.StatusCode; {
	case status == http.StatusUnauthorized && a.token == "":
		return &failure{exitDenied, "HOOKHOLD_TOKEN is not set: export the admin token or an API key's token"}
	case status == http.StatusUnauthorized:
		return &failure{exitDenied, "HOOKHOLD_TOKEN was refused: " + text}
	case status == http.StatusForbidden:
		return &failure{exitDenied, text}
	case status == http.StatusBadRequest || status == http.StatusRequestEntityTooLarge:
		return &failure{exitInvalid, text}
	case status == http.StatusNotFound && refusal.Reason != "":
		return &failure{exitNotFound, text}
	case status == http.StatusConflict:
		return &failure{exitConflict, text}
	case status == http.StatusTooManyRequests || status >= http.StatusInternalServerError:
		return &failure{exitUnavailable, text}
	}
	return &failure{exitOther, text}
}

var (
	productRoute = regexp.MustCompile(`GET /v1/products/(\S+)`)
	routes       = strings.NewReplacer(
		"GET /v1/products", "'hookhold products list'",
		"PUT /v1/products/{productId}", "'hookhold products put'",
		"GET /v1/organizations", "'hookhold organizations list'",
		"POST /v1/organizations", "'hookhold organizations create'",
	)
)

// inOurWords names a command where the server's advice names a route.
func inOurWords(message string) string {
	return routes.Replace(productRoute.ReplaceAllString(message, "'hookhold products get $1'"))
}
