// Package profile turns a notification into the signed request that a provider's merchants expect.
// It knows neither the database nor the network.
package profile

import (
	"crypto/hmac"
	"crypto/sha256"
	"slices"
	"strings"

	"github.com/hookhold/hookhold/retry"
)

// Profile is one wire format.
type Profile struct {
	Name string
	// Render writes and signs the request. Call it through Request, which holds the rules that all profiles share.
	Render func(Message) (Request, error)
	// HeaderPrefixes cover the headers that Render sets, in canonical form.
	HeaderPrefixes []string
	// SuccessCodes are the answers that count as delivered. Nil is any 2xx.
	SuccessCodes []int
	// Retry is what a subscription gets unless it says otherwise.
	Retry retry.Policy
	// NewSecret makes a subscription's Secrets.Secret. It is nil unless the profile signs with one.
	NewSecret func() string
	// UsesSigningKey asks for Message.SigningKey, and UsesOrganizationKey for the KeySignature in Target.Keys.
	UsesSigningKey      bool
	UsesOrganizationKey bool
	// OwnsAuthorization says that the signature takes the Authorization header, which leaves no room for OAuth.
	OwnsAuthorization bool
	// Encrypts says that Render honours Event.Encrypt. Without it, Render never sees such an event's payload.
	Encrypts bool
}

// All is the table of profiles. The first is the default.
var All = []*Profile{&cybersource, &verifone, &payworks, &signedMessage, &standard}

// Find looks a profile up by name, in any case.
func Find(name string) (*Profile, bool) {
	i := slices.IndexFunc(All, func(p *Profile) bool { return strings.EqualFold(p.Name, name) })
	if i < 0 {
		return nil, false
	}
	return All[i], true
}

// Names lists the profiles.
func Names() []string {
	names := make([]string, len(All))
	for i, p := range All {
		names[i] = p.Name
	}
	return names
}

// Accepts reports whether an answer counts as delivered.
func (p *Profile) Accepts(statusCode int) bool {
	if p.SuccessCodes == nil {
		return statusCode/100 == 2
	}
	return slices.Contains(p.SuccessCodes, statusCode)
}

// timeFormat is RFC 3339 to the millisecond, as the providers write it.
const timeFormat = "2006-01-02T15:04:05.000Z07:00"

func hmacSHA256(key []byte, parts ...[]byte) []byte {
	mac := hmac.New(sha256.New, key)
	for _, part := range parts {
		mac.Write(part)
	}
	return mac.Sum(nil)
}
