package localpg

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"os/user"
	"slices"
	"strconv"
	"strings"
	"syscall"
)

// account is the user that Postgres runs as.
type account struct {
	uid, gid int
	borrowed bool // we are root, which Postgres refuses, and this account stands in
}

// accountFor picks the account for a Postgres home folder, and hands it the folder if that is new.
func accountFor(home *os.File) (account, error) {
	if !isRoot() {
		return account{uid: os.Geteuid(), gid: os.Getegid()}, nil
	}
	info, err := home.Stat()
	if err != nil {
		return account{}, err
	}
	// The owner stays, even if a better account has been installed since.
	if uid, gid := owner(info); uid != 0 {
		return account{uid: uid, gid: gid, borrowed: true}, nil
	}
	a, name, err := unprivilegedAccount()
	if err != nil {
		return account{}, err
	}
	if names, _ := home.Readdirnames(1); len(names) > 0 {
		return account{}, fmt.Errorf("%s belongs to root, which Postgres refuses: run chown -R %s: on it", home.Name(), name)
	}
	if err := home.Chown(a.uid, a.gid); err != nil {
		return account{}, fmt.Errorf("give the data to user %s, since Postgres refuses root: %w; run Hookhold as an ordinary user", name, err)
	}
	return a, nil
}

func unprivilegedAccount() (account, string, error) {
	for _, name := range []string{"postgres", "_postgres", "nobody"} {
		u, err := user.Lookup(name)
		if err != nil {
			continue
		}
		uid, uidErr := strconv.Atoi(u.Uid)
		gid, gidErr := strconv.Atoi(u.Gid)
		if uidErr == nil && gidErr == nil && uid != 0 {
			return account{uid: uid, gid: gid, borrowed: true}, name, nil
		}
	}
	return account{}, "", errors.New("there is no user to run Postgres, which refuses root: " +
		"create one named postgres, or run Hookhold as an ordinary user")
}

func owner(info fs.FileInfo) (uid, gid int) {
	stat := info.Sys().(*syscall.Stat_t)
	return int(stat.Uid), int(stat.Gid)
}

// command prepares a program to run as the account.
func (a account) command(program string, args ...string) *exec.Cmd {
	cmd := exec.Command(program, args...)
	cmd.Dir = "/" // Ours may be closed to the account.
	// Our environment holds secrets that the account must not see, and PG* variables meant for other servers.
	cmd.Env = append(slices.DeleteFunc(os.Environ(), func(entry string) bool {
		name, _, _ := strings.Cut(entry, "=")
		return name != "PATH" && name != "LD_LIBRARY_PATH" && name != "DYLD_LIBRARY_PATH"
	}), "LC_ALL=C", "TZ=UTC")
	// In a session of its own Postgres misses the terminal's Ctrl-C, so the server can drain first.
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	if a.borrowed {
		cmd.SysProcAttr.Credential = &syscall.Credential{Uid: uint32(a.uid), Gid: uint32(a.gid)}
	}
	return cmd
}
