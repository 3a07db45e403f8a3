//go:build unix

package egress

import (
	"errors"
	"net"
	"syscall"
)

// closedByPeer reports whether an idle socket is readable. A server sends nothing
// between requests, so any data or EOF means that it is closing the connection.
func closedByPeer(socket net.Conn) bool {
	tcp, ok := socket.(*net.TCPConn)
	if !ok {
		return false
	}
	raw, err := tcp.SyscallConn()
	if err != nil {
		return true
	}
	// Go's sockets never block, so the peek returns at once.
	var peekErr error
	err = raw.Control(func(fd uintptr) {
		var b [1]byte
		_, _, peekErr = syscall.Recvfrom(int(fd), b[:], syscall.MSG_PEEK)
	})
	return err != nil || !errors.Is(peekErr, syscall.EAGAIN)
}
