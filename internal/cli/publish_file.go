package cli

import (
	"context"
	"errors"
	"io"
	"net/http"
	"regexp"
	"slices"
	"strconv"

	"github.com/hookhold/hookhold/client"
	"github.com/hookhold/hookhold/internal/model"
)

const (
	// batchBytes is well below the API's limit, so that a batch crosses a slow link within the server's patience.
	batchBytes = model.MaxBatchBytes / 4
	// maxBadLines is how many are named. More than that usually share one cause.
	maxBadLines = 10
)

func (a *app) publishFile(ctx context.Context, options fileOptions) error {
	file, done, err := a.openTwice(ctx, options.path)
	if err != nil {
		return err
	}
	defer done()
	u := &upload{app: a, options: options}
	if err := u.check(ctx, file); err != nil {
		return err
	}
	u.progress = a.newProgress("Publishing", u.total)
	err = u.sendAll(ctx, file)
	u.progress.clear()
	return u.report(err)
}

func (u *upload) check(ctx context.Context, file io.ReaderAt) error {
	bad := 0
	for event, err := range readEvents(file, u.options) {
		if ctx.Err() != nil {
			return fail(exitInterrupted, "interrupted. Nothing was published")
		}
		if u.total++; u.total == 1 {
			u.firstLine = event.number
		}
		u.keyless = u.keyless || event.IdempotencyKey == ""
		if err != nil {
			if bad++; bad <= maxBadLines {
				u.remark("line %d: %s", event.number, err)
			}
		}
	}
	if bad > 0 {
		return fail(exitInvalid, "%s has %s. Nothing was published", inputName(u.options.path), count(bad, "bad line"))
	}
	return nil
}

// sendAll sends one batch at a time, which keeps the file's order and leaves no gaps behind a failure.
func (u *upload) sendAll(ctx context.Context, file io.ReaderAt) error {
	var batch []eventLine
	size := 0
	for event, err := range readEvents(file, u.options) {
		if err != nil {
			return fail(exitInvalid, "line %d changed after it was checked: %s", event.number, err)
		}
		if len(batch) == model.MaxBatchEvents || len(batch) > 0 && size+event.size > batchBytes {
			if err := u.send(ctx, batch); err != nil {
				return err
			}
			batch, size = batch[:0], 0
		}
		batch, size = append(batch, event), size+event.size
	}
	if len(batch) == 0 {
		return nil
	}
	return u.send(ctx, batch)
}

func (u *upload) send(ctx context.Context, batch []eventLine) error {
	events := each(batch, func(l eventLine) client.NewEvent { return l.NewEvent })
	keyed := !slices.ContainsFunc(events, func(e client.NewEvent) bool { return e.IdempotencyKey == "" })
	var receipts client.BatchReceipts
	doubt, err := u.persist(ctx, keyed, func(ctx context.Context) (err error) {
		if receipts, err = u.api.PublishBatch(ctx, client.Batch{Events: events}); err == nil && len(receipts.Items) != len(events) {
			err = errors.New("the reply is not the API's, so check HOOKHOLD_URL")
		}
		if err != nil {
			u.progress.clear()
		}
		return err
	})
	if err == nil {
		u.record(batch, receipts.Items)
		return nil
	}
	if doubt {
		u.doubtful = batch
	}
	refusal, ok := errors.AsType[*client.Error](err)
	if !ok {
		return err
	}
	if index, reason, found := blamed(refusal); found && index < len(batch) {
		return fail(u.describe(err).code, "line %d: %s", batch[index].number, inOurWords(reason))
	}
	// A batch can also be too large by the notifications that it makes, or for a proxy.
	if half := len(batch) / 2; refusal.StatusCode == http.StatusRequestEntityTooLarge && half > 0 && !doubt {
		if err := u.send(ctx, batch[:half]); err != nil {
			return err
		}
		return u.send(ctx, batch[half:])
	}
	return err
}

var eventInMessage = regexp.MustCompile(`(?s)^events\[(\d+)\][.: ]*(.*)`)

// blamed finds the event of a batch that the server names.
func blamed(refusal *client.Error) (index int, reason string, found bool) {
	match := eventInMessage.FindStringSubmatch(refusal.Message)
	if match == nil {
		return 0, "", false
	}
	index, err := strconv.Atoi(match[1])
	return index, match[2], err == nil
}
