package egress

import (
	"net/netip"
	"net/url"
	"strings"

	"github.com/hookhold/hookhold/internal/model"
)

var (
	errPlainHTTP   = blocked("plain http is not allowed: use https, or set HOOKHOLD_ALLOW_HTTP=true")
	errNumericHost = blocked("the host is neither a name nor a usual IP address: write an IPv4 address as four decimal numbers")
)

func blocked(detail string) error { return &failure{cause: model.CauseBlockedAddress, detail: detail} }

// guard decides what may be called. It never uses the network.
type guard struct {
	allow     []netip.Prefix
	allowHTTP bool
}

func newGuard(allow []netip.Prefix, allowHTTP bool) guard {
	g := guard{allowHTTP: allowHTTP}
	for _, p := range allow {
		// Addresses are unmapped before they are compared, so ranges must be too.
		if p.Addr().Is4In6() && p.Bits() >= 96 {
			p = netip.PrefixFrom(p.Addr().Unmap(), p.Bits()-96)
		}
		g.allow = append(g.allow, p)
	}
	return g
}

// CheckURL says why a URL could never be called, so that it is refused when it
// is saved. It uses no network: what a name resolves to is judged on each dial.
// The error is a reason for the user, and never repeats the URL.
func (c *Client) CheckURL(raw string) error {
	u, err := parseURL(raw)
	if err != nil {
		return err
	}
	return c.guard.checkTarget(u)
}

// checkTarget makes the checks that need no DNS lookup, on a URL from parseURL.
func (g guard) checkTarget(u *url.URL) error {
	if u.Scheme == "http" && !g.allowHTTP {
		return errPlainHTTP
	}
	host := u.Hostname()
	name := strings.TrimSuffix(host, ".")
	switch {
	case strings.Contains(host, ":") || endsInNumber(name):
		addr, err := netip.ParseAddr(host)
		if err != nil {
			return errNumericHost
		}
		return g.checkAddr(addr)
	case name == "localhost" || strings.HasSuffix(name, ".localhost"):
		if g.checkAddr(netip.IPv6Loopback()) == nil {
			return nil
		}
		return g.checkAddr(netip.AddrFrom4([4]byte{127, 0, 0, 1}))
	}
	return nil
}

// checkAddr leaves the address out of its error: merchants read it, and must
// not learn what internal names resolve to.
func (g guard) checkAddr(addr netip.Addr) error {
	addr = bareAddr(addr)
	for _, p := range g.allow {
		if p.Contains(addr) {
			return nil
		}
	}
	if v := classifyAddr(addr); v != public {
		return blocked("the host's address is not public (" + string(v) + "): use a public one, or add its range to HOOKHOLD_EGRESS_ALLOW")
	}
	return nil
}

// endsInNumber reports whether a lower-case host would be read as an IPv4
// address by the C library, which also takes forms like 2130706433 and 0x7f.1.
func endsInNumber(host string) bool {
	last := host[strings.LastIndexByte(host, '.')+1:]
	if digits, ok := strings.CutPrefix(last, "0x"); ok {
		return strings.Trim(digits, "0123456789abcdef") == ""
	}
	return strings.Trim(last, "0123456789") == ""
}
