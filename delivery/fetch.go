package delivery

import (
	"context"
	"fmt"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

// loadSettings reads the subscriptions and keys of the lanes that have none in memory.
func (r *reader) loadSettings(ctx context.Context, tx *store.Tx, reads []*read) error {
	var ids []uuid.UUID
	byID := map[uuid.UUID]*read{}
	for _, read := range reads {
		if read.needsSettings {
			ids, byID[read.lane.id] = append(ids, read.lane.id), read
		}
	}
	if len(ids) == 0 {
		return nil
	}
	rows, err := tx.LoadLanes(ctx, ids)
	if err != nil {
		return fmt.Errorf("load lanes: %w", err)
	}
	now := time.Now()
	organizationIDs := make([]string, len(rows))
	for i, row := range rows {
		organizationIDs[i] = row.Subscription.OrganizationID
	}
	keys, err := tx.FindOrganizationKeys(ctx, organizationIDs)
	if err != nil {
		return fmt.Errorf("load keys: %w", err)
	}
	for _, row := range rows {
		target, err := r.Keyring.Target(model.Subscription(row.Subscription), keys)
		if err != nil {
			// It must not hold up the others that were read with it.
			r.Log.ErrorContext(ctx, "a lane cannot be opened, and will be tried again", "webhookId", row.Subscription.ID, "error", err)
			continue
		}
		flow := flowState{version: target.Version, window: row.SendWindow, failing: row.Failing}
		if row.Pause > 0 {
			flow.notBefore = now.Add(row.Pause)
		}
		if row.HasAccepted {
			flow.acceptedAt = now.Add(-row.AcceptedAgo)
		}
		byID[target.ID].settings = &settings{
			target: target, floor: row.Floor, flow: flow, releases: row.Releases, renewing: row.Renewing, inHandover: row.InHandover, trialDue: row.TrialDue,
		}
	}
	return nil
}

// fetch reads ahead for all of a round's lanes in one query.
func fetch(ctx context.Context, tx *store.Tx, reads []*read) error {
	params := db.FetchNotificationsParams{InlineBytes: inlinePayloadBytes}
	byID := make(map[uuid.UUID]*read, len(reads))
	for _, read := range reads {
		if read.limit > 0 {
			byID[read.lane.id] = read
			params.Ids, params.Limits = append(params.Ids, read.lane.id), append(params.Limits, read.limit)
			params.DueAts, params.Seqs = append(params.DueAts, read.cursor.dueAt), append(params.Seqs, read.cursor.seq)
		}
	}
	if len(byID) == 0 {
		return nil
	}
	rows, err := tx.FetchNotifications(ctx, params)
	if err != nil {
		return fmt.Errorf("fetch notifications: %w", err)
	}
	for _, row := range rows {
		read := byID[row.SubscriptionID]
		read.found = append(read.found, &notification{
			id: row.ID, position: position{row.DueAt, row.Seq}, dueIn: row.DueIn, payloadSize: row.PayloadSize, orderingKey: row.OrderingKey,
			attemptCount: row.AttemptCount, failures: row.Failures, generation: row.Generation,
			event: model.Event{
				ID: row.EventID, OrganizationID: row.OrganizationID, ProductID: row.ProductID, EventType: row.EventType,
				Payload: row.Payload, Encrypt: row.Encrypt, EventDate: row.EventDate, CreatedAt: row.CreatedAt, Traceparent: row.Traceparent,
				RecordID: row.RecordID, ObjectType: row.ObjectType, SubType: row.SubType, Source: row.Source,
			},
		})
	}
	return nil
}
