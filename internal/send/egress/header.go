package egress

import (
	"encoding/base64"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/net/http/httpguts"

	"github.com/hookhold/hookhold/internal/model"
)

// maxRetryAfter keeps one mistaken header from pausing a subscription for days.
const maxRetryAfter = time.Hour

var errBadHeader = &failure{cause: model.CauseConnection, detail: "a request header has a name or value that HTTP cannot carry"}

// wireHeader returns the headers to send, leaving the caller's map as it was.
func (c *Client) wireHeader(req *http.Request) (http.Header, error) {
	header := make(http.Header, len(req.Header)+2)
	for name, values := range req.Header {
		if !httpguts.ValidHeaderFieldName(name) || slices.ContainsFunc(values, badHeaderValue) {
			return nil, errBadHeader
		}
		switch canonical := http.CanonicalHeaderKey(name); canonical {
		case "Host", "Content-Length", "Transfer-Encoding", "Trailer":
			// net/http drops these only in this spelling. In another they would
			// be sent beside its own, and could smuggle a second request.
			continue
		case "Authorization", "User-Agent":
			name = canonical
		}
		header[name] = values
	}
	if len(header["User-Agent"]) == 0 {
		header["User-Agent"] = []string{c.userAgent}
	}
	if req.URL.User != nil && len(header["Authorization"]) == 0 {
		header["Authorization"] = []string{basicAuth(req.URL.User)}
	}
	return header, nil
}

func badHeaderValue(value string) bool { return !httpguts.ValidHeaderFieldValue(value) }

func basicAuth(user *url.Userinfo) string {
	password, _ := user.Password()
	return "Basic " + base64.StdEncoding.EncodeToString([]byte(user.Username()+":"+password))
}

// RetryAfter reads an answer's Retry-After header, in seconds or as an HTTP
// date. It is 0 if the header is absent, bad or past, and at most one hour.
func RetryAfter(h http.Header, now time.Time) time.Duration {
	value := strings.TrimSpace(h.Get("Retry-After"))
	if strings.Trim(value, "0123456789") == "" {
		// Out of range, ParseUint returns its largest value, which is then capped.
		seconds, err := strconv.ParseUint(value, 10, 32)
		if errors.Is(err, strconv.ErrSyntax) {
			return 0
		}
		return min(time.Duration(seconds)*time.Second, maxRetryAfter)
	}
	date, err := http.ParseTime(value)
	if err != nil {
		return 0
	}
	return min(max(date.Sub(now), 0), maxRetryAfter)
}
