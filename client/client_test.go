package client_test

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/client"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

// oddPayload has all that encoding/json would change.
const oddPayload = "{ \"b\": \"<a href='?x&y'>\u2028\\u00e9\",\n\t\"a\": [1.50, 12345678901234567890] }"

func TestPayloadsArriveByteForByte(t *testing.T) {
	endpoint := apptest.NewEndpoint(t)
	event := client.NewEvent{OrganizationID: subscribe(t, endpoint.URL).OrganizationID, EventType: "order.paid", Payload: json.RawMessage(oddPayload)}

	receipt, err := connect().PublishEvent(t.Context(), event)
	require.NoError(t, err)
	require.Equal(t, 1, receipt.Notifications)
	receipts, err := connect().PublishBatch(t.Context(), client.Batch{Events: []client.NewEvent{event, event}})
	require.NoError(t, err)
	require.Len(t, receipts.Items, 2)

	for _, arrival := range endpoint.Take(3) {
		require.Contains(t, string(arrival.Body), oddPayload)
	}
}

func TestAPayloadCannotAddFields(t *testing.T) {
	_, err := connect().PublishBatch(t.Context(), client.Batch{Events: []client.NewEvent{
		{OrganizationID: "shop", EventType: "order.paid", Payload: json.RawMessage(`{}`)},
		{OrganizationID: "shop", EventType: "order.paid", Payload: json.RawMessage(`{}, "source": "other"`)},
	}})
	require.EqualError(t, err, "hookhold: events[1].payload: is not one JSON value")
}

func TestZeroValuesCanBeSaid(t *testing.T) {
	c, sub := connect(), subscribe(t, apptest.NewEndpoint(t).URL)

	sub, err := c.UpdateSubscription(t.Context(), sub.WebhookID, client.SubscriptionInput{
		NotificationScope: client.Set(client.ScopeCustom), ScopeData: client.Set([]string{"shop"}),
		RetryPolicy: client.Set(client.RetryPolicyInput{NumberOfRetries: client.Set(0), Algorithm: client.Set(client.AlgorithmExponential)}),
	})
	require.NoError(t, err)
	require.Equal(t, []string{"shop"}, sub.ScopeData)
	require.Equal(t, 0, sub.RetryPolicy.NumberOfRetries)
	require.Equal(t, client.AlgorithmExponential, sub.RetryPolicy.Algorithm)
	require.Equal(t, client.Duration(12*time.Hour), sub.RetryPolicy.MaxInterval)

	replay, err := c.StartReplay(t.Context(), client.ReplayInput{
		WebhookID: sub.WebhookID, Since: sub.CreatedOn.Add(-time.Hour), IncludeMissed: true, Status: []client.NotificationStatus{},
	})
	require.NoError(t, err)
	require.Empty(t, replay.Status, "an empty list is not the default of FAILED")
}

func TestIteratorsFollowBothKindsOfCursor(t *testing.T) {
	endpoint := apptest.NewEndpoint(t)
	c, first := connect(), subscribe(t, endpoint.URL)
	second, err := c.CreateSubscription(t.Context(), client.SubscriptionInput{
		OrganizationID: first.OrganizationID, Products: first.Products, WebhookURL: client.Set(endpoint.URL),
	})
	require.NoError(t, err)
	_, err = c.RotateSecret(t.Context(), first.WebhookID)
	require.NoError(t, err)

	var ids []string
	for sub, err := range c.AllSubscriptions(t.Context(), client.ListSubscriptionsParams{OrganizationID: first.OrganizationID, Limit: 1}) {
		require.NoError(t, err)
		ids = append(ids, sub.WebhookID)
	}
	require.Equal(t, []string{second.WebhookID, first.WebhookID}, ids)

	var actions []client.HistoryEntryAction
	for entry, err := range c.AllHistory(t.Context(), first.WebhookID, client.ListHistoryParams{Limit: 1}) {
		require.NoError(t, err)
		actions = append(actions, entry.Action)
	}
	require.Equal(t, []client.HistoryEntryAction{client.HistoryEntryActionSecretRotated, client.HistoryEntryActionCreated}, actions)
}

func TestExportFailures(t *testing.T) {
	c, sub := connect(), subscribe(t, apptest.NewEndpoint(t).Answer(http.StatusTeapot).URL)
	_, err := c.PublishEvent(t.Context(), client.NewEvent{OrganizationID: sub.OrganizationID, EventType: "order.paid", Payload: json.RawMessage(`1`)})
	require.NoError(t, err)

	params := client.ListFailuresParams{WebhookID: sub.WebhookID, Cause: client.CauseHTTPStatus, Since: sub.CreatedOn}
	apptest.Await(t, "the failure is exported", func() bool {
		var csv strings.Builder
		require.NoError(t, c.ExportFailures(t.Context(), params, &csv))
		return strings.Contains(csv.String(), ",HTTP_STATUS,418,")
	})
}
