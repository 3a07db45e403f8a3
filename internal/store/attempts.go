package store

import (
	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store/db"
)

// ReadAttempt is a stored attempt as the API shows it, whether its request was stored packed or as text.
func ReadAttempt(row db.Attempt, about Subject) model.Attempt {
	attempt := AttemptOutcome(row)
	attempt.Request = row.Request
	if len(row.PackedRequest) > 0 {
		var err error
		// One row that cannot be read must not take a whole page of the log with it.
		if attempt.Request, err = unpackRequest(row.PackedRequest, facts(attempt, about)); err != nil {
			attempt.Request = "(" + err.Error() + ")"
		}
	}
	return attempt
}

// AttemptOutcome is a stored attempt without its request.
func AttemptOutcome(row db.Attempt) model.Attempt {
	return model.Attempt{
		ID: row.ID, NotificationID: row.NotificationID, SubscriptionID: row.SubscriptionID, RetryNumber: row.RetryNumber,
		Cause: row.Cause, Detail: row.Detail, StatusCode: row.StatusCode, ResponseBody: row.ResponseBody,
		DurationMs: row.DurationMs, AttemptedAt: row.AttemptedAt,
	}
}
