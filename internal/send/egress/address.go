package egress

import "net/netip"

// verdict is the kind of an address, worded for use in an error message.
type verdict string

const (
	public         verdict = "public"
	unspecified    verdict = "unspecified"
	loopback       verdict = "loopback"
	private        verdict = "private"
	linkLocal      verdict = "link-local"
	carrierNAT     verdict = "carrier-grade NAT"
	protocolUse    verdict = "special-purpose"
	documentation  verdict = "documentation"
	benchmarking   verdict = "benchmarking"
	multicast      verdict = "multicast"
	reserved       verdict = "reserved"
	uniqueLocal    verdict = "unique-local"
	siteLocal      verdict = "site-local"
	nat64          verdict = "NAT64"
	sixToFour      verdict = "6to4"
	teredo         verdict = "Teredo"
	ipv4Compatible verdict = "IPv4-compatible"
	cloudPlatform  verdict = "cloud platform"
)

// specialRanges follows IANA's special-purpose registries. The first match wins,
// so a range comes before any that contains it.
var specialRanges = []struct {
	prefix  netip.Prefix
	verdict verdict
}{
	{netip.MustParsePrefix("0.0.0.0/8"), unspecified},
	{netip.MustParsePrefix("10.0.0.0/8"), private},
	{netip.MustParsePrefix("100.64.0.0/10"), carrierNAT},
	{netip.MustParsePrefix("127.0.0.0/8"), loopback},
	// A public address, but inside Azure it is the virtual machine's host agent.
	{netip.MustParsePrefix("168.63.129.16/32"), cloudPlatform},
	{netip.MustParsePrefix("169.254.0.0/16"), linkLocal},
	{netip.MustParsePrefix("172.16.0.0/12"), private},
	{netip.MustParsePrefix("192.0.0.0/24"), protocolUse},
	{netip.MustParsePrefix("192.0.2.0/24"), documentation},
	{netip.MustParsePrefix("192.31.196.0/24"), protocolUse},
	{netip.MustParsePrefix("192.52.193.0/24"), protocolUse},
	{netip.MustParsePrefix("192.88.99.0/24"), sixToFour},
	{netip.MustParsePrefix("192.168.0.0/16"), private},
	{netip.MustParsePrefix("192.175.48.0/24"), protocolUse},
	{netip.MustParsePrefix("198.18.0.0/15"), benchmarking},
	{netip.MustParsePrefix("198.51.100.0/24"), documentation},
	{netip.MustParsePrefix("203.0.113.0/24"), documentation},
	{netip.MustParsePrefix("224.0.0.0/4"), multicast},
	{netip.MustParsePrefix("240.0.0.0/4"), reserved},

	{netip.MustParsePrefix("::/128"), unspecified},
	{netip.MustParsePrefix("::1/128"), loopback},
	// The next five carry an IPv4 address that a gateway would deliver to,
	// private or not.
	{netip.MustParsePrefix("::/96"), ipv4Compatible},
	{netip.MustParsePrefix("64:ff9b::/96"), nat64},
	{netip.MustParsePrefix("64:ff9b:1::/48"), nat64},
	{netip.MustParsePrefix("2001::/32"), teredo},
	{netip.MustParsePrefix("2002::/16"), sixToFour},
	{netip.MustParsePrefix("2001:2::/48"), benchmarking},
	{netip.MustParsePrefix("2001::/23"), protocolUse},
	{netip.MustParsePrefix("2001:db8::/32"), documentation},
	{netip.MustParsePrefix("2620:4f:8000::/48"), protocolUse},
	{netip.MustParsePrefix("3fff::/20"), documentation},
	{netip.MustParsePrefix("fc00::/7"), uniqueLocal},
	{netip.MustParsePrefix("fe80::/10"), linkLocal},
	{netip.MustParsePrefix("fec0::/10"), siteLocal},
	{netip.MustParsePrefix("ff00::/8"), multicast},
}

// globalIPv6 is the only IPv6 space allocated for public use.
var globalIPv6 = netip.MustParsePrefix("2000::/3")

func classifyAddr(addr netip.Addr) verdict {
	addr = bareAddr(addr)
	for _, r := range specialRanges {
		if r.prefix.Contains(addr) {
			return r.verdict
		}
	}
	if addr.Is4() || globalIPv6.Contains(addr) {
		return public
	}
	return reserved
}

// bareAddr unmaps an IPv4-mapped IPv6 address and strips any zone. In either form, an address would match no prefix.
func bareAddr(addr netip.Addr) netip.Addr { return addr.Unmap().WithZone("") }
