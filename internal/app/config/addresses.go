package config

import (
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/mail"
	"net/netip"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
)

func parseAddress(text string) (string, error) {
	host, port, err := net.SplitHostPort(text)
	if err != nil || !isPort(port) || strings.ContainsAny(host, "/@ ") {
		return "", errors.New("must be host:port, such as 127.0.0.1:8080, or :8080 for every interface")
	}
	return text, nil
}

func parseAddressOrOff(text string) (string, error) {
	if strings.EqualFold(text, "off") {
		return "", nil
	}
	return parseAddress(text)
}

func isPort(text string) bool {
	_, err := strconv.ParseUint(text, 10, 16)
	return err == nil
}

// parseDatabaseURL drops pgx's own message, which can quote part of a malformed password.
func parseDatabaseURL(text string) (string, error) {
	_, err := pgconn.ParseConfig(text)
	if missing, ok := errors.AsType[*fs.PathError](err); ok {
		return "", fmt.Errorf("names a file that cannot be read (%w): check sslrootcert, sslcert and sslkey", missing.Err)
	}
	// pgx reads a URL of any other scheme as keyword=value pairs, if it happens to hold an equals sign.
	before, _, _ := strings.Cut(text, "=")
	isURL := strings.HasPrefix(text, "postgres://") || strings.HasPrefix(text, "postgresql://")
	if err != nil || (!isURL && strings.ContainsAny(before, `:/"'`)) {
		return "", errors.New("must be a URL such as postgres://user:password@host:5432/database?sslmode=require, " +
			"with special characters in the password percent-encoded")
	}
	return text, nil
}

func urlParser(example string, schemes ...string) func(string) (*url.URL, error) {
	return func(text string) (*url.URL, error) {
		u, err := url.Parse(text)
		if err != nil || !slices.Contains(schemes, u.Scheme) || u.Hostname() == "" || (u.Port() != "" && !isPort(u.Port())) {
			return nil, fmt.Errorf("must be a URL such as %s (scheme %s), with special characters percent-encoded",
				example, strings.Join(schemes, " or "))
		}
		return u, nil
	}
}

func parsePublicURL(text string) (string, error) {
	u, err := urlParser("https://hooks.example.com", "http", "https")(text)
	if err != nil {
		return "", err
	}
	if u.User != nil || strings.ContainsAny(text, "?#") {
		return "", errors.New("is the base of links: leave out any user, password, query and fragment")
	}
	return strings.TrimRight(u.String(), "/"), nil
}

func parseMailbox(text string) (string, error) {
	if _, err := mail.ParseAddress(text); err != nil {
		return "", errors.New("must be one address, such as hooks@example.com or Hooks <hooks@example.com>")
	}
	return text, nil
}

func parsePrefixes(text string) ([]netip.Prefix, error) {
	if strings.EqualFold(text, "none") {
		return nil, nil
	}
	var prefixes []netip.Prefix
	for i, item := range splitList(text) {
		if addr, err := netip.ParseAddr(item); err == nil {
			item += "/" + strconv.Itoa(addr.BitLen())
		}
		prefix, err := netip.ParsePrefix(item)
		if err != nil {
			return nil, fmt.Errorf("entry %d is not an address or a CIDR: write a list such as 10.0.0.0/8,192.168.1.5, or none", i+1)
		}
		// Addresses are unmapped before they are judged, so a mapped prefix would never match.
		if prefix.Addr().Is4In6() && prefix.Bits() >= 96 {
			prefix = netip.PrefixFrom(prefix.Addr().Unmap(), prefix.Bits()-96)
		}
		prefixes = append(prefixes, prefix.Masked())
	}
	return prefixes, nil
}
