package cli

import (
	"fmt"

	"github.com/hookhold/hookhold/client"
)

// upload keeps account of what became of a file's lines.
type upload struct {
	*app
	options  fileOptions
	progress progress

	// These are known once the file is checked.
	total, firstLine int
	keyless          bool

	published, notifications, lastLine int
	// doubtful is a batch whose answer never came.
	doubtful []eventLine
}

// lineReceipt is what --json prints for each event, as soon as it is committed.
type lineReceipt struct {
	Line int `json:"line"`
	client.Receipt
}

func (u *upload) record(batch []eventLine, receipts []client.Receipt) {
	for i, receipt := range receipts {
		u.notifications += receipt.Notifications
		if u.json {
			u.writeJSON(lineReceipt{batch[i].number, receipt}, "")
		}
	}
	u.published, u.lastLine = u.published+len(batch), batch[len(batch)-1].number
	u.progress.set(u.published)
}

// report says what was and was not published, and how to go on.
func (u *upload) report(err error) error {
	say := u.say
	if u.json {
		say = u.remark
	}
	if err == nil {
		say("Published %s, making %s.", count(u.published, "event"), count(u.notifications, "notification"))
		return nil
	}
	f := u.describe(err)
	if u.published == 0 && u.doubtful == nil {
		return fail(f.code, "%s. Nothing was published", f)
	}

	next := u.firstLine
	if u.published > 0 {
		say("Published: %s, %s.", count(u.published, "event"), span(u.firstLine, u.lastLine))
		next = u.lastLine + 1
	}
	advice := fmt.Sprintf("To go on, run it again with --from-line %d", next)
	if n := len(u.doubtful); n > 0 {
		first, last := u.doubtful[0].number, u.doubtful[n-1].number
		say("Perhaps published, all or none: %s, %s.", count(n, "event"), span(first, last))
		advice = fmt.Sprintf("See whether line %d is among the server's events, and go on with --from-line %d if it is, or %d if not", first, last+1, first)
		next = last + 1
	}
	if left := u.total - u.published - len(u.doubtful); left > 0 {
		say("Not published: %s, from line %d on.", count(left, "event"), next)
	}
	if !u.keyless {
		advice = "Every event has an idempotency key, so it is safe to run this again"
	}
	return fail(exitPartial, "%s. %s", f, advice)
}

func span(first, last int) string {
	if first == last {
		return fmt.Sprintf("line %d", first)
	}
	return fmt.Sprintf("lines %d to %d", first, last)
}
