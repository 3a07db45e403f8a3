package api_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"net/http"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

// export reads the failure log as CSV, with each cell under the name of its column.
func export(c *apptest.Client, query string) (rows []J) {
	c.T.Helper()
	reply := c.Do("GET", "/v1/failures?format=CSV&"+query, nil).Expect(http.StatusOK)
	require.Equal(c.T, "text/csv; charset=utf-8", reply.Header.Get("Content-Type"))
	require.Equal(c.T, `attachment; filename="failures.csv"`, reply.Header.Get("Content-Disposition"))
	lines, err := csv.NewReader(bytes.NewReader(reply.Body)).ReadAll()
	require.NoError(c.T, err)
	require.Contains(c.T, lines[0], "notificationId")
	for _, line := range lines[1:] {
		row := J{}
		for i, name := range lines[0] {
			row[name] = line[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func TestExportingFailures(t *testing.T) {
	p := start(t)
	answers := []struct{ body, cell string }{
		{"=1+1", "'=1+1"}, {"+1", "'+1"}, {"-1", "'-1"}, {"@SUM(A1)", "'@SUM(A1)"}, {"\t=1", "'\t=1"}, {" \n=1", "' \n=1"},
		{"a,\"b\"\nc=d", "a,\"b\"\nc=d"}, {"caf\xe9\x00", "caf\uFFFD\uFFFD"}, {"", ""},
	}
	p.endpoint.Handle(func(w http.ResponseWriter, a apptest.Arrival) {
		w.WriteHeader(http.StatusBadGateway)
		_, _ = io.WriteString(w, answers[a.N].body)
	})
	p.Subscribe("shop", p.endpoint.URL, J{"retryPolicy": J{"numberOfRetries": 0}})
	receipts, worker := p.PublishRange("shop", 0, len(answers)), p.AddWorker()
	p.AwaitNotifications("status=FAILED", len(answers))
	worker.Stop()

	p.run("keeps what an endpoint answered as text", func(t *testing.T, c *apptest.Client) {
		for i, answer := range answers {
			require.Equal(t, []string{answer.cell}, column(export(c, "eventId="+receipts[i].EventID), "responseBody"))
		}
	})

	p.run("has the rows and values of the list", func(t *testing.T, c *apptest.Client) {
		list, rows := apptest.All[J](c, "/v1/failures?"), export(c, "")
		require.Len(t, rows, len(list))
		for i, row := range rows {
			delete(row, "responseBody")
			for name, cell := range row {
				if list[i][name] != nil || cell != "" {
					require.Equal(t, fmt.Sprint(list[i][name]), cell, name)
				}
			}
		}
		require.Equal(t, column(list[:2], "eventId"), column(export(c, "limit=2"), "eventId"))
		require.Empty(t, export(c, "cause=TLS"))
	})

	p.run("is guarded as the list is", func(t *testing.T, c *apptest.Client) {
		require.Len(t, export(c.Key("viewer", "reseller"), ""), len(answers))
		outsider := c.Key("viewer", "rival")
		require.Empty(t, export(outsider, ""))
		outsider.Do("GET", "/v1/failures?format=csv&organizationId=shop", nil).Refused(http.StatusNotFound, "organizationId")
		c.Key("publisher", "").Do("GET", "/v1/failures?format=csv", nil).Expect(http.StatusForbidden)
	})

	database := p.Database()
	p.run("goes on past the longest page", func(t *testing.T, c *apptest.Client) {
		const copies = 120
		_, err := database.Exec(t.Context(), `
			INSERT INTO hookhold.attempts
			SELECT gen_random_uuid(), notification_id, subscription_id, n, cause, detail, request, status_code, response_body, duration_ms, attempted_at
			FROM hookhold.attempts, generate_series(1, $1::integer) n`, copies)
		require.NoError(t, err)
		ids := column(export(c, ""), "transactionTraceId")
		require.Len(t, ids, len(answers)*(1+copies))
		require.IsDecreasing(t, ids)
	})
}
