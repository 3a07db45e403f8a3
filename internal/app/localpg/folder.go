package localpg

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/gofrs/flock"
)

// inheritedHome is how a child on Linux names the handle it inherits. The kernel jumps straight
// to that folder, so Postgres works below a folder such as /root that its account cannot enter.
const inheritedHome = "/proc/self/fd/3"

// folder is a locked Options.Dir.
type folder struct {
	dir     string
	lock    *flock.Flock
	account account
	// home belongs to the account. Going through os.Root keeps a link planted there from steering root elsewhere.
	home *os.Root
	// handle is home, opened. Every Postgres process inherits it; see inheritedHome and reclaim.
	handle    *os.File
	childHome string // the path by which the account reaches home
	socketDir string // the path by which we reach the socket
	log       *os.File
}

func openFolder(dir string) (*folder, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	if err := MakeDir(dir); err != nil {
		return nil, err
	}
	f := &folder{dir: dir, lock: flock.New(filepath.Join(dir, "postgres.lock"))}
	locked, err := f.lock.TryLock()
	if err != nil {
		return nil, fmt.Errorf("lock the data folder: %w; %s", err, chooseAnotherDir)
	}
	if !locked {
		return nil, fmt.Errorf("%s is in use by another Hookhold server: stop that one, or set HOOKHOLD_DATA_DIR to another folder", dir)
	}
	if err := f.openHome(); err != nil {
		f.close()
		return nil, err
	}
	return f, nil
}

func (f *folder) openHome() (err error) {
	path := filepath.Join(f.dir, "postgres")
	if err := os.Mkdir(path, 0o700); err != nil && !errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%w; %s", err, chooseAnotherDir)
	}
	if f.home, err = os.OpenRoot(path); err != nil {
		return fmt.Errorf("%w; %s", err, chooseAnotherDir)
	}
	if f.handle, err = f.home.Open("."); err != nil {
		return err
	}
	if f.account, err = accountFor(f.handle); err != nil {
		return err
	}
	// A copy or a volume mount can widen the mode, and it is what keeps other users from the socket.
	if err := f.handle.Chmod(0o700); err != nil {
		return fmt.Errorf("%w; %s", err, chooseAnotherDir)
	}
	for _, f.childHome = range []string{path, inheritedHome} {
		if !f.account.borrowed || f.test("-w", f.childHome) {
			return nil
		}
	}
	return fmt.Errorf("%s cannot be reached by user %d, which runs Postgres in place of root: "+
		"set HOOKHOLD_DATA_DIR to a folder such as /var/lib/hookhold, or run Hookhold as an ordinary user", path, f.account.uid)
}

// test evaluates a test(1) expression as the account, which leaves ACLs and the like to the kernel.
func (f *folder) test(expression ...string) bool {
	return f.command("/bin/sh", append([]string{"-c", `test "$@"`, "sh"}, expression...)...).Run() == nil
}

func (f *folder) command(program string, args ...string) *exec.Cmd {
	cmd := f.account.command(program, args...)
	cmd.ExtraFiles = []*os.File{f.handle}
	if f.log != nil {
		// A file and not a pipe, so that Postgres can still log its shutdown after we are killed.
		cmd.Stdout, cmd.Stderr = f.log, f.log
	}
	return cmd
}

// close releases whatever was acquired. Nothing here is buffered, so no error could be acted on.
func (f *folder) close() {
	_ = f.log.Close()
	_ = f.handle.Close()
	if f.home != nil {
		if f.socketDir != "" && f.socketDir != f.home.Name() {
			_ = os.RemoveAll(f.socketDir)
		}
		_ = f.home.Close()
	}
	_ = f.lock.Close()
}
