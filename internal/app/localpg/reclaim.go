package localpg

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"strconv"
	"strings"
	"syscall"
	"time"
)

const pidFile = dataName + "/postmaster.pid"

// reclaim clears away what a killed run left behind. We hold the folder's lock, so none of it has an owner.
//
// A pid in a file proves nothing after a reboot or a copy, so a process is signalled only if it is a
// Postgres working in this very folder. Backends and initdb have no pid file at all. They inherit a
// lock on the home folder instead, which therefore comes free exactly when the last of them has gone.
func (f *folder) reclaim(ctx context.Context, log *slog.Logger) error {
	start := time.Now()
	var sent syscall.Signal
	for {
		if pid := f.recordedPID(); pid > 0 && f.isPostmaster(pid) {
			signal := fastShutdown
			if time.Since(start) > shutdownPatience {
				signal = immediateShutdown
			}
			if signal != sent {
				log.Warn("stopping a Postgres left from an earlier run", "pid", pid)
				if err := syscall.Kill(pid, signal); err != nil && !errors.Is(err, syscall.ESRCH) {
					return fmt.Errorf("stop the Postgres left from an earlier run: %w; end process %d and start again", err, pid)
				}
				sent = signal
			}
		} else if err := syscall.Flock(int(f.handle.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); err == nil {
			break
		} else if !errors.Is(err, syscall.EWOULDBLOCK) {
			return fmt.Errorf("lock %s: %w; set HOOKHOLD_DATA_DIR to a folder on a local disk", f.home.Name(), err)
		}
		if time.Since(start) > 2*shutdownPatience {
			return fmt.Errorf("processes from an earlier run still use %s: end them (lsof lists them) and start again", f.home.Name())
		}
		select {
		case <-ctx.Done():
			return fmt.Errorf("wait for the Postgres of an earlier run to exit: %w", ctx.Err())
		case <-time.After(pollInterval):
		}
	}
	// Postgres would refuse to start if the old pid had since gone to another process.
	for _, name := range []string{pidFile, socketName + ".lock"} {
		if err := f.home.Remove(name); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("clear %s: %w; %s", f.home.Name(), err, chooseAnotherDir)
		}
	}
	return nil
}

// recordedPID returns the pid file's process, or 0.
func (f *folder) recordedPID() int {
	pid, _ := strconv.Atoi(f.pidFileLine(1))
	return pid
}

// ready reads the status that pg_ctl waits on. Unlike trying to connect, it leaves no errors in the log.
func (f *folder) ready() bool { return f.pidFileLine(8) == "ready" }

func (f *folder) pidFileLine(number int) string {
	text, _ := f.home.ReadFile(pidFile) // Missing is the same as not yet written.
	if lines := strings.Split(string(text), "\n"); number <= len(lines) {
		return strings.TrimSpace(lines[number-1])
	}
	return ""
}
