package client

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"time"
)

// maxErrorBytes is far more than the API ever says, and bounds what a proxy may.
const maxErrorBytes = 64 << 10

// Error gives the server's message, which names the field at fault and the fix.
func (e *Error) Error() string {
	return fmt.Sprintf("hookhold: %s (HTTP %d)", e.Message, e.StatusCode)
}

func readError(response *http.Response, now time.Time) *Error {
	var e Error
	body, err := io.ReadAll(io.LimitReader(response.Body, maxErrorBytes))
	if err != nil || json.Unmarshal(body, &e) != nil || e.Reason == "" {
		e = Error{Message: "the answer came from something other than the API, such as a proxy"}
		if location := response.Header.Get("Location"); location != "" {
			e.Message = "the server redirects to " + location + ": change the server's URL to match"
		}
	}
	e.StatusCode = response.StatusCode
	after := response.Header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(after, 10, 31); err == nil {
		e.RetryAfter = time.Duration(seconds) * time.Second
	} else if at, err := http.ParseTime(after); err == nil {
		e.RetryAfter = max(at.Sub(now), 0)
	}
	return &e
}
