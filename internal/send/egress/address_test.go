package egress

import (
	"net/netip"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestClassifyAddrAtTheEdgesOfEachRange(t *testing.T) {
	const ones = ":ffff:ffff:ffff:ffff:ffff"
	for _, tc := range []struct {
		first, last          string
		below, inside, above verdict // empty where the address space ends
	}{
		{"0.0.0.0", "0.255.255.255", "", unspecified, public},
		{"10.0.0.0", "10.255.255.255", public, private, public},
		{"100.64.0.0", "100.127.255.255", public, carrierNAT, public},
		{"127.0.0.0", "127.255.255.255", public, loopback, public},
		{"168.63.129.16", "168.63.129.16", public, cloudPlatform, public},
		{"169.254.0.0", "169.254.255.255", public, linkLocal, public},
		{"172.16.0.0", "172.31.255.255", public, private, public},
		{"192.0.0.0", "192.0.0.255", public, protocolUse, public},
		{"192.0.2.0", "192.0.2.255", public, documentation, public},
		{"192.31.196.0", "192.31.196.255", public, protocolUse, public},
		{"192.52.193.0", "192.52.193.255", public, protocolUse, public},
		{"192.88.99.0", "192.88.99.255", public, sixToFour, public},
		{"192.168.0.0", "192.168.255.255", public, private, public},
		{"192.175.48.0", "192.175.48.255", public, protocolUse, public},
		{"198.18.0.0", "198.19.255.255", public, benchmarking, public},
		{"198.51.100.0", "198.51.100.255", public, documentation, public},
		{"203.0.113.0", "203.0.113.255", public, documentation, public},
		{"224.0.0.0", "239.255.255.255", public, multicast, reserved},
		{"240.0.0.0", "255.255.255.255", multicast, reserved, ""},

		{"::", "::", "", unspecified, loopback},
		{"::1", "::1", unspecified, loopback, ipv4Compatible},
		{"::2", "::ffff:ffff", loopback, ipv4Compatible, reserved},
		{"64:ff9b::", "64:ff9b::ffff:ffff", reserved, nat64, reserved},
		{"64:ff9b:1::", "64:ff9b:1" + ones, reserved, nat64, reserved},
		{"2000::", "2000:ffff:ffff" + ones, reserved, public, teredo},
		{"2001::", "2001:0:ffff" + ones, public, teredo, protocolUse},
		{"2001:2::", "2001:2:0" + ones, protocolUse, benchmarking, protocolUse},
		{"2001:1::", "2001:1ff:ffff" + ones, teredo, protocolUse, public},
		{"2001:db8::", "2001:db8:ffff" + ones, public, documentation, public},
		{"2002::", "2002:ffff:ffff" + ones, public, sixToFour, public},
		{"2620:4f:8000::", "2620:4f:8000" + ones, public, protocolUse, public},
		{"3fff::", "3fff:fff:ffff" + ones, public, documentation, public},
		{"4000::", "fbff:ffff:ffff" + ones, public, reserved, uniqueLocal},
		{"fc00::", "fdff:ffff:ffff" + ones, reserved, uniqueLocal, reserved},
		{"fe80::", "febf:ffff:ffff" + ones, reserved, linkLocal, siteLocal},
		{"fec0::", "feff:ffff:ffff" + ones, linkLocal, siteLocal, multicast},
		{"ff00::", "ffff:ffff:ffff" + ones, siteLocal, multicast, ""},
	} {
		first, last := netip.MustParseAddr(tc.first), netip.MustParseAddr(tc.last)
		for addr, want := range map[netip.Addr]verdict{
			first.Prev(): tc.below, first: tc.inside, last: tc.inside, last.Next(): tc.above,
		} {
			if want == "" {
				continue
			}
			require.Equal(t, want, classifyAddr(addr), addr)
			disguised := netip.AddrFrom16(addr.As16()).WithZone("eth0")
			require.Equal(t, want, classifyAddr(disguised), disguised)
		}
	}
	require.Equal(t, reserved, classifyAddr(netip.Addr{}))
}

func TestAllowOverridesTheVerdict(t *testing.T) {
	g := newGuard(prefixes("10.1.0.0/16", "::ffff:192.168.1.0/120", "fe80::/64"), false)
	for addr, allowed := range map[string]bool{
		"10.1.255.255": true, "10.2.0.0": false, "::ffff:10.1.0.1": true,
		"192.168.1.9": true, "192.168.2.9": false,
		"fe80::1%eth0": true, "fe80:0:0:1::1": false,
		"11.0.0.0": true,
	} {
		require.Equal(t, allowed, g.checkAddr(netip.MustParseAddr(addr)) == nil, addr)
	}
}
