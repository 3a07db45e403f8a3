//go:build !unix

package egress

import "net"

// closedByPeer cannot peek at a socket on this platform. It assumes the worst, so no connection is reused.
func closedByPeer(net.Conn) bool { return true }
