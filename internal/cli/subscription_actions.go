package cli

import (
	"context"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hookhold/hookhold/client"
)

func (a *app) setStatus(verb, short string, status client.SubscriptionStatus) *cobra.Command {
	return a.command(verb+" WEBHOOK", short, 1, 1, func(ctx context.Context, args []string) error {
		change, err := a.api.SetSubscriptionStatus(ctx, args[0], client.StatusChange{Status: status})
		return show(a, change, err, func(c client.StatusChange) { a.say("Subscription %s is %s.", args[0], c.Status) })
	})
}

func (a *app) deleteSubscription() *cobra.Command {
	return a.command("delete WEBHOOK", "Delete a subscription, and cancel what waits for it", 1, 1, func(ctx context.Context, args []string) error {
		done, err := a.api.DeleteSubscription(ctx, args[0])
		return show(a, done, err, func(client.Done) { a.say("Deleted subscription %s.", args[0]) })
	})
}

// secret prints the secret alone, so that $(hookhold subscriptions secret ID) is it.
func (a *app) secret(verb, short string, get func(*client.Client, context.Context, string) (client.Secret, error)) *cobra.Command {
	return a.command(verb+" WEBHOOK", short, 1, 1, func(ctx context.Context, args []string) error {
		secret, err := get(a.api, ctx, args[0])
		return show(a, secret, err, func(s client.Secret) { a.say("%s", s.Secret) })
	})
}

func (a *app) testSubscription() *cobra.Command {
	return a.command("test WEBHOOK", "Send a signed test notification now", 1, 1, func(ctx context.Context, args []string) error {
		result, err := a.api.TestSubscription(ctx, args[0])
		attempt := result.Attempt
		err = show(a, result, err, func(client.TestResult) {
			outcome := "delivered"
			if attempt.Cause != "" {
				outcome = "failed: " + string(attempt.Cause)
			}
			a.fields("Test", outcome, "Event type", result.EventType, "Status code", statusCode(attempt.StatusCode),
				"Took", strconv.Itoa(attempt.DurationMs)+" ms", "Detail", attempt.Detail, "Answer", shorten(attempt.ResponseBody, 500))
		})
		if err == nil && attempt.Cause != "" {
			return fail(exitNotDelivered, "the endpoint did not accept the test notification")
		}
		return err
	})
}

var historyListing = listing[client.HistoryEntry]{
	heading: []string{"WHEN", "ACTION", "STATUS", "REASON", "BY", "DETAIL"},
	row: func(e client.HistoryEntry) []string {
		status := string(e.Status)
		if previous := string(e.PreviousStatus); previous != "" && previous != status {
			status = previous + " > " + status
		}
		return []string{when(e.ChangedAt), string(e.Action), status, string(e.Reason), e.Actor, strings.TrimSpace(e.Detail)}
	},
	none: "It has no history.",
}

func (a *app) history() *cobra.Command {
	var limit uint
	cmd := a.command("history WEBHOOK", "List a subscription's status changes and edits", 1, 1, func(ctx context.Context, args []string) error {
		return historyListing.show(a, a.api.AllHistory(ctx, args[0], client.ListHistoryParams{Limit: pageSize}), limit)
	})
	limitFlag(cmd, &limit, 0)
	return cmd
}

// statusCode is empty if no answer came.
func statusCode(code int) string {
	if code == 0 {
		return ""
	}
	return strconv.Itoa(code)
}
