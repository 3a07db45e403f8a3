package console

import (
	"cmp"
	"strings"

	"github.com/hookhold/hookhold/internal/model"
)

// notices follow a redirect. The address holds only the key, so a link cannot put its own words on a page.
var notices = map[string]string{
	"signed-out":  "You have signed out.",
	"ended":       "Your session has ended. Sign in again to go on.",
	"created":     "The subscription was created.",
	"saved":       "Your changes were saved. They hold for every event from now on.",
	"enabled":     "The subscription is enabled. Anything that was held is on its way.",
	"disabled":    "The subscription is disabled. New events make no notifications, and those that were waiting are held.",
	"deleted":     "The subscription was deleted. Its history stays.",
	"rotated":     "The secret was rotated. Reveal the new one, and give it to the endpoint.",
	"republished": "The event will be judged again in a moment.",
	"replayed":    "The notification is back in line, with a fresh retry budget.",
	"started":     "The replay has started. It carries on if you leave this page.",
	"some":        "Only the replays below were started. Plan again for the others.",
	"cancelled":   "The replay has stopped. What it had put back in line stays there.",
}

// words are for the constants that do not read well in lower case.
var words = map[string]string{
	string(model.CauseHTTPStatus): "HTTP status",
	string(model.CauseDNS):        "DNS",
	string(model.CauseTLS):        "TLS",
	string(model.CauseOAuth):      "OAuth",
	string(model.CauseSMTP):       "SMTP",

	string(model.VerdictInactive): "Inactive",
	string(model.VerdictScope):    "Out of scope",
	string(model.VerdictType):     "Other event types",
	string(model.VerdictFilter):   "Filtered out",
}

// word is a constant as people write it.
func word(constant string) string {
	return cmp.Or(words[constant], capital(strings.ToLower(strings.ReplaceAll(constant, "_", " "))))
}

// tones give a badge its colour and its icon.
var tones = map[string]string{
	string(model.StatusActive):    "good",
	string(model.Delivered):       "good",
	string(model.ReplayCompleted): "good",
	string(model.Pending):         "busy",
	string(model.ReplayRunning):   "busy",
	string(model.Retrying):        "warn",
	string(model.StatusSuspended): "held",
	string(model.Held):            "held",
	string(model.Failed):          "bad",
	string(model.VerdictRejected): "bad",
}

func tone(constant string) string { return cmp.Or(tones[constant], "idle") }

var reasons = map[model.Reason]string{
	model.ReasonNotActivated:     "It has not been enabled yet.",
	model.ReasonAwaitingProbe:    "It is waiting for its first health check to pass.",
	model.ReasonRequested:        "Someone asked for this.",
	model.ReasonProbeSucceeded:   "A health check passed.",
	model.ReasonProbesFailed:     "Its health checks failed.",
	model.ReasonRetriesExhausted: "A notification ran out of retries, and the endpoint accepted nothing meanwhile.",
	model.ReasonGone:             "The endpoint answered 410 Gone.",
}

func reason(r model.Reason) string { return cmp.Or(reasons[r], stop(word(string(r)))) }
