package fleet

import (
	"bufio"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"time"
)

const startPatience = 2 * time.Minute

// Process is a running server or worker.
type Process struct {
	// URL and MetricsURL are empty where it does not listen.
	URL, MetricsURL string
	PID             int

	cmd     *exec.Cmd
	exited  chan struct{}
	exitErr error
	mu      sync.Mutex
	log     strings.Builder
}

// Start runs "server" or "worker", and returns once it is serving. It has default settings but for its address,
// and for being allowed to call loopback, and then whatever the flags say.
func (f *Fleet) Start(program, databaseURL string, flags ...string) (*Process, error) {
	cmd := exec.Command(filepath.Join(f.binaries, program), flags...)
	cmd.Env = []string{
		"HOOKHOLD_DATABASE_URL=" + databaseURL, "HOOKHOLD_LISTEN=127.0.0.1:0", "HOOKHOLD_ADMIN_TOKEN=" + f.AdminToken,
		"HOOKHOLD_MASTER_KEY=" + base64.StdEncoding.EncodeToString(f.MasterKey), "HOOKHOLD_EGRESS_ALLOW=127.0.0.0/8", "HOOKHOLD_ALLOW_HTTP=true",
	}
	return f.Run(cmd)
}

// Run is Start for a command that the caller has put together. It must log JSON.
func (f *Fleet) Run(cmd *exec.Cmd) (*Process, error) {
	stderr, err := cmd.StderrPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return nil, fmt.Errorf("start %s: %w", cmd.Path, err)
	}
	p := &Process{cmd: cmd, PID: cmd.Process.Pid, exited: make(chan struct{})}
	f.mu.Lock()
	f.processes = append(f.processes, p)
	f.mu.Unlock()

	started := make(chan struct{})
	go p.watch(stderr, started)
	select {
	case <-started:
		return p, nil
	case <-p.exited:
	case <-time.After(startPatience):
	}
	return nil, fmt.Errorf("%s did not start:\n%s", cmd.Path, p.Log())
}

func (p *Process) watch(stderr io.Reader, started chan<- struct{}) {
	lines := bufio.NewScanner(stderr)
	lines.Buffer(nil, 1<<20)
	for lines.Scan() {
		var line struct{ Msg, Level, URL, MetricsURL string }
		if json.Unmarshal(lines.Bytes(), &line) == nil && line.Msg == "started" {
			p.URL, p.MetricsURL = line.URL, line.MetricsURL
			close(started)
		}
		// A long run has a line for each failed attempt, and nobody asks for those.
		if line.Level != "INFO" {
			p.mu.Lock()
			p.log.WriteString(lines.Text() + "\n")
			p.mu.Unlock()
		}
	}
	p.exitErr = p.cmd.Wait()
	close(p.exited)
}

// Log is the process's warnings and errors, and anything else that it wrote to standard error.
func (p *Process) Log() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.log.String()
}

// Signal sends a signal, if the process is still there.
func (p *Process) Signal(signal os.Signal) { _ = p.cmd.Process.Signal(signal) }

// Kill is kill -9.
func (p *Process) Kill() {
	p.Signal(syscall.SIGKILL)
	<-p.exited
}

// Stop shuts the process down gracefully.
func (p *Process) Stop() error {
	p.Signal(syscall.SIGTERM)
	return p.Wait()
}

// Wait fails unless the process exits with 0.
func (p *Process) Wait() error {
	select {
	case <-p.exited:
		return p.exitErr
	case <-time.After(startPatience):
		return fmt.Errorf("process %d did not stop", p.PID)
	}
}
