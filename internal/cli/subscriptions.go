package cli

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/hookhold/hookhold/client"
)

var subscriptionListing = listing[client.Subscription]{
	heading: []string{"WEBHOOK", "ORGANIZATION", "STATUS", "NAME", "DESTINATION", "EVENTS"},
	row: func(s client.Subscription) []string {
		return []string{s.WebhookID, s.OrganizationID, string(s.Status), shorten(s.Name, 30), cmp.Or(s.WebhookURL, s.Email), shorten(topics(s), 60)}
	},
	none: "No subscriptions found. 'hookhold subscriptions create' makes one.",
}

func (a *app) subscriptions() *cobra.Command {
	var limit uint
	params := client.ListSubscriptionsParams{Limit: pageSize}
	list := a.command("list", "List subscriptions", 0, 0, func(ctx context.Context, _ []string) error {
		return subscriptionListing.show(a, a.api.AllSubscriptions(ctx, params), limit)
	})
	list.Flags().StringVar(&params.OrganizationID, "organization", "", "only this organization's own")
	list.Flags().StringVar(&params.ProductID, "product", "", "only those to this product")
	list.Flags().StringVar(&params.EventType, "event-type", "", "only those to this event type")
	list.Flags().StringVar(&params.Q, "search", "", "text to find in the name, URL or email address")
	oneOf(params.Status.Values()...).flag(list, &params.Status, "status", "only those with this status")
	limitFlag(list, &limit, 0)

	get := a.command("get WEBHOOK", "Show a subscription", 1, 1, func(ctx context.Context, args []string) error {
		sub, err := a.api.GetSubscription(ctx, args[0])
		return show(a, sub, err, a.printSubscription)
	})

	group := a.group("subscriptions", "Manage who gets which events, where, and how",
		list, get, a.createSubscription(), a.updateSubscription(), a.deleteSubscription(), a.testSubscription(), a.history(),
		a.setStatus("enable", "Activate a subscription, and release what it holds", client.SubscriptionStatusActive),
		a.setStatus("disable", "Deactivate a subscription, so that new events pass it by", client.SubscriptionStatusInactive),
		a.secret("secret", "Show the secret that signs a subscription's notifications", (*client.Client).GetSecret),
		a.secret("rotate", "Replace that secret; with CYBERSOURCE, for the whole organization", (*client.Client).RotateSecret))
	group.Aliases = []string{"subscription", "subs"}
	return group
}

func (a *app) printSubscription(s client.Subscription) {
	var filterErrors string
	if s.FilterErrors.Count > 0 {
		filterErrors = fmt.Sprintf("%d, last on event %s: %s", s.FilterErrors.Count, s.FilterErrors.LastEventID, s.FilterErrors.LastError)
	}
	a.fields(
		"Webhook", s.WebhookID, "Name", s.Name, "Description", s.Description, "Organization", s.OrganizationID,
		"Status", fmt.Sprintf("%s (%s)", s.Status, s.StatusReason), "Events", topics(s),
		"Scope", strings.TrimSpace(string(s.NotificationScope)+" "+commas(s.ScopeData)), "Filter", s.Filter, "Filter errors", filterErrors,
		"URL", s.WebhookURL, "Email", s.Email, "Health URL", s.HealthCheckURL, "Headers", commas(slices.Sorted(maps.Keys(s.Headers))),
		"Profile", fmt.Sprintf("%s, %s payload", s.Profile, s.PayloadMode), "OAuth", s.SecurityPolicy.Config.OAuthURL,
		"Retries", retries(s.RetryPolicy), "Flow", flow(s), "Created", when(s.CreatedOn), "Updated", when(s.UpdatedOn))
	if s.Status == client.SubscriptionStatusInactive {
		a.remark("It gets no events until you run 'hookhold subscriptions enable %s'.", s.WebhookID)
	}
}

func topics(s client.Subscription) string {
	return strings.Join(each(s.Products, func(t client.Topic) string { return t.ProductID + ": " + commas(t.EventTypes) }), "; ")
}

func retries(p client.RetryPolicy) string {
	text := fmt.Sprintf("%d, after %s and then ", p.NumberOfRetries, p.FirstRetry)
	switch {
	case p.NumberOfRetries == 0:
		text = "none"
	case p.Algorithm == client.AlgorithmExponential:
		text += fmt.Sprintf("%g times as long each, up to %s", p.Multiplier, p.MaxInterval)
	case p.Algorithm == client.AlgorithmGeometric:
		text += fmt.Sprintf("%g times as long each", time.Duration(p.Interval).Minutes())
	default:
		text += "every " + p.Interval.String()
	}
	if p.RepeatSequenceCount > 0 {
		text += fmt.Sprintf("; %s, %s apart", count(p.RepeatSequenceCount, "more sequence"), p.RepeatSequenceWaitTime)
	}
	if p.DeactivateFlag {
		text += "; holds while the endpoint is down"
	}
	return text
}

func flow(s client.Subscription) string {
	text := strconv.Itoa(s.MaxConcurrency) + " at once"
	if s.RateLimit > 0 {
		text += fmt.Sprintf(", %g a second", s.RateLimit)
	}
	if s.Ordered {
		text += ", ordered"
	}
	return text
}
