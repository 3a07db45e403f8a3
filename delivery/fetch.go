package delivery

import (
	"context"
	"fmt"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store/db"
)

// inlinePayloadBytes is the largest payload that is read ahead. A larger one is loaded when it is sent.
const inlinePayloadBytes = 8 << 10

// notification is a waiting notification, as a lane has read it.
type notification struct {
	id          uuid.UUID
	event       model.Event
	payloadSize int
	orderingKey *string
	// weight is the memory that it is charged while in flight.
	weight int64

	attemptCount, failures, generation int

	// version is the subscription's when this was read.
	version int64
	dueIn   time.Duration
	// blocked: an earlier one with the same ordering key is still waiting.
	blocked bool
	// trial: it is sent as a probe, and spends none of its retries.
	trial bool
}

type fetchRequest struct {
	id       uuid.UUID
	limit    int
	inFlight []uuid.UUID
	ordered  bool
}

// fetch reads ahead for several lanes in one trip.
func (w *Worker) fetch(ctx context.Context, requests []fetchRequest) ([][]notification, error) {
	params := db.FetchNotificationsParams{InlineBytes: inlinePayloadBytes}
	place := make(map[uuid.UUID]int, len(requests))
	for i, request := range requests {
		// If a lane is here twice, the earlier asker has lost its lease.
		if earlier, twice := place[request.id]; twice {
			params.Limits[earlier] = 0
		}
		place[request.id] = i
		params.Ids, params.Limits = append(params.Ids, request.id), append(params.Limits, request.limit)
		params.InFlight = append(params.InFlight, request.inFlight...)
	}
	rows, err := w.Store.FetchNotifications(ctx, params)
	if err != nil {
		return nil, fmt.Errorf("fetch notifications: %w", err)
	}
	found := make([][]notification, len(requests))
	for _, row := range rows {
		i := place[row.SubscriptionID]
		found[i] = append(found[i], notification{
			id: row.ID, payloadSize: row.PayloadSize, orderingKey: row.OrderingKey,
			attemptCount: row.AttemptCount, failures: row.Failures, generation: row.Generation,
			version: row.Version, dueIn: row.DueIn, blocked: row.Blocked,
			event: model.Event{
				ID: row.EventID, OrganizationID: row.OrganizationID, ProductID: row.ProductID, EventType: row.EventType,
				Payload: row.Payload, Encrypt: row.Encrypt, EventDate: row.EventDate, CreatedAt: row.CreatedAt, Traceparent: row.Traceparent,
				RecordID: row.RecordID, ObjectType: row.ObjectType, SubType: row.SubType, Source: row.Source,
			},
		})
	}
	return found, nil
}

// load reads several lanes with their subscriptions and keys.
func (w *Worker) load(ctx context.Context, ids []uuid.UUID) ([]loadedLane, error) {
	rows, err := w.Store.LoadLanes(ctx, ids)
	if err != nil {
		return nil, fmt.Errorf("load lanes: %w", err)
	}
	now := time.Now()
	organizationIDs := make([]string, len(rows))
	for i, row := range rows {
		organizationIDs[i] = row.Subscription.OrganizationID
	}
	keys, err := w.Store.FindOrganizationKeys(ctx, organizationIDs)
	if err != nil {
		return nil, fmt.Errorf("load keys: %w", err)
	}
	byID := make(map[uuid.UUID]loadedLane, len(rows))
	for _, row := range rows {
		loaded := loadedLane{
			window: row.SendWindow, notBefore: now.Add(row.Pause), failing: row.Failing,
			releases: row.Releases, renewals: row.Renewals, trialDue: row.TrialDue,
		}
		loaded.target, loaded.err = w.Keyring.Target(model.Subscription(row.Subscription), keys)
		byID[row.Subscription.ID] = loaded
	}
	lanes := make([]loadedLane, len(ids))
	for i, id := range ids {
		lanes[i] = byID[id]
	}
	return lanes, nil
}
