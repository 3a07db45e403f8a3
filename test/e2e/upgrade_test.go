package e2e

import (
	"bytes"
	"flag"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/app/config"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
	"github.com/hookhold/hookhold/internal/testkit/pgtest"
	"github.com/hookhold/hookhold/internal/testkit/testcert"
	"github.com/hookhold/hookhold/verify"
)

var newDump = flag.String("new-dump", "", "write a dump of a populated database to this file, for later releases to open")

// dumpedURL is every dumped subscription's endpoint. Nothing listens there: a proxy leads each call to the test's own.
const dumpedURL = "http://127.0.0.1:1"

// tunnelTo is a proxy that connects every caller to one endpoint, whatever it asks for.
func tunnelTo(t *testing.T, endpoint *apptest.Endpoint) *apptest.Endpoint {
	return apptest.NewEndpoint(t).Handle(func(w http.ResponseWriter, _ apptest.Arrival) {
		_, address, _ := strings.Cut(endpoint.URL, "://")
		far, err := net.Dial("tcp", address)
		if err != nil {
			w.WriteHeader(http.StatusBadGateway)
			return
		}
		near, _, _ := http.NewResponseController(w).Hijack()
		_, _ = io.WriteString(near, "HTTP/1.1 200 OK\r\n\r\n")
		go func() { _, _ = io.Copy(far, near); _ = far.Close() }()
		go func() { _, _ = io.Copy(near, far); _ = near.Close() }()
	})
}

// populate leaves something of every kind: a failure, a retry, a held notification for each profile, a miss, and an event in the outbox.
// It returns the facts that a dump carries in its first lines.
func populate(t *testing.T, h *apptest.Hookhold, endpoint *apptest.Endpoint) string {
	h.Organizations("reseller", "shop")
	_, certificate := testcert.RSA()
	h.Do("POST", "/kms/egress/v2/keys-asym", J{"clientRequestAction": "STORE", "keyInformation": J{"organizationId": "shop", "pub": certificate}}).Expect(http.StatusCreated)
	key := apptest.Read[struct{ Token string }](h.Do("POST", "/v1/api-keys", J{"role": "operator", "expiresAt": "2999-01-01T00:00:00Z"}), http.StatusCreated)
	facts := "-- token " + key.Token + "\n"
	for _, profile := range []string{"CYBERSOURCE", "VERIFONE", "PAYWORKS", "SIGNED_MESSAGE", "STANDARD"} {
		id := h.Subscribe("reseller", dumpedURL+"/"+profile, J{
			"profile": profile, "status": nil, "healthCheckUrl": dumpedURL + "/health", "headers": J{"X-Custom": "kept"}, "ordered": true, "filter": "payload.n >= 0",
		})
		if profile != "VERIFONE" && profile != "PAYWORKS" {
			facts += "-- " + profile + " " + h.Secret(id) + "\n"
		}
	}
	h.Subscribe("shop", dumpedURL+"/failed", retries(0, "0s", false), J{"name": "failed", "filter": "payload.n == 0"})
	h.Subscribe("shop", dumpedURL+"/retrying", retries(3, "1m", false), J{"name": "retrying", "filter": "payload.n == 0"})
	h.Subscribe("shop", dumpedURL+"/missed", J{"name": "missed", "filter": "payload.n == 0", "status": "INACTIVE"})
	endpoint.Answer(http.StatusInternalServerError)
	worker := h.AddWorker()
	h.Publish("shop", 0, J{"idempotencyKey": "before"})
	h.AwaitNotifications("status=FAILED", 1)
	h.AwaitNotifications("status=RETRYING", 1)
	worker.Stop()
	tx := begin(t, h)
	publishIn(t, tx, apptest.EventType, `{"n": 1}`, "")
	require.NoError(t, tx.Commit(t.Context()))
	return facts
}

// dump is a database as pg_dump writes it, without its comments and the lines that only some versions of psql know.
func dump(t *testing.T, h *apptest.Hookhold) []byte {
	text, err := exec.Command(pgtest.Server(t).Bin("pg_dump"), "--no-owner", "--schema=hookhold", h.DatabaseURL).Output()
	require.NoError(t, err)
	return regexp.MustCompile(`(?m)^(--.*|\\(un)?restrict .*|)\n`).ReplaceAll(text, nil)
}

// Each file in testdata is a database as a release left it, and is never changed. A dump of today's schema is tried too, as a backup.
func TestDumpsOfEveryReleaseOpenAndDeliver(t *testing.T) {
	if testing.Short() {
		t.Skip("restores and migrates a dump of each release")
	}
	t.Parallel()
	endpoint := apptest.NewEndpoint(t)
	h := apptest.Start(t, "-worker=false", "-egress-proxy="+tunnelTo(t, endpoint).URL)
	today := append([]byte(populate(t, h, endpoint)), dump(t, h)...)
	if *newDump != "" {
		require.NoError(t, os.WriteFile(*newDump, today, 0o644))
	}
	t.Run("today", func(t *testing.T) { restoreAndDeliver(t, today) })

	files, err := filepath.Glob("testdata/schema-*.sql")
	require.NoError(t, err)
	require.NotEmpty(t, files)
	for _, file := range files {
		text, err := os.ReadFile(file)
		require.NoError(t, err)
		t.Run(file, func(t *testing.T) { restoreAndDeliver(t, text) })
	}
}

func restore(t *testing.T, dump []byte) (url string) {
	url = pgtest.Database(t)
	psql := exec.Command(pgtest.Server(t).Bin("psql"), "--quiet", "--no-psqlrc", "--set=ON_ERROR_STOP=1", url)
	psql.Stdin = bytes.NewReader(dump)
	output, err := psql.CombinedOutput()
	require.NoError(t, err, "%s", output)
	return url
}

func TestAnUpgradeWaitsForTheEarlierWorkersAndFinishesTheirWork(t *testing.T) {
	if testing.Short() {
		t.Skip("waits for a lease to end")
	}
	t.Parallel()
	dump, err := os.ReadFile("testdata/schema-7.sql")
	require.NoError(t, err)
	// A worker of that release is in the middle of a lane's turn, a renewal and a replay.
	url := restore(t, append(dump, `
		UPDATE hookhold.subscriptions SET status = 'ACTIVE' WHERE name = 'missed';
		UPDATE hookhold.lanes SET releases = releases + 1, state = 'RUNNING', wake_at = NULL, lease_until = now() + interval '6 s';
		CREATE TABLE public.earlier AS SELECT max(lease_until) AS lease_until FROM hookhold.lanes;
		INSERT INTO hookhold.river_job (kind, args, state, max_attempts) VALUES ('lane', '{}', 'running', 1);
		INSERT INTO hookhold.replays (id, subscription_id, organization_id, since, until, statuses, include_missed, total, place, actor)
		SELECT gen_random_uuid(), id, organization_id, '2020-01-01Z', now(), '{}', true, 1, id, '' FROM hookhold.subscriptions WHERE name = 'missed';`...))

	endpoint := apptest.NewEndpoint(t)
	h := apptest.StartOn(t, url, config.Server, "-egress-proxy="+tunnelTo(t, endpoint).URL, "-retention=36500d", "-hold-limit=36500d")
	awaitSQL(t, h, "the renewed and the replayed are delivered", `count(*) = 2 FROM hookhold.notifications n
		JOIN hookhold.subscriptions s ON s.id = n.subscription_id WHERE s.name IN ('retrying', 'missed') AND n.state = 'DELIVERED'`)
	require.True(t, ask[bool](t, url, "SELECT min(finished_at) > (SELECT lease_until FROM public.earlier) FROM hookhold.notifications WHERE state = 'DELIVERED'"))
	require.Zero(t, ask[int](t, url, "SELECT count(*) FROM hookhold.river_job WHERE kind = 'lane'"))

	h.Subscribe("shop", dumpedURL)
	require.Zero(t, ask[int](t, url, "SELECT count(*) FROM hookhold.lanes WHERE state <> 'RUNNING' OR lease_until < now() + interval '100 years'"),
		"a worker of that release could take a lane")
}

func restoreAndDeliver(t *testing.T, dump []byte) {
	fact := func(name string) string {
		return string(regexp.MustCompile(`(?m)^-- ` + name + ` (.*)$|\z`).FindSubmatch(dump)[1])
	}
	url := restore(t, dump)

	// The dump grows older every day, and nothing in it may expire.
	endpoint := apptest.NewEndpoint(t)
	h := apptest.StartOn(t, url, config.Server, "-egress-proxy="+tunnelTo(t, endpoint).URL, "-retention=36500d", "-hold-limit=36500d")
	h.Client = h.As(fact("token"))
	require.Len(t, h.Failures(""), 2)
	require.Contains(t, h.Failures("")[0].Request, "\nV-C-Event-Type: "+apptest.EventType+"\n")
	first := events(h, "organizationId=shop")
	require.Equal(t, first[len(first)-1].EventID, h.Publish("shop", 0, J{"idempotencyKey": "before"}).EventID)
	for _, name := range []string{"failed", "retrying", "missed"} {
		id := apptest.Read[[]apptest.Subscription](h.Do("GET", apptest.Webhooks+"?q="+name, nil), http.StatusOK)[0].WebhookID
		h.SetStatus(id, "ACTIVE")
		startReplay(h, J{"webhookId": id, "status": []string{"FAILED", "RETRYING"}, "includeMissed": true}).await(h)
	}
	h.Publish("shop", 2)

	h.AwaitNotifications("status=DELIVERED", 5*3+3)
	got := map[string]int{}
	for _, a := range endpoint.All() {
		name := a.URL.Path[1:]
		if got[name]++; name == strings.ToUpper(name) {
			require.NoError(t, verifyAs(name, verify.Verifier{Secrets: []string{fact(name)}, Keys: platformKeys(h)}, a), name)
			require.Equal(t, "kept", a.Header.Get("X-Custom"))
		}
	}
	require.Subset(t, got, map[string]int{"CYBERSOURCE": 3, "VERIFONE": 3, "PAYWORKS": 3, "SIGNED_MESSAGE": 3, "STANDARD": 3, "failed": 1, "missed": 1})
}
