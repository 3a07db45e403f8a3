package cli

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hookhold/hookhold/client"
)

var outcomeListing = listing[client.Outcome]{
	heading: []string{"WEBHOOK", "ORGANIZATION", "NAME", "VERDICT", "NOTIFICATION", "WHY"},
	row: func(o client.Outcome) []string {
		verdict := strings.TrimSpace(string(o.Verdict) + " " + string(o.Status))
		return []string{o.WebhookID, o.OrganizationID, shorten(o.Name, 30), verdict, o.NotificationID, o.Detail}
	},
	none: "There is no subscription that could have got it. 'hookhold subscriptions create' makes one.",
}

func (a *app) explain() *cobra.Command {
	var params client.ExplainEventParams
	cmd := a.command("explain EVENT", "Tell which subscriptions got an event, and why the others did not", 1, 1,
		func(ctx context.Context, args []string) error {
			explanation, err := a.api.ExplainEvent(ctx, args[0], params)
			return show(a, explanation, err, func(e client.Explanation) {
				outcomeListing.print(a, e.Items)
				if !e.Complete {
					a.remark("There may be more subscriptions. Ask about one with --webhook.")
				}
			})
		})
	cmd.Flags().StringVar(&params.WebhookID, "webhook", "", "only this subscription")
	return cmd
}
