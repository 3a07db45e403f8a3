package cli

import (
	"bytes"
	"context"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hookhold/hookhold/client"
	"github.com/hookhold/hookhold/internal/lenient"
)

const publishHelp = `Publish one event, or a file of them.

PAYLOAD is JSON, or @FILE. Without it, standard input is read. Its bytes are sent as they are.

With --file, each line is one event as the API takes it. All lines are checked before any is published. If the server
then refuses one, the command stops and says which lines were published.`

func (a *app) publish() *cobra.Command {
	var (
		event client.NewEvent
		file  fileOptions
	)
	cmd := a.command("publish {ORGANIZATION EVENT_TYPE [PAYLOAD] | --file FILE}", "Publish one event, or a JSON Lines file", 0, 3,
		func(ctx context.Context, args []string) error {
			switch {
			case file.path != "" && (len(args) > 0 || !isZero(event)):
				return fail(exitInvalid, "with --file, each line says all about its event: leave out the arguments and the flags for one event")
			case file.path != "":
				return a.publishFile(ctx, file)
			case !isZero(file):
				return fail(exitInvalid, "--from-line and --idempotency-prefix go with --file: for one event, use --idempotency-key")
			case len(args) < 2:
				return fail(exitInvalid, "give an organization, an event type and a payload, or --file with JSON Lines")
			}
			event.OrganizationID, event.EventType = args[0], args[1]
			return a.publishOne(ctx, event, append(args, "-")[2])
		})
	cmd.Long = publishHelp
	cmd.Example = `  hookhold publish shop order.paid '{"id": 17}' --idempotency-key order-17-paid
  hookhold publish --file events.jsonl --idempotency-prefix import-2026-12`
	flags := cmd.Flags()
	flags.SortFlags = false
	asName.flag(cmd, &event.IdempotencyKey, "idempotency-key", "makes it safe to publish this event again")
	flags.StringVar(&event.ProductID, "product", "", "needed only where two products share the type")
	flags.StringVar(&event.RecordID, "record-id", "", "your own id of what the event is about")
	flags.StringVar(&event.OrderingKey, "ordering-key", "", "for ordered subscriptions")
	flags.StringVar(&event.ObjectType, "object-type", "", "for the profiles that send it")
	flags.StringVar(&event.SubType, "sub-type", "", "for the profiles that send it")
	flags.StringVar(&event.Source, "source", "", "for the profiles that send it")
	asPast.flag(cmd, &event.EventDate, "date", "when it happened (default now)")
	fileFlag(cmd, &file.path, "events as JSON Lines")
	asName.flag(cmd, &file.keyPrefix, "idempotency-prefix", "makes it safe to run the file again: lines with no idempotencyKey get one from this")
	flags.IntVar(&file.fromLine, "from-line", 0, "skip the lines before this one")
	return cmd
}

func (a *app) publishOne(ctx context.Context, event client.NewEvent, payload string) (err error) {
	if event.Payload, err = a.readPayload(ctx, payload); err != nil {
		return err
	}
	var receipt client.Receipt
	doubt, err := a.persist(ctx, event.IdempotencyKey != "", func(ctx context.Context) (err error) {
		receipt, err = a.api.PublishEvent(ctx, event)
		return err
	})
	switch {
	case doubt && event.IdempotencyKey != "":
		return fail(exitPartial, "%s. The event may have been published. It is safe to run this again", a.describe(err))
	case doubt:
		return fail(exitPartial, "%s. The event may have been published. With --idempotency-key, a repeat would be safe", a.describe(err))
	}
	return show(a, receipt, err, func(r client.Receipt) {
		a.say("Published event %s to %s.", r.EventID, count(r.Notifications, "subscription"))
		if r.Notifications == 0 {
			a.remark("'hookhold explain %s' tells why nobody gets it.", r.EventID)
		}
	})
}

func (a *app) readPayload(ctx context.Context, argument string) (payload []byte, err error) {
	payload = []byte(argument)
	if path, isFile := strings.CutPrefix(argument, "@"); isFile || argument == "-" {
		if payload, err = a.readDocument(ctx, path); err != nil {
			return nil, err
		}
	}
	if len(bytes.TrimSpace(payload)) == 0 {
		return nil, fail(exitInvalid, "the payload is empty: give '{}' if the event has no data")
	}
	if err := lenient.CheckValue(payload); err != nil {
		return nil, fail(exitInvalid, "payload: %s", err)
	}
	return payload, nil
}
