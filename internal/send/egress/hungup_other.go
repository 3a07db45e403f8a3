//go:build !unix

package egress

import "net"

// hungUp has no cheap way to look here, so no connection is used twice.
func hungUp(net.Conn) bool { return true }
