package api_test

import (
	"cmp"
	"maps"
	"net/http"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

// caller is an API key.
type caller struct{ role, boundTo, token string }

func (c caller) String() string { return c.role + " of " + cmp.Or(c.boundTo, "the platform") }

// sees lists the organizations with rows of every kind that the key reaches.
func (c caller) sees() []string {
	return map[string][]string{"": {"shop", "rival"}, "reseller": {"shop"}, "shop": {"shop"}, "rival": {"rival"}}[c.boundTo]
}

func (o operation) public() bool { return o.Security != nil && len(*o.Security) == 0 }

func (o operation) success() int {
	for status := http.StatusOK; status < http.StatusMultipleChoices; status++ {
		if o.Responses.Status(status) != nil {
			return status
		}
	}
	return 0
}

// owed is the status that openapi.yaml promises a caller.
func (o operation) owed(who caller, s sample) int {
	roles, _ := o.Extensions["x-roles"].([]any)
	switch {
	case o.public():
	case !slices.Contains(roles, any(who.role)), o.Extensions["x-platform"] == true && (who.boundTo != "" || who.role != "operator"):
		return http.StatusForbidden
	case s.reach == owned && !slices.Contains(who.sees(), "shop"):
		return http.StatusNotFound
	}
	return o.success()
}

func TestEveryOperationAdmitsJustWhomTheSpecNames(t *testing.T) {
	p := start(t)
	fillLogs(p)
	var callers []caller
	for _, role := range model.Roles {
		// Unbound, above the shop, at it, below it and beside it.
		for _, boundTo := range []string{"", "reseller", "shop", "till", "rival"} {
			callers = append(callers, caller{string(role), boundTo, p.Key(string(role), boundTo).Token})
		}
	}

	f, unused := newFixtures(p), maps.Clone(samples)
	for _, o := range operations() {
		delete(unused, o.OperationID)
		t.Run(o.OperationID, func(t *testing.T) {
			s := sampleOf(t, o)
			require.NotEqual(t, o.public(), o.Extensions["x-roles"] != nil, "give the operation either x-roles or security: []")
			for _, path := range o.paths() {
				checkStrangers(t, f, o, path, s)
				for _, who := range callers {
					reply := f.call(t, who.token, o.method, path, s.body)
					require.Equal(t, o.owed(who, s), reply.Status, "%s %s as %s answered %s", o.method, path, who, reply.Body)
					if s.reach == listed && reply.Status == http.StatusOK {
						checkList(t, f, o, path, who)
					}
				}
			}
		})
	}
	require.Empty(t, unused, "these samples are for no operation")
}

// fillLogs gives the shop and its rival an event, a notification, a failure and a replay each.
func fillLogs(p platform) {
	worker := p.AddWorker()
	defer worker.Stop()
	p.endpoint.Answer(http.StatusInternalServerError)
	for _, organization := range []string{"shop", "rival"} {
		id := p.Subscribe(organization, p.endpoint.URL, J{"retryPolicy": J{"numberOfRetries": 0}})
		p.Do("POST", "/v1/replays", J{"webhookId": id, "since": "2020-01-01T00:00:00Z"}).Expect(http.StatusAccepted)
		p.Publish(organization, 0)
	}
	p.AwaitNotifications("status=FAILED", 2)
}

func checkStrangers(t *testing.T, f *fixtures, o operation, path string, s sample) {
	for _, token := range []string{"", "hh_unknown", apptest.AdminToken + "0"} {
		reply := f.call(t, token, o.method, path, s.body)
		if o.public() {
			reply.Expect(o.success())
			continue
		}
		require.Equal(t, "Bearer", reply.Expect(http.StatusUnauthorized).Header.Get("WWW-Authenticate"))
	}
}

// checkList looks for rows from outside the caller's subtree, and asks for them by name.
func checkList(t *testing.T, f *fixtures, o operation, path string, who caller) {
	c := f.In(t).As(who.token)
	list := string(c.Do(o.method, path+"?limit=1000", nil).Expect(http.StatusOK).Body)
	for _, organization := range []string{"shop", "rival"} {
		row := `"organizationId":"` + organization + `"`
		if slices.Contains(who.sees(), organization) {
			require.Contains(t, list, row, "as %s", who)
			continue
		}
		require.NotContains(t, list, row, "as %s", who)
		for _, filter := range []string{"organizationId", "parentId"} {
			if o.Parameters.GetByInAndName("query", filter) != nil {
				c.Do(o.method, path+"?"+filter+"="+organization, nil).Refused(http.StatusNotFound, filter)
			}
		}
	}
	if o.Parameters.GetByInAndName("query", "webhookId") != nil && !slices.Contains(who.sees(), "shop") {
		c.Do(o.method, f.fill(t, path+"?webhookId={webhookId}"), nil).Refused(http.StatusNotFound, "webhookId")
	}
}
