package localpg

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

func stopWithParent(attr *syscall.SysProcAttr) { attr.Pdeathsig = fastShutdown }

// isPostmaster reports whether pid is a Postgres whose working directory is this folder's data.
func (f *folder) isPostmaster(pid int) bool {
	comm, err := os.ReadFile(fmt.Sprintf("/proc/%d/comm", pid))
	if name := strings.TrimSpace(string(comm)); err != nil || (name != "postgres" && name != "postmaster") {
		return false
	}
	// Asked as the account, because root in a container may not inspect another user's process.
	return f.test(fmt.Sprintf("/proc/%d/cwd", pid), "-ef", filepath.Join(f.childHome, dataName))
}
