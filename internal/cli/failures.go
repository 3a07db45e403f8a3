package cli

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hookhold/hookhold/client"
)

var failureListing = listing[client.Failure]{
	heading: []string{"WHEN", "NOTIFICATION", "ORGANIZATION", "EVENT TYPE", "NOW", "CAUSE", "DETAIL"},
	row: func(f client.Failure) []string {
		return []string{
			when(f.AttemptedAt), f.NotificationID, f.OrganizationID, f.EventType, string(f.Status),
			strings.TrimSpace(string(f.Cause) + " " + statusCode(f.StatusCode)), shorten(cmp.Or(strings.TrimSpace(f.ResponseBody), f.Detail), 80),
		}
	},
	none: "No failures found.",
}

func (a *app) failures() *cobra.Command {
	var (
		params client.ListFailuresParams
		limit  uint
		csv    bool
		list   *cobra.Command
	)
	list = a.command("list", "List failed attempts, newest first", 0, 0, func(ctx context.Context, _ []string) error {
		if !csv {
			// One more than is shown tells whether there are more.
			params.Limit = int(min(cmp.Or(limit, pageSize), pageSize-1) + 1)
			return failureListing.show(a, a.api.AllFailures(ctx, params), limit)
		}
		if a.json {
			return fail(exitInvalid, "give either --csv or --json")
		}
		if list.Flags().Changed("limit") {
			params.Limit = int(limit)
		}
		return a.exportFailures(ctx, params)
	})
	list.Example = "  hookhold failures list --since 2h --cause timeout\n  hookhold failures list --organization shop --csv > failures.csv"
	failureFilters(list, &params)
	asPast.flag(list, &params.Until, "until", "only before this time")
	oneOf(params.Status.Values()...).flag(list, &params.Status, "status", "the notification's status now")
	list.Flags().BoolVar(&csv, "csv", false, "print all that matches as CSV, with every column")
	limitFlag(list, &limit, 100)
	return a.group("failures", "Read the log of failed attempts", list, a.tailFailures())
}

func failureFilters(cmd *cobra.Command, params *client.ListFailuresParams) {
	cmd.Flags().StringVar(&params.WebhookID, "webhook", "", "only this subscription's")
	cmd.Flags().StringVar(&params.OrganizationID, "organization", "", "only this subscriber's own")
	cmd.Flags().StringVar(&params.EventID, "event-id", "", "only this event's")
	cmd.Flags().StringVar(&params.EventType, "event-type", "", "only those of this event type")
	oneOf(params.Cause.Values()...).flag(cmd, &params.Cause, "cause", "only with this cause")
	asPast.flag(cmd, &params.Since, "since", "only from this time, or this long ago, such as 2h")
}

// exportFailures cleans even what goes to a file, since sooner or later someone prints it.
func (a *app) exportFailures(ctx context.Context, params client.ListFailuresParams) error {
	reader, writer := io.Pipe()
	defer reader.Close()
	go func() { writer.CloseWithError(a.api.ExportFailures(ctx, params, writer)) }()
	lines := bufio.NewScanner(reader)
	for a.errWrite == nil && lines.Scan() {
		a.say("%s", lines.Text())
	}
	return lines.Err()
}
