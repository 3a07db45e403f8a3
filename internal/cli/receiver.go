package cli

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"strings"
	"sync"
	"time"

	"github.com/hookhold/hookhold/verify"
)

// maxNotificationBytes leaves room for the largest payload, encrypted and in its envelope.
const maxNotificationBytes = 4 << 20

// receiver is the endpoint of the listen command.
type receiver struct {
	*app
	checker   checker
	acceptAll bool
	outageEnd *time.Timer

	// mu guards down, and keeps the lines of one arrival together.
	mu   sync.Mutex
	down bool
}

// arrival is one request, as --json prints it. Body is a string, so that its bytes can be had back.
type arrival struct {
	At       time.Time `json:"at"`
	Method   string    `json:"method"`
	Path     string    `json:"path"`
	Probe    bool      `json:"probe"`
	Profile  string    `json:"profile,omitzero"`
	Verified bool      `json:"verified"`
	Problem  string    `json:"problem,omitzero"`
	Outage   bool      `json:"outage,omitzero"`
	Answer   int       `json:"answer"`
	Body     string    `json:"body,omitzero"`
}

func (r *receiver) ServeHTTP(w http.ResponseWriter, req *http.Request) {
	body, err := io.ReadAll(http.MaxBytesReader(w, req.Body, maxNotificationBytes))
	got := arrival{
		At: time.Now(), Method: req.Method, Path: req.URL.Path, Probe: len(body) == 0 && err == nil,
		Answer: http.StatusOK, Body: string(body),
	}
	if !got.Probe {
		if got.Profile = verify.Profile(req.Header); err == nil {
			err = r.checker.check(req.Context(), got.Profile, req.Header, body)
		}
		if got.Verified = err == nil; err != nil {
			got.Problem, got.Answer = strings.TrimPrefix(err.Error(), "verify: "), r.refusal(err)
		}
	}

	r.mu.Lock()
	if r.down {
		got.Outage, got.Answer = true, http.StatusServiceUnavailable
	}
	r.print(got)
	r.mu.Unlock()

	switch {
	case got.Outage:
		http.Error(w, "hookhold listen is feigning an outage", got.Answer)
	case got.Answer != http.StatusOK:
		http.Error(w, "hookhold listen could not verify this", got.Answer)
	}
}

func (r *receiver) refusal(err error) int {
	switch {
	case r.acceptAll:
		return http.StatusOK
	case errors.Is(err, verify.ErrNotConfigured) || errors.Is(err, verify.ErrKeysUnavailable):
		return http.StatusServiceUnavailable
	}
	return http.StatusUnauthorized
}

func (r *receiver) print(got arrival) {
	if r.json {
		r.writeJSON(got, "")
		return
	}
	what := "health probe"
	if got.Verified {
		what = eventTypeOf(got.Body) + "  verified " + got.Profile
	} else if !got.Probe {
		what = eventTypeOf(got.Body) + "  NOT VERIFIED: " + got.Problem
	}
	r.say("%s  %d  %s %s  %s", got.At.Format(time.TimeOnly), got.Answer, got.Method, got.Path, what)
	// The indent keeps a body from passing for one of our own lines.
	for text := range strings.Lines(got.Body) {
		r.say("    %s", strings.TrimRight(text, "\r\n"))
	}
}

func eventTypeOf(body string) string {
	var names struct{ EventType, Type, ResourceType string }
	_ = json.Unmarshal([]byte(body), &names) // What is encrypted, or is not JSON, names none.
	return shorten(cmp.Or(names.EventType, names.Type, names.ResourceType, "-"), 200)
}
