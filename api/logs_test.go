package api_test

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

// logOf describes one of the three logs. Each filter but the times is named after the field that it compares.
type logOf struct {
	path, id, time string
	filters        []string
}

var logs = []logOf{
	{events, "eventId", "createdAt", []string{"organizationId", "eventType", "recordId"}},
	{"/v1/notifications", "notificationId", "createdAt", []string{"webhookId", "organizationId", "eventId", "eventType", "status"}},
	{"/v1/failures", "transactionTraceId", "attemptedAt", []string{"webhookId", "organizationId", "eventId", "eventType", "status", "cause"}},
}

// makeHistory leaves notifications in every status, and failures of two causes, at several places in the tree.
func makeHistory(t *testing.T, p platform) {
	p.endpoint.Handle(func(w http.ResponseWriter, a apptest.Arrival) {
		switch a.URL.Path {
		case "/refuse":
			w.WriteHeader(http.StatusInternalServerError)
		case "/hang-up":
			panic(http.ErrAbortHandler)
		}
	})
	subscribe := func(organizationID, path string, retries int) string {
		return p.Subscribe(organizationID, p.endpoint.URL+path, J{
			"products": []J{topic(apptest.Product, "*")}, "retryPolicy": J{"numberOfRetries": retries, "firstRetry": "1d"},
		})
	}
	for _, organization := range []string{"reseller", "till", "rival"} {
		subscribe(organization, "/accept", 0)
		subscribe(organization, "/refuse", 0)
	}
	subscribe("shop", "/hang-up", 1)
	held, cancelled := subscribe("shop", "/refuse", 1), subscribe("till", "/hang-up", 1)

	publish := func() (notifications int) {
		for i, organization := range []string{"till", "rival", "shop", "reseller", "till"} {
			eventType := []string{apptest.EventType, "invoicing.customer.invoice.send"}[i/2%2]
			notifications += p.Publish(organization, i, J{"eventType": eventType, "recordId": fmt.Sprint("invoice-", i%3)}).Notifications
		}
		return notifications
	}
	worker := p.AddWorker()
	require.Equal(t, 22, publish())
	p.AwaitNotifications("status=PENDING", 0)
	worker.Stop()
	p.SetStatus(held, "INACTIVE")
	p.Do("DELETE", webhooks+"/"+cancelled, nil).Expect(http.StatusOK)
	publish()

	count := map[string]int{}
	for _, notification := range p.Notifications("") {
		count[notification.Status]++
	}
	require.Equal(t, map[string]int{"DELIVERED": 7, "FAILED": 7, "RETRYING": 3, "HELD": 3, "CANCELLED": 2, "PENDING": 17}, count)
	causes := column(apptest.All[J](p.Client, "/v1/failures?"), "cause")
	slices.Sort(causes)
	require.Equal(t, slices.Concat(slices.Repeat([]string{"CONNECTION"}, 5), slices.Repeat([]string{"HTTP_STATUS"}, 10)), causes)
}

// crowd gives the reseller more than 200 subscriptions and more than 200 organizations. Beyond that a search
// takes another shape, so a key bound to the reseller then gets one shape, and a key bound to the shop the other.
func crowd(p platform) {
	for i := range 201 {
		p.Organization(fmt.Sprint("idle", i), "reseller")
		p.Subscribe("reseller", p.endpoint.URL, J{"status": "INACTIVE"})
	}
}

// conditions lists each filter with each value that some row has, and with one that none has.
func (l logOf) conditions(t *testing.T, rows []J) (all [][2]string) {
	unmatched := map[string]string{"eventId": noSuchID, "eventType": "no.such.type", "recordId": "invoice", "cause": "TLS", "status": "DELIVERED"}
	for _, filter := range l.filters {
		values := append(column(rows, filter), unmatched[filter])
		slices.Sort(values)
		for _, value := range slices.Compact(values) {
			if value != "" {
				all = append(all, [2]string{filter, value})
			}
		}
	}
	// A row's own time shows that since includes it and until does not.
	middle := timeAt(t, rows[len(rows)/2], l.time).In(time.FixedZone("", 5*3600+1800)).Format(time.RFC3339Nano)
	for _, moment := range []string{middle, "1969-07-20T20:17:00Z", "9999-12-31T23:59:59Z"} {
		all = append(all, [2]string{"since", moment}, [2]string{"until", moment})
	}
	return all
}

func (l logOf) holds(t *testing.T, row J, condition [2]string) bool {
	filter, value := condition[0], condition[1]
	if filter != "since" && filter != "until" {
		return row[filter] == value
	}
	return timeAt(t, row, l.time).Before(timeAt(t, J{filter: value}, filter)) == (filter == "until")
}

// check compares a search, read in small pages, with a plain pass over the rows.
func (l logOf) check(t *testing.T, c *apptest.Client, rows []J, conditions ...[2]string) {
	query := url.Values{}
	rows = slices.Clone(rows)
	for _, condition := range conditions {
		query.Set(condition[0], condition[1])
		rows = slices.DeleteFunc(rows, func(row J) bool { return !l.holds(t, row, condition) })
	}
	require.Equal(t, column(rows, l.id), column(pages(c, l.path+"?"+query.Encode(), "7"), l.id), query.Encode())
}

func TestLogs(t *testing.T) {
	p := start(t, "-max-subscriptions-per-product=300")
	makeHistory(t, p)
	crowd(p)

	for _, l := range logs {
		all := apptest.All[J](p.Client, l.path+"?")
		require.IsDecreasing(t, column(all, l.id))
		for boundTo, subtree := range map[string]string{"": "reseller shop till rival", "reseller": "reseller shop till", "shop": "shop till"} {
			p.run(l.path+" bound to "+boundTo, func(t *testing.T, c *apptest.Client) {
				c = c.Key("viewer", boundTo)
				rows := slices.DeleteFunc(slices.Clone(all), func(row J) bool { return !strings.Contains(subtree, row["organizationId"].(string)) })
				l.check(t, c, rows)
				conditions := l.conditions(t, rows)
				for _, condition := range conditions {
					l.check(t, c, rows, condition)
				}
				// An event is not looked up first, as a subscription is, so one from outside must simply match nothing.
				for _, row := range all {
					if l.id != "eventId" && row["organizationId"] == "rival" {
						l.check(t, c, rows, [2]string{"eventId", row["eventId"].(string)})
					}
				}
				// Each pair of filters, with values taken from a row so that something matches.
				for i, first := range l.filters {
					for j, second := range l.filters[:i] {
						row := rows[(i*5+j*3)%len(rows)]
						l.check(t, c, rows, [2]string{first, row[first].(string)}, [2]string{second, row[second].(string)})
					}
					row := rows[len(rows)/2]
					l.check(t, c, rows, [2]string{first, row[first].(string)}, [2]string{"since", row[l.time].(string)})
				}
			})
		}
	}

	p.run("pages neither skip nor repeat while rows arrive and change", func(t *testing.T, c *apptest.Client) {
		for _, l := range logs[:2] {
			var seen []string
			want := column(apptest.All[J](c, l.path+"?"), l.id)
			for cursor := ""; len(seen) == 0 || cursor != ""; {
				page := apptest.Read[apptest.Page[J]](c.Do("GET", l.path+"?limit=6&cursor="+cursor, nil), http.StatusOK)
				seen, cursor = append(seen, column(page.Items, l.id)...), page.NextCursor
				c.PublishRange("rival", 0, 2)
				if finished := c.Notifications("status=FAILED"); len(finished) > 0 {
					c.Do("POST", "/v1/notifications/"+finished[0].NotificationID+"/replay", nil).Expect(http.StatusAccepted)
				}
			}
			require.Equal(t, want, seen)
		}
	})
}
