package cli

import (
	"context"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

func TestMain(m *testing.M) { apptest.Main(m) }

// user runs commands against one server.
type user struct {
	t                 *testing.T
	url, token, stdin string
}

func userOf(t *testing.T, h *apptest.Hookhold) user { return user{t: t, url: h.URL, token: h.Token} }

func (u user) typing(stdin string) user { u.stdin = stdin; return u }
func (u user) as(token string) user     { u.token = token; return u }
func (u user) via(url string) user      { u.url = url; return u }

// process is a command that has been started.
type process struct {
	t              *testing.T
	stdout, stderr output
	interrupt      func()
	wait           func() int
}

func (u user) start(stdin io.Reader, args ...string) *process {
	ctx, cancel := context.WithTimeout(u.t.Context(), apptest.Patience)
	code := make(chan int, 1)
	p := &process{t: u.t, interrupt: cancel, wait: sync.OnceValue(func() int { return <-code })}
	p.stdout.grew, p.stderr.grew = make(chan struct{}, 1), make(chan struct{}, 1)
	env := map[string]string{"HOOKHOLD_URL": u.url, "HOOKHOLD_TOKEN": u.token}
	go func() {
		code <- Run(ctx, args, Environment{Stdin: stdin, Stdout: &p.stdout, Stderr: &p.stderr, Getenv: func(name string) string { return env[name] }})
	}()
	u.t.Cleanup(func() { p.wait() })
	return p
}

// exits runs a command that must end with this code.
func (u user) exits(code int, args ...string) (stdout, stderr string) {
	u.t.Helper()
	p := u.start(strings.NewReader(u.stdin), args...)
	require.Equal(u.t, code, p.wait(), "%s\n%s", args, &p.stderr)
	return p.stdout.String(), p.stderr.String()
}

func (u user) run(args ...string) string {
	u.t.Helper()
	stdout, _ := u.exits(exitOK, args...)
	return stdout
}

func (u user) refused(code int, message string, args ...string) {
	u.t.Helper()
	_, stderr := u.exits(code, args...)
	require.Contains(u.t, stderr, message)
}

func runJSON[T any](u user, args ...string) (value T) {
	u.t.Helper()
	require.NoError(u.t, json.Unmarshal([]byte(u.run(append(args, "--json")...)), &value))
	return value
}

func jsonLines[T any](t *testing.T, text string) (values []T) {
	t.Helper()
	for l := range strings.Lines(text) {
		var value T
		require.NoError(t, json.Unmarshal([]byte(l), &value))
		values = append(values, value)
	}
	return values
}

func tempFile(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "input")
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// output is a stream that a test can wait on.
type output struct {
	mu   sync.Mutex
	text strings.Builder
	grew chan struct{}
}

func (o *output) Write(data []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	select {
	case o.grew <- struct{}{}:
	default:
	}
	return o.text.Write(data)
}

func (o *output) String() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.String()
}

func (p *process) await(o *output, text string) {
	p.t.Helper()
	for patience := time.After(apptest.Patience); !strings.Contains(o.String(), text); {
		select {
		case <-o.grew:
		case <-patience:
			require.FailNow(p.t, "never printed: "+text, "%s\n%s", &p.stdout, &p.stderr)
		}
	}
}
