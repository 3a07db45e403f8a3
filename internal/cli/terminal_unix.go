//go:build unix

package cli

import (
	"os/signal"
	"syscall"
)

// allowBackgroundReads makes a read of the terminal fail in a background job, which the shell would otherwise suspend.
func allowBackgroundReads() { signal.Ignore(syscall.SIGTTIN) }
