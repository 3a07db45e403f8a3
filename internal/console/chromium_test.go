package console_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

func findBrowser(t *testing.T) string {
	if testing.Short() {
		t.Skip("a browser is slow to start and to drive")
	}
	if path := os.Getenv("HOOKHOLD_TEST_BROWSER"); path != "" {
		return path
	}
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Skip("there is no browser: install chromium, or set HOOKHOLD_TEST_BROWSER")
	return ""
}

// startBrowser runs one that can reach loopback and nothing else.
func startBrowser(t *testing.T) context.Context {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(findBrowser(t)), chromedp.DisableGPU,
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-proxy-server", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))
	allocator, stop := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stop)
	ctx, closeTab := chromedp.NewContext(allocator)
	t.Cleanup(closeTab)
	require.NoError(t, chromedp.Do(ctx))
	return ctx
}

// tab is the browser, as one test uses it.
type tab struct {
	t    *testing.T
	ctx  context.Context
	base string
}

// useTab fails the test if a page logs anything, which is also how a breach of the content policy shows.
func useTab(browser context.Context, t *testing.T, h *apptest.Hookhold) *tab {
	ctx, cancel := context.WithTimeout(browser, 2*apptest.Patience)
	messages, logged := chromedp.Console(ctx), make(chan []string)
	go func() {
		var lines []string
		for message, err := range messages {
			if err == nil && message.Type != chromedp.ConsoleDebug {
				lines = append(lines, message.String()+" "+message.URL)
			}
		}
		logged <- lines
	}()
	t.Cleanup(func() {
		cancel()
		require.Empty(t, <-logged)
	})
	b := &tab{t: t, ctx: ctx, base: h.URL}
	b.do(chromedp.EmulateViewport(1280, 800))
	return b
}

type action = chromedp.Action[chromedp.Void]

func click(selector string) action { return chromedp.Click(chromedp.CSS(selector)) }

func write(selector, text string) action { return chromedp.SendKeys(chromedp.CSS(selector), text) }

func (b *tab) do(steps ...action) {
	b.t.Helper()
	require.NoError(b.t, chromedp.Do(b.ctx, steps...))
}

// load takes steps that lead to another page, and waits for it.
func (b *tab) load(steps ...action) {
	b.t.Helper()
	response, err := chromedp.RunResponse(b.ctx, steps...)
	require.NoError(b.t, err)
	require.EqualValues(b.t, 200, response.Status, response.URL)
}

func (b *tab) open(path string) {
	b.t.Helper()
	b.load(chromedp.Navigate(b.base + path))
}

func evaluate[T any](b *tab, expression string) T {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](expression))
	require.NoError(b.t, err)
	return value
}

// shows waits until an element's visible text has a phrase.
func (b *tab) shows(selector, phrase string) {
	b.t.Helper()
	text := fmt.Sprintf(`(document.querySelector(%q)?.innerText ?? "").replace(/\s+/g, " ")`, selector)
	deadline := time.Now().Add(apptest.Patience / 2)
	apptest.Await(b.t, selector+" shows "+phrase, func() bool {
		return strings.Contains(evaluate[string](b, text), phrase) || time.Now().After(deadline)
	})
	require.Contains(b.t, evaluate[string](b, text), phrase)
}

// press sends a key with its text, as a keyboard does. KeyEvent sends the text apart, where a page cannot prevent it.
func (b *tab) press(key, text string) {
	_, err := chromedp.Call(b.ctx, input.DispatchKeyEvent, input.DispatchKeyEventParams{Type: "keyDown", Key: key, Text: text})
	require.NoError(b.t, err)
}

func (b *tab) prefer(scheme string) {
	_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia,
		emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}})
	require.NoError(b.t, err)
}

func (b *tab) allowScripts(allowed bool) {
	_, err := chromedp.Call(b.ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: !allowed})
	require.NoError(b.t, err)
}

// keepPicture is for a person to look at, if HOOKHOLD_TEST_SCREENSHOTS names a folder.
func (b *tab) keepPicture(name string) {
	if folder := os.Getenv("HOOKHOLD_TEST_SCREENSHOTS"); folder != "" {
		picture, err := chromedp.Run(b.ctx, chromedp.FullScreenshot(100))
		require.NoError(b.t, err)
		require.NoError(b.t, os.WriteFile(filepath.Join(folder, name+".png"), picture, 0o600))
	}
}
