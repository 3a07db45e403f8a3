package cli

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"github.com/hookhold/hookhold/client"
)

func (a *app) replay() *cobra.Command {
	var (
		in     client.ReplayInput
		noWait bool
	)
	cmd := a.command("replay {NOTIFICATION | --webhook WEBHOOK --since TIME}", "Send one notification again, or many", 0, 1,
		func(ctx context.Context, args []string) error {
			switch {
			case len(args) == 1 && isZero(in):
				notification, err := a.api.ReplayNotification(ctx, args[0])
				return show(a, notification, err, func(n client.Notification) {
					a.say("Notification %s is back in line, and %s.", n.NotificationID, n.Status)
				})
			case len(args) == 1 || in.WebhookID == "" || in.Since.IsZero():
				return fail(exitInvalid, "give either a notification's id, or --webhook and --since")
			}
			replay, err := a.api.StartReplay(ctx, in)
			if err != nil || noWait {
				return show(a, replay, err, a.printReplay)
			}
			return a.watchReplay(ctx, replay)
		})
	cmd.Example = "  hookhold replay --webhook $WEBHOOK --since 2h --include-missed"
	cmd.Flags().StringVar(&in.WebhookID, "webhook", "", "the subscription whose notifications to replay")
	asPast.flag(cmd, &in.Since, "since", "those made from this time, or this long ago, such as 2h")
	asPast.flag(cmd, &in.Until, "until", "those made before this time (default now)")
	statuses := oneOf(client.NotificationStatusFailed, client.NotificationStatusRetrying, client.NotificationStatusDelivered)
	statuses.define(cmd, "status", "which to replay, with commas (default FAILED; '' is none)", func(text string) error {
		names, _ := parseList(text)
		in.Status = append([]client.NotificationStatus{}, in.Status...)
		for _, name := range names {
			status, err := statuses.parse(name)
			if err != nil {
				return err
			}
			in.Status = append(in.Status, status)
		}
		return nil
	})
	cmd.Flags().BoolVar(&in.IncludeMissed, "include-missed", false, "also send the events from while it was inactive")
	cmd.Flags().BoolVar(&noWait, "no-wait", false, "return once the replay has started")

	cmd.AddCommand(
		a.command("watch REPLAY", "Follow a bulk replay until it ends", 1, 1, func(ctx context.Context, args []string) error {
			replay, err := a.api.GetReplay(ctx, args[0])
			if err != nil {
				return err
			}
			return a.watchReplay(ctx, replay)
		}),
		a.command("cancel REPLAY", "Cancel a bulk replay", 1, 1, func(ctx context.Context, args []string) error {
			replay, err := a.api.CancelReplay(ctx, args[0])
			return show(a, replay, err, a.printReplay)
		}))
	return cmd
}

func (a *app) watchReplay(ctx context.Context, replay client.Replay) error {
	id := replay.ReplayID
	if replay.State == client.ReplayStateRunning {
		a.remark("Replay %s is running, with %s.", id, count(replay.Total, "notification"))
		// This only explains a wait, so a failure to find out is no failure of the replay.
		if sub, err := a.api.GetSubscription(ctx, replay.WebhookID); err == nil && sub.Status != client.SubscriptionStatusActive {
			a.remark("The subscription is %s, so nothing is sent, and the replay may wait, until it is ACTIVE.", sub.Status)
		}
	}
	bar := a.newProgress("Replaying", replay.Total)
	for wait := 50 * time.Millisecond; replay.State == client.ReplayStateRunning; wait = min(2*wait, time.Second) {
		pause(ctx, wait)
		var err error
		if replay, err = a.api.GetReplay(ctx, id); err != nil {
			bar.clear()
			a.remark("The replay goes on. 'hookhold replay watch %s' follows it, and 'replay cancel' ends it.", id)
			return err
		}
		bar.set(replay.Replayed + replay.Skipped)
	}
	bar.clear()
	if err := show(a, replay, nil, a.printReplay); err != nil || replay.State == client.ReplayStateCompleted {
		return err
	}
	return fail(exitOther, "the replay was cancelled before it was done")
}

func (a *app) printReplay(r client.Replay) {
	a.say("Replay %s is %s: %d of %d back in line, %d skipped.", r.ReplayID, r.State, r.Replayed, r.Total, r.Skipped)
}
