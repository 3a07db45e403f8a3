package api_test

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

func TestMain(m *testing.M) { apptest.Main(m) }

type J = apptest.J

const (
	webhooks = apptest.Webhooks
	// noSuchID has the form of an id, and names nothing.
	noSuchID = "01900000-0000-7000-8000-000000000000"
)

// platform is a server with this tree, and an endpoint for its subscriptions:
//
//	reseller ─ shop ─ till
//	rival
type platform struct {
	*apptest.Hookhold
	endpoint *apptest.Endpoint
}

// start runs a platform that delivers nothing, unless it is given a worker.
func start(t *testing.T, flags ...string) platform {
	t.Helper()
	t.Parallel()
	p := platform{endpoint: apptest.NewEndpoint(t), Hookhold: apptest.Start(t, append(flags, "-worker=false")...)}
	p.Organizations("reseller", "shop", "till")
	p.Organizations("rival")
	return p
}

// run is a subtest with a client that holds the admin token.
func (p platform) run(name string, test func(t *testing.T, c *apptest.Client)) {
	p.T.(*testing.T).Run(name, func(t *testing.T) { test(t, p.In(t)) })
}

// fingerprint returns a function whose result changes whenever a row of Hookhold's own tables does.
func (p platform) fingerprint() func(*testing.T) string {
	database := p.Database()
	var rows string
	require.NoError(p.T, database.QueryRow(p.T.Context(), `
		SELECT string_agg(format('SELECT t::text AS line FROM hookhold.%I t', tablename), ' UNION ALL ')
		FROM pg_tables WHERE schemaname = 'hookhold' AND tablename NOT LIKE 'river%'`).Scan(&rows))
	return func(t *testing.T) (sum string) {
		t.Helper()
		require.NoError(t, database.QueryRow(t.Context(), "SELECT md5(string_agg(line, '' ORDER BY line)) FROM ("+rows+") every").Scan(&sum))
		return sum
	}
}

func get(c *apptest.Client, path string) J {
	c.T.Helper()
	return apptest.Read[J](c.Do("GET", path, nil), http.StatusOK)
}

func create(c *apptest.Client, path string, body any) J {
	c.T.Helper()
	return apptest.Read[J](c.Do("POST", path, body), http.StatusCreated)
}

func patch(c *apptest.Client, path string, body any) J {
	c.T.Helper()
	return apptest.Read[J](c.Do("PATCH", path, body), http.StatusOK)
}

// text is a value as JSON. A body sent as text need not be in the plain form that openapi.yaml describes.
func text(t testing.TB, value any) string {
	t.Helper()
	raw, err := json.Marshal(value)
	require.NoError(t, err)
	return string(raw)
}

// at follows a path such as "retryPolicy.interval" into a reply.
func at(reply J, path string) any {
	var value any = map[string]any(reply)
	for name := range strings.SplitSeq(path, ".") {
		object, _ := value.(map[string]any)
		value = object[name]
	}
	return value
}

// requireFields compares the values at some paths of a reply. Nil is null, or absent.
func requireFields(t testing.TB, reply, want J) {
	t.Helper()
	for path, value := range want {
		require.JSONEq(t, text(t, value), text(t, at(reply, path)), "%s in %s", path, text(t, reply))
	}
}

// column is one field of each row.
func column(rows []J, field string) []string {
	values := []string{}
	for _, row := range rows {
		value, _ := row[field].(string)
		values = append(values, value)
	}
	return values
}

// pages reads a list in pages of a given length. The path ends in "?" or in its filters.
func pages(c *apptest.Client, path, limit string) (rows []J) {
	c.T.Helper()
	for cursor := ""; ; {
		page := apptest.Read[apptest.Page[J]](c.Do("GET", path+"&limit="+limit+"&cursor="+cursor, nil), http.StatusOK)
		if cursor != "" {
			require.NotEmpty(c.T, page.Items, "a cursor led to an empty page")
		}
		if rows, cursor = append(rows, page.Items...), page.NextCursor; cursor == "" {
			return rows
		}
	}
}

func topic(productID string, eventTypes ...string) J {
	return J{"productId": productID, "eventTypes": eventTypes}
}
