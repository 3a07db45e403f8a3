//go:build !unix

package egress

import "net"

// hungUp has no cheap way to look here, so noticing a close is left to the transport.
func hungUp(net.Conn) bool { return false }
