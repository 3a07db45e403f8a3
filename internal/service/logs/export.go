package logs

import (
	"cmp"
	"context"
	"encoding/csv"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/service/convert"
)

const exportPageTimeout = 10 * time.Second

var failureColumns = []string{
	"attemptedAt", "organizationId", "webhookId", "eventType", "eventId", "notificationId", "status",
	"transactionTraceId", "retryNumber", "cause", "statusCode", "durationMs", "detail", "responseBody",
}

// ExportFailures writes the failure log as CSV: all that matches, or one page if a limit is given.
// It writes nothing if the request is refused.
func (s *Service) ExportFailures(ctx context.Context, who model.Principal, filter model.LogFilter, page model.PageRequest, to io.Writer) error {
	file := csv.NewWriter(to)
	rows := [][]string{failureColumns}
	for next := (model.PageRequest{Cursor: page.Cursor, Limit: cmp.Or(page.Limit, model.MaxLimit)}); ; rows = nil {
		pageCtx, cancel := context.WithTimeout(ctx, exportPageTimeout)
		list, err := s.ListFailures(pageCtx, who, filter, next)
		cancel()
		if err != nil {
			return err
		}
		if err := file.WriteAll(append(rows, convert.Slice(list.Items, failureRow)...)); err != nil {
			return err
		}
		if list.NextCursor == nil || page.Limit != 0 {
			return nil
		}
		next.Cursor = *list.NextCursor
	}
}

func failureRow(f model.Failure) []string {
	statusCode := ""
	if f.StatusCode != 0 {
		statusCode = strconv.Itoa(f.StatusCode)
	}
	return convert.Slice([]string{
		f.AttemptedAt.Format(time.RFC3339Nano), f.OrganizationID, f.SubscriptionID.String(), f.EventType, f.EventID.String(),
		f.NotificationID.String(), string(f.Status), f.ID.String(), strconv.Itoa(f.RetryNumber), string(f.Cause),
		statusCode, strconv.Itoa(f.DurationMs), f.Detail, f.ResponseBody.String(),
	}, asText)
}

// asText keeps a spreadsheet from running what an endpoint answered as a formula.
func asText(cell string) string {
	if trimmed := strings.TrimLeft(cell, " \n"); trimmed != "" && strings.ContainsRune("=+-@\t\r", rune(trimmed[0])) {
		return "'" + cell
	}
	return cell
}
