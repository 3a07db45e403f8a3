package localpg

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"syscall"
	"time"
)

// The postmaster's shutdown modes.
const (
	fastShutdown      = syscall.SIGINT
	immediateShutdown = syscall.SIGQUIT
)

// shutdownPatience is how long each signal gets before a harsher one. Committed data survives them all.
const shutdownPatience = 20 * time.Second

// process is a child that is told to stop when we die, where the system allows.
type process struct {
	cmd    *exec.Cmd
	exited chan struct{}
	err    error // from Wait, once exited is closed
}

func startProcess(cmd *exec.Cmd) (*process, error) {
	stopWithParent(cmd.SysProcAttr)
	p := &process{cmd: cmd, exited: make(chan struct{})}
	started := make(chan error)
	go func() {
		// Linux sends the parent-death signal when the forking thread ends, and Go ends a thread
		// whenever a goroutine exits while locked to it. Holding this one keeps others off it.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()

		err := cmd.Start()
		started <- err
		if err == nil {
			p.err = cmd.Wait()
			close(p.exited)
		}
	}()
	if err := <-started; err != nil {
		return nil, fmt.Errorf("start Postgres: %w", err)
	}
	return p, nil
}

// stop signals the process and waits for it. It returns nil only if the first signal led to a clean exit.
func (p *process) stop(first syscall.Signal) error {
	var overdue error
	for _, signal := range []syscall.Signal{first, immediateShutdown, syscall.SIGKILL} {
		if err := p.cmd.Process.Signal(signal); err != nil && !errors.Is(err, os.ErrProcessDone) {
			overdue = err
		}
		select {
		case <-p.exited:
			return errors.Join(overdue, p.err)
		case <-time.After(shutdownPatience):
			overdue = fmt.Errorf("no exit within %s, so it was forced", shutdownPatience)
		}
	}
	<-p.exited
	return overdue
}
