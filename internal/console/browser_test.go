package console_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

func TestInABrowser(t *testing.T) {
	t.Parallel()
	browser, h := startBrowser(t), apptest.Start(t)
	// They share the session that the first begins.
	for _, step := range []struct {
		name string
		run  func(*testing.T, *tab, *apptest.Hookhold)
	}{
		{"sign in by keyboard", browseByKeyboard}, {"create", browseCreate}, {"create with no script", browseWithoutScript},
		{"from an order to a replay", browseToReplay}, {"every page fits", browseEveryPage},
	} {
		passed := t.Run(step.name, func(t *testing.T) {
			own := *h
			own.Client = h.In(t)
			step.run(t, useTab(browser, t, h), &own)
		})
		require.True(t, passed)
	}
}

func browseByKeyboard(t *testing.T, b *tab, h *apptest.Hookhold) {
	b.open("/console")
	b.load(write("#token", h.Token+kb.Enter))
	b.shows("main", "No subscriptions yet")
	b.keepPicture("overview-empty")

	b.do(chromedp.KeyEvent(kb.Tab))
	b.shows(":focus", "Skip to content")
	require.Equal(t, "solid", evaluate[string](b, `getComputedStyle(document.activeElement).outlineStyle`))
	b.do(chromedp.KeyEvent(kb.Enter))
	b.shows("main:focus", "Overview")
	b.press("/", "/")
	b.press("/", "/")
	require.Equal(t, "search /", evaluate[string](b, `document.activeElement.id + " " + document.activeElement.value`), "only the first is a shortcut")

	const background = `getComputedStyle(document.body).backgroundColor`
	b.prefer("dark")
	require.Equal(t, "rgb(15, 17, 23)", evaluate[string](b, background))
	b.prefer("light")
	require.Equal(t, "rgb(246, 247, 249)", evaluate[string](b, background))
}

func shownID(b *tab) string { return evaluate[string](b, `location.pathname.split("/").pop()`) }

func browseCreate(t *testing.T, b *tab, h *apptest.Hookhold) {
	h.Organizations("bakery", "bakery-stall")
	for i := range 10 {
		h.Organization(fmt.Sprintf("newer-%d", i), "")
	}
	endpoint := apptest.NewEndpoint(t)
	b.open(newPath)
	b.do(write("#name", "Bakery orders"), write("#findOwner", "bake"))
	b.press("Enter", "\r")
	b.do(click("[name=organizationId][value=bakery]"),
		click("[value=CUSTOM]"), write("#findListed", "stall"), click("[name=scopeData][value=bakery-stall]"),
		write("#findEvents", "invoice.paid"), click(`[value="`+apptest.Product+" "+apptest.EventType+`"]`), write("#webhookUrl", endpoint.URL))
	b.shows(".products", "Invoicing 1 chosen "+apptest.EventType)
	b.shows("#preview", "Up to 4 attempts over 3 min.")
	b.do(click("[name=retries][value=custom]"), write("#algorithm", "E"), write("#numberOfRetries", kb.End+kb.Backspace+"5"))
	b.shows("#preview", "Up to 6 attempts over 31 min.")
	b.keepPicture("form-filled")
	b.load(write("#name", kb.Enter))

	b.shows("h1", "Bakery orders Active")
	created := stored(h, shownID(b))
	require.Equal(t, []any{"bakery-stall"}, created["scopeData"])
	require.Subset(t, created["retryPolicy"], J{"algorithm": "EXPONENTIAL", "numberOfRetries": 5.0})
	h.Publish("bakery-stall", 4)
	require.Equal(t, 4, endpoint.Next().N)
}

func browseWithoutScript(t *testing.T, b *tab, h *apptest.Hookhold) {
	b.allowScripts(false)
	defer b.allowScripts(true)
	b.open(newPath)
	b.load(write("#name", "Plain"), write("#findOwner", "bakery"+kb.Enter))
	b.load(click("[name=organizationId][value=bakery]"), click(".products summary"), click("[name=topic]"), write("#webhookUrl", apptest.NewEndpoint(t).URL),
		click("[name=retries][value=custom]"), write("#numberOfRetries", kb.End+"0"), click("#retries button"))
	b.shows("#preview", "Up to 31 attempts over 30 min.")
	b.load(click("#save"))
	require.Equal(t, "Plain", stored(h, shownID(b))["name"])
}

func browseToReplay(t *testing.T, b *tab, h *apptest.Hookhold) {
	h.Organizations("cafe")
	o := newOutage(t, h, "cafe", "upstream is down", J{"name": "Orders", "maxConcurrency": 1})
	h.PublishRange("cafe", 10, 20)
	h.AwaitNotifications("status=FAILED&webhookId="+o.webhookID, 11)
	gate := make(chan struct{})
	o.endpoint.Handle(func(_ http.ResponseWriter, a apptest.Arrival) { o.endpoint.Block(a, gate) })

	b.open("/console")
	b.press("/", "/")
	b.load(chromedp.KeyEvent("cafe-order" + kb.Enter))
	b.shows("#notified", "Orders cafe")
	b.shows("#others", "Bakery orders bakery Out of scope")
	b.load(click("#notified .primary"))
	b.shows(".attempt[open]", "Status 502 upstream is down")
	b.load(click("#replay"))
	b.shows("h1", "Pending")
	gate <- struct{}{}
	b.shows("h1", "Delivered")

	b.load(click(`.facts [href^="/console/failures"]`))
	b.load(click("#replay-all"))
	b.shows("#plan", "This sends 10 notifications to 1 subscription.")
	b.load(click("#start"))
	b.shows("#replays", "4 of 10 in line Running")
	b.keepPicture("replay-running")
	close(gate)
	b.shows("#replays", "10 of 10 in line Completed")
	h.AwaitNotifications("status=DELIVERED&webhookId="+o.webhookID, 11)
}

func browseEveryPage(t *testing.T, b *tab, h *apptest.Hookhold) {
	long := strings.Repeat("W", 100)
	h.Do("POST", "/v1/organizations", J{"organizationId": long, "name": long + long}).Expect(http.StatusCreated)
	o := newOutage(t, h, long, long+long, J{"name": long + long, "description": long})
	h.Patch(o.webhookID, J{"webhookUrl": o.endpoint.URL + "/" + long + long})
	own := "/subscriptions/" + o.webhookID
	for name, path := range map[string]string{
		"sign-in": "/sign-in", "overview": "", "search": "/search?q=" + long, "organizations": "/organizations", "subscriptions": "/subscriptions",
		"new": "/subscriptions/new", "subscription": own, "edit": own + "/edit", "period": own + "/replay", "events": "/events", "event": "/events/" + o.eventID,
		"notifications": "/notifications", "notification": "/notifications/" + o.notificationID,
		"failures": "/failures?webhookId=" + o.webhookID, "plan": "/failures/replay", "replays": "/replays",
	} {
		b.open("/console" + path)
		// The last two are the narrowest at which there are tables, and at which there is a side bar.
		for _, width := range []int64{360, 941, 1181} {
			b.do(chromedp.EmulateViewport(width, 800))
			require.Zero(t, evaluate[int](b, `document.documentElement.scrollWidth - document.documentElement.clientWidth`), "%s at %d px", name, width)
			b.keepPicture(fmt.Sprintf("%s-%d", name, width))
		}
		require.Empty(t, evaluate[[]string](b, `[...document.querySelectorAll("input:not([type=hidden]), select, textarea")]
			.filter((el) => !el.labels.length && !el.ariaLabel).map((el) => el.name)`), "controls with no label in %s", name)
	}
}
