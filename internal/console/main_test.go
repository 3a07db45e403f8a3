package console_test

import (
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

func TestMain(m *testing.M) { apptest.Main(m) }

type J = apptest.J

// visitor is a browser with no script, which does not follow redirects.
type visitor struct {
	t    *testing.T
	base string
	http *http.Client
	csrf string
}

func newVisitor(t *testing.T, h *apptest.Hookhold) *visitor {
	jar, err := cookiejar.New(nil)
	require.NoError(t, err)
	transport := &http.Transport{}
	t.Cleanup(transport.CloseIdleConnections)
	return &visitor{t: t, base: h.URL, http: &http.Client{
		Transport: transport, Jar: jar, Timeout: apptest.Patience,
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}
}

func signedIn(t *testing.T, h *apptest.Hookhold, token string) *visitor {
	t.Helper()
	v := newVisitor(t, h)
	v.signIn(token, "").follow()
	return v
}

func (v *visitor) signIn(token, next string, headers ...string) *page {
	v.t.Helper()
	v.get("/console/sign-in")
	return v.post("/console/sign-in", url.Values{"token": {token}, "next": {next}}, headers...)
}

var csrfField = regexp.MustCompile(`name="csrf" value="([^"]+)"`)

// send takes headers as names and values in turn.
func (v *visitor) send(method, path, body string, headers ...string) *page {
	v.t.Helper()
	request, err := http.NewRequest(method, v.base+path, strings.NewReader(body))
	require.NoError(v.t, err)
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	response, err := v.http.Do(request)
	require.NoError(v.t, err)
	defer response.Body.Close()
	source, err := io.ReadAll(response.Body)
	require.NoError(v.t, err)
	if token := csrfField.FindSubmatch(source); token != nil {
		v.csrf = string(token[1])
	}
	return &page{visitor: v, call: method + " " + path, status: response.StatusCode, header: response.Header, source: string(source)}
}

func (v *visitor) get(path string) *page {
	v.t.Helper()
	return v.send(http.MethodGet, path, "")
}

// post sends a form with the token from the last page that had one.
func (v *visitor) post(path string, form url.Values, headers ...string) *page {
	v.t.Helper()
	return v.send(http.MethodPost, path, "csrf="+v.csrf+"&"+form.Encode(), headers...)
}

// outage is a subscription whose endpoint is down, and the notifications that have failed there.
type outage struct {
	endpoint       *apptest.Endpoint
	webhookID      string
	eventID        string
	notificationID string
}

var noRetries = J{"retryPolicy": J{"numberOfRetries": 0}}

// newOutage publishes one event, whose record id is the organization's id and "-order".
func newOutage(t *testing.T, h *apptest.Hookhold, organizationID, answer string, changes ...J) outage {
	t.Helper()
	api := h.In(t)
	o := outage{endpoint: apptest.NewEndpoint(t).Handle(func(w http.ResponseWriter, _ apptest.Arrival) {
		w.WriteHeader(http.StatusBadGateway)
		_, _ = io.WriteString(w, answer)
	})}
	o.webhookID = api.Subscribe(organizationID, o.endpoint.URL+"/hooks", append([]J{noRetries}, changes...)...)
	o.eventID = api.Publish(organizationID, 1, J{"recordId": organizationID + "-order"}).EventID
	o.notificationID = api.AwaitNotifications("status=FAILED&webhookId="+o.webhookID, 1)[0].NotificationID
	return o
}

// together runs subtests at once on one server, since starting one is slow. Each keeps to organizations of its own.
func together(t *testing.T, h *apptest.Hookhold, tests map[string]func(*testing.T, *apptest.Hookhold)) {
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			own := *h
			own.Client = h.In(t)
			test(t, &own)
		})
	}
}
