package egress

import (
	"net/url"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/net/idna"

	"github.com/hookhold/hookhold/internal/model"
)

const (
	maxURLBytes   = 2048
	maxNameBytes  = 253
	maxLabelBytes = 63
)

// These stand in for the errors of net/url, which quote the URL and so any
// secret in it.
var (
	errURLLength  = badURL("the URL is longer than 2048 bytes")
	errURLControl = badURL("the URL contains a control character or invalid UTF-8")
	errURLScheme  = blocked("the URL must be absolute and start with https://")
	errURLSyntax  = badURL("the URL's host, port or credentials are malformed")
	errURLHost    = badURL("the URL must have a valid host name or IP address")
	errURLPort    = badURL("the URL's port must be from 1 to 65535")
)

func badURL(detail string) error { return &failure{cause: model.CauseConnection, detail: detail} }

// parseURL turns a URL as a person wrote it into the one that goes on the wire.
// Saving and calling both use it, so whatever is accepted can be called.
func parseURL(raw string) (*url.URL, error) {
	if len(raw) > maxURLBytes {
		return nil, errURLLength
	}
	if !utf8.ValidString(raw) || strings.ContainsFunc(raw, unicode.IsControl) {
		return nil, errURLControl
	}
	raw, _, _ = strings.Cut(raw, "#")
	scheme, rest, ok := strings.Cut(raw, "://")
	if !ok || !strings.EqualFold(scheme, "https") && !strings.EqualFold(scheme, "http") {
		return nil, errURLScheme
	}
	authority := rest
	if i := strings.IndexAny(rest, "/?"); i >= 0 {
		authority = rest[:i]
	}
	hostAt := strings.LastIndexByte(authority, '@') + 1
	u, err := url.Parse(scheme + "://" + escape(authority[:hostAt]) + authority[hostAt:] + escape(rest[len(authority):]))
	if err != nil {
		return nil, errURLSyntax
	}
	if u.Host, err = wireHost(u); err != nil {
		return nil, err
	}
	return u, nil
}

// escape percent-encodes what may not appear in a request line, and keeps
// existing escapes as written. Left to itself, net/url would send a query's
// spaces raw, and turn %2F into a slash in any path that needs encoding.
func escape(s string) string {
	const hex = "0123456789ABCDEF"
	var out []byte
	copied := 0
	for i := range len(s) {
		b := s[i]
		strayPercent := b == '%' && (i+2 >= len(s) || !isHex(s[i+1]) || !isHex(s[i+2]))
		if strayPercent || b >= utf8.RuneSelf || strings.IndexByte(" \"<>\\^`{|}", b) >= 0 {
			out = append(append(out, s[copied:i]...), '%', hex[b>>4], hex[b&15])
			copied = i + 1
		}
	}
	if out == nil {
		return s
	}
	return string(out) + s[copied:]
}

func isHex(b byte) bool { return strings.IndexByte("0123456789abcdefABCDEF", b) >= 0 }

// wireHost returns host and port with the name in lower-case ASCII. That must
// precede the guard: full-width digits, for one, map to an IP address.
func wireHost(u *url.URL) (string, error) {
	host, port := u.Hostname(), u.Port()
	if port != "" {
		if n, err := strconv.ParseUint(port, 10, 16); err != nil || n == 0 {
			return "", errURLPort
		}
	}
	if strings.HasPrefix(u.Host, "[") { // net/url has checked the IPv6 literal
		return strings.TrimSuffix(u.Host, ":"), nil
	}
	name := strings.ToLower(host)
	if strings.ContainsFunc(host, func(r rune) bool { return r >= utf8.RuneSelf }) {
		var err error
		if name, err = idna.Lookup.ToASCII(host); err != nil {
			return "", errURLHost
		}
	}
	switch {
	case !validName(name):
		return "", errURLHost
	case port == "":
		return name, nil
	case name == host:
		return u.Host, nil
	}
	return name + ":" + port, nil
}

// validName admits underscores, which container and service names often have.
func validName(name string) bool {
	name = strings.TrimSuffix(name, ".")
	for label := range strings.SplitSeq(name, ".") {
		if label == "" || len(label) > maxLabelBytes || strings.Trim(label, "abcdefghijklmnopqrstuvwxyz0123456789-_") != "" {
			return false
		}
	}
	return len(name) <= maxNameBytes
}
