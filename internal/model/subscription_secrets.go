package model

import (
	"strings"
	"time"
)

// Mask stands in a reply for a secret. Sent back, it means "keep what is stored".
const Mask = "****"

// SubscriptionSecrets is sealed as JSON, so its names must not change.
type SubscriptionSecrets struct {
	// The URLs are whole, credentials included.
	WebhookURL     string `json:"webhookUrl,omitempty"`
	HealthCheckURL string `json:"healthCheckUrl,omitempty"`
	OAuthURL       string `json:"oAuthUrl,omitempty"`

	Headers map[string]string `json:"headers,omitempty"`

	// Secret signs, for the profiles that have a secret per subscription.
	Secret string `json:"secret,omitempty"`
	// PreviousSecret signs beside it until PreviousUntil, where the format has room for two.
	PreviousSecret string    `json:"previousSecret,omitempty"`
	PreviousUntil  time.Time `json:"previousUntil,omitzero"`
}

// authority is what comes before the path, the query or the fragment.
func authority(rest string) string {
	if end := strings.IndexAny(rest, "/?#"); end >= 0 {
		return rest[:end]
	}
	return rest
}

// splitUserinfo cuts a URL around its "user:password". It works on the text, so that the rest stays as written.
func splitUserinfo(url string) (before, userinfo, after string, found bool) {
	scheme, rest, _ := strings.Cut(url, "://")
	at := strings.LastIndexByte(authority(rest), '@')
	if at < 0 {
		return url, "", "", false
	}
	return scheme + "://", rest[:at], rest[at:], true
}

// MaskURL hides a URL's user and password.
func MaskURL(url string) string {
	before, _, after, found := splitUserinfo(url)
	if !found {
		return url
	}
	return before + Mask + after
}

// UnmaskURL puts the credentials of the stored URL into one that was sent back masked.
// It reports false if the host differs, or anyone who can edit a URL could have the credentials sent to them.
func UnmaskURL(given, stored string) (string, bool) {
	before, userinfo, after, _ := splitUserinfo(given)
	if userinfo != Mask {
		return given, true
	}
	storedBefore, storedUserinfo, storedAfter, found := splitUserinfo(stored)
	return before + storedUserinfo + after, found && before == storedBefore && authority(after) == authority(storedAfter)
}
