package apptest

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"time"
)

// What most tests subscribe to and publish, from the example catalog.
const (
	Webhooks  = "/notification-subscriptions/v2/webhooks"
	Product   = "customerInvoicing"
	EventType = "invoicing.customer.invoice.paid"
)

// Receipt is the answer to publishing.
type Receipt struct {
	EventID       string
	Notifications int
}

// Subscription is the part of one that most tests look at.
type Subscription struct{ WebhookID, Status, StatusReason string }

// Notification is one as the API shows it.
type Notification struct {
	NotificationID, EventID, WebhookID, OrganizationID, EventType, Status string
	AttemptCount                                                          int
	NextAttemptAt                                                         *time.Time
	Payload                                                               json.RawMessage
	Attempts                                                              []Attempt
}

// Attempt is one as the API shows it, or a line of the failure log.
type Attempt struct {
	TransactionTraceID, NotificationID, WebhookID, EventID string
	Cause, Detail, Request, ResponseBody, Status           string
	RetryNumber, StatusCode, DurationMs                    int
	AttemptedAt                                            time.Time
}

// HistoryEntry is one change to a subscription.
type HistoryEntry struct{ Actor, Action, PreviousStatus, Status, Reason, Detail string }

// Page is one page of a list.
type Page[T any] struct {
	Items      []T
	NextCursor string
}

// All reads every page of a list. The path ends in "?" or in its filters.
func All[T any](c *Client, path string) (all []T) {
	c.T.Helper()
	for cursor := ""; ; {
		page := Read[Page[T]](c.Do("GET", path+"&limit=1000&cursor="+cursor, nil), http.StatusOK)
		if all, cursor = append(all, page.Items...), page.NextCursor; cursor == "" {
			return all
		}
	}
}

func merged(base J, changes []J) J {
	for _, change := range changes {
		maps.Copy(base, change)
	}
	maps.DeleteFunc(base, func(_ string, value any) bool { return value == nil })
	return base
}

// Organizations creates a chain of organizations, each the parent of the next.
func (c *Client) Organizations(ids ...string) {
	c.T.Helper()
	parent := ""
	for _, id := range ids {
		c.Organization(id, parent)
		parent = id
	}
}

// Organization creates one. With no parent it is a root.
func (c *Client) Organization(id, parentID string) {
	c.T.Helper()
	c.Do("POST", "/v1/organizations", J{"organizationId": id, "parentId": parentID}).Expect(http.StatusCreated)
}

// Key makes an API key and returns a client that uses it. With no organization it reaches all.
func (c *Client) Key(role, organizationID string) *Client {
	c.T.Helper()
	return c.As(Read[struct{ Token string }](c.Do("POST", "/v1/api-keys", J{"role": role, "organizationId": organizationID}), http.StatusCreated).Token)
}

// NewSubscription is a request for an active subscription to EventType. A change to nil removes a field.
func NewSubscription(organizationID, url string, changes ...J) J {
	return merged(J{
		"organizationId": organizationID, "webhookUrl": url, "status": "ACTIVE",
		"products": []J{{"productId": Product, "eventTypes": []string{EventType}}},
	}, changes)
}

// Subscribe creates a NewSubscription and returns its id.
func (c *Client) Subscribe(organizationID, url string, changes ...J) string {
	c.T.Helper()
	return Read[Subscription](c.Do("POST", Webhooks, NewSubscription(organizationID, url, changes...)), http.StatusCreated).WebhookID
}

// Subscription reads one.
func (c *Client) Subscription(id string) Subscription {
	c.T.Helper()
	return Read[Subscription](c.Do("GET", Webhooks+"/"+id, nil), http.StatusOK)
}

// Patch changes a subscription.
func (c *Client) Patch(id string, changes J) {
	c.T.Helper()
	c.Do("PATCH", Webhooks+"/"+id, changes).Expect(http.StatusOK)
}

// SetStatus activates or deactivates a subscription.
func (c *Client) SetStatus(id, status string) {
	c.T.Helper()
	c.Do("PUT", Webhooks+"/"+id+"/status", J{"status": status}).Expect(http.StatusOK)
}

// Secret is the one that signs a subscription's notifications.
func (c *Client) Secret(id string) string {
	c.T.Helper()
	return Read[struct{ Secret string }](c.Do("GET", Webhooks+"/"+id+"/secret", nil), http.StatusOK).Secret
}

// History is a subscription's, newest first.
func (c *Client) History(id string) []HistoryEntry {
	c.T.Helper()
	return All[HistoryEntry](c, Webhooks+"/"+id+"/history?")
}

// AwaitStatus waits until a subscription has a status.
func (c *Client) AwaitStatus(id, status string) (sub Subscription) {
	c.T.Helper()
	Await(c.T, "the subscription is "+status, func() bool { sub = c.Subscription(id); return sub.Status == status })
	return sub
}

// NewEvent is a request to publish an event of EventType whose payload is {"n": n}.
func NewEvent(organizationID string, n int, changes ...J) J {
	return merged(J{"organizationId": organizationID, "eventType": EventType, "payload": J{"n": n}}, changes)
}

// Publish publishes a NewEvent.
func (c *Client) Publish(organizationID string, n int, changes ...J) Receipt {
	c.T.Helper()
	return Read[Receipt](c.Do("POST", "/v1/events", NewEvent(organizationID, n, changes...)), http.StatusAccepted)
}

// PublishRange publishes the events from to to-1 as one batch.
func (c *Client) PublishRange(organizationID string, from, to int, changes ...J) []Receipt {
	c.T.Helper()
	var events []J
	for n := from; n < to; n++ {
		events = append(events, NewEvent(organizationID, n, changes...))
	}
	return Read[Page[Receipt]](c.Do("POST", "/v1/events/batch", J{"events": events}), http.StatusAccepted).Items
}

// Notifications lists those that match a query, newest first.
func (c *Client) Notifications(query string) []Notification {
	c.T.Helper()
	return All[Notification](c, "/v1/notifications?"+query)
}

// Notification reads one, with its attempts.
func (c *Client) Notification(id string) Notification {
	c.T.Helper()
	return Read[Notification](c.Do("GET", "/v1/notifications/"+id, nil), http.StatusOK)
}

// AwaitNotifications waits until exactly count notifications match a query.
func (c *Client) AwaitNotifications(query string, count int) (found []Notification) {
	c.T.Helper()
	Await(c.T, fmt.Sprintf("%d notifications match %s", count, query), func() bool { found = c.Notifications(query); return len(found) == count })
	return found
}

// Failures lists the failed attempts that match a query, newest first.
func (c *Client) Failures(query string) []Attempt {
	c.T.Helper()
	return All[Attempt](c, "/v1/failures?"+query)
}
