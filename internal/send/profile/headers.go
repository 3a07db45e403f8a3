package profile

import (
	"slices"
	"strings"

	"github.com/hookhold/hookhold/internal/model"
)

// transportHeaders describe the message or the connection, so they are reserved under every profile.
var transportHeaders = []string{
	"Connection", "Content-Encoding", "Content-Length", "Content-Type", "Expect", "Host", "Keep-Alive",
	"Proxy-Authorization", "Proxy-Connection", "Te", "Trailer", "Transfer-Encoding", "Upgrade", "User-Agent",
}

// Reserved reports whether Hookhold sets a header for a subscription, so that a custom header may not.
// The name is in canonical form.
func Reserved(sub model.Subscription, name string) bool {
	if slices.Contains(transportHeaders, name) || name == "Authorization" && sub.SecurityPolicy.Type != model.SecurityKey {
		return true
	}
	format, known := Find(sub.Profile)
	return known && slices.ContainsFunc(format.HeaderPrefixes, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
}
