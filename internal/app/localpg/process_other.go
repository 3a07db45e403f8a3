//go:build !linux

package localpg

import (
	"errors"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
)

// stopWithParent has no portable form. The next Start stops the orphan instead.
func stopWithParent(*syscall.SysProcAttr) {}

// isPostmaster reports whether pid is a Postgres whose working directory is this folder's data.
func (f *folder) isPostmaster(pid int) bool {
	out, err := exec.Command("/usr/sbin/lsof", "-a", "-p", strconv.Itoa(pid), "-c", "post", "-d", "cwd", "-Fn").Output()
	_, path, found := strings.Cut(string(out), "\nn")
	if err != nil || !found {
		return false
	}
	cwd, cwdErr := os.Stat(strings.TrimSuffix(path, "\n"))
	data, dataErr := f.home.Stat(dataName)
	return errors.Join(cwdErr, dataErr) == nil && os.SameFile(cwd, data)
}
