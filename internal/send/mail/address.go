package mail

import (
	"errors"
	netmail "net/mail"
	"strings"
	"unicode"
)

// maxAddressBytes is the longest address that fits an SMTP path (RFC 5321, section 4.5.3.1.3).
const maxAddressBytes = 254

// CheckAddress returns an error unless text is exactly one bare address. Its text is for the user, and reads as a
// continuation of the field's name.
func CheckAddress(text string) error {
	switch {
	case strings.ContainsFunc(text, unicode.IsControl):
		return errors.New("must be one line with no control characters")
	case len(text) > maxAddressBytes:
		return errors.New("is too long: use at most 254 characters")
	case strings.ContainsAny(text, ",;"):
		return errors.New("must be one address, not a list or group: make a subscription for each")
	case strings.ContainsAny(text, `<>()" `):
		return errors.New("must be the address alone, such as ops@example.com: leave out any name, brackets, quotes and spaces")
	case strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }):
		// Such an address needs SMTPUTF8 on every hop, and would bounce where we cannot see it.
		return errors.New("must be ASCII: write an international domain in its xn-- form")
	case strings.Contains(text, "["):
		// An address literal would let a merchant aim the operator's mail server at a private host.
		return errors.New("must end in a domain name, not an IP address")
	}
	if parsed, err := netmail.ParseAddress(text); err != nil || parsed.Address != text {
		return errors.New("must be an email address, such as ops@example.com")
	}
	return nil
}
