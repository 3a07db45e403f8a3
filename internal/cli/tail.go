package cli

import (
	"context"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/hookhold/hookhold/client"
)

// backlog is how many past failures a tail starts with.
const backlog = 10

// tail follows the failure log. An attempt is dated from when it began but appears when it has ended, behind newer
// ones. So each poll reads back over the overlap, and leaves out what it has seen.
type tail struct {
	*app
	// params.Since only moves forward. It is zero while nothing has ever matched.
	params            client.ListFailuresParams
	interval, overlap time.Duration
	seen              map[string]time.Time
	// The server's clock had passed serverTime when ours showed ourTime. Ours is used only to measure spans, so it may be wrong.
	serverTime, ourTime time.Time
	// The window stays open until holdUntil, because what workers could not record in an outage comes late.
	holdUntil time.Time
}

func (a *app) tailFailures() *cobra.Command {
	t := &tail{app: a, seen: map[string]time.Time{}}
	cmd := a.command("tail", "Print the last failures, and new ones as they come", 0, 0, func(ctx context.Context, _ []string) error {
		if err := t.follow(ctx); ctx.Err() == nil {
			return err
		}
		return nil
	})
	failureFilters(cmd, &t.params)
	cmd.Flags().DurationVar(&t.interval, "interval", time.Second, "the wait between polls")
	cmd.Flags().DurationVar(&t.overlap, "overlap", time.Minute, "how far each poll reads back; keep it well above the server's delivery timeout")
	return cmd
}

func (t *tail) follow(ctx context.Context) error {
	if t.interval <= 0 || t.overlap <= 0 {
		return fail(exitInvalid, "--interval and --overlap must be above zero")
	}
	if err := t.start(ctx); err != nil {
		return err
	}
	t.remark("Waiting for failures. Ctrl-C stops.")
	// In a storm of failures a poll is slow. Resting as long as it took keeps a tail from adding to the trouble.
	for took, away := time.Duration(0), false; t.errWrite == nil && pause(ctx, max(t.interval, took)); {
		began := time.Now()
		if away {
			t.holdUntil = began.Add(t.overlap)
		}
		err := t.poll(ctx, time.Time{})
		if err != nil && t.describe(err).code != exitUnavailable {
			return err
		}
		if err != nil && !away {
			t.remark("Still trying: %s", t.describe(err))
		}
		took, away = min(time.Since(began), t.overlap), err != nil
	}
	return nil
}

// start prints all since --since, or else the backlog.
func (t *tail) start(ctx context.Context) error {
	var oldest time.Time
	if t.params.Since.IsZero() {
		t.params.Limit = backlog
		page, err := t.api.ListFailures(ctx, t.params)
		if err != nil {
			return err
		}
		if page.NextCursor != "" && len(page.Items) > 0 {
			oldest = page.Items[len(page.Items)-1].AttemptedAt
			t.params.Since = oldest.Add(-t.overlap)
		}
	}
	t.params.Limit = pageSize
	return t.poll(ctx, oldest)
}

// poll prints, oldest first, what it has not seen and is not older than from.
func (t *tail) poll(ctx context.Context, from time.Time) error {
	began := time.Now()
	found, _, err := collect(t.api.AllFailures(ctx, t.params), 0)
	if err != nil {
		return err
	}
	for _, f := range slices.Backward(found) {
		if _, seen := t.seen[f.TransactionTraceID]; !seen && !f.AttemptedAt.Before(from) {
			t.print(f)
		}
		t.seen[f.TransactionTraceID] = f.AttemptedAt
	}

	if now := time.Now(); len(found) > 0 && (t.serverTime.IsZero() || found[0].AttemptedAt.After(t.serverTimeAt(now))) {
		t.serverTime, t.ourTime = found[0].AttemptedAt, now
	}
	if t.serverTime.IsZero() || began.Before(t.holdUntil) {
		return nil
	}
	if since := t.serverTimeAt(began).Add(-t.overlap).Truncate(time.Millisecond); since.After(t.params.Since) {
		t.params.Since = since
		maps.DeleteFunc(t.seen, func(_ string, at time.Time) bool { return at.Before(since) })
	}
	return nil
}

// serverTimeAt errs only on the early side, which reads more and skips nothing.
func (t *tail) serverTimeAt(ours time.Time) time.Time { return t.serverTime.Add(ours.Sub(t.ourTime)) }

func (t *tail) print(f client.Failure) {
	if t.json {
		t.writeJSON(f, "")
	} else {
		t.say("%s", strings.Join(failureListing.row(f), "  "))
	}
}
