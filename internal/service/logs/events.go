package logs

import (
	"context"
	"fmt"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store"
)

// Erasure says what erasing a payload did.
type Erasure struct {
	EventID uuid.UUID `json:"eventId"`
	// Cancelled counts the notifications that were still waiting, and now have nothing to send.
	Cancelled int `json:"cancelled"`
}

// ErasePayload removes an event's payload for good, with the endpoints' answers, which may repeat it.
// It is for operators, because the event may be on its way to subscriptions above the caller's own.
func (s *Service) ErasePayload(ctx context.Context, who model.Principal, id string) (Erasure, error) {
	event, err := s.findEvent(ctx, who, model.MayOperate, id)
	if err != nil {
		return Erasure{}, err
	}
	erasure := Erasure{EventID: event.ID}
	err = s.Store.InTx(ctx, func(tx *store.Tx) error {
		// The event comes first: from here on no replay can put one of its notifications back in line.
		if err := tx.EraseEventPayload(ctx, event.ID); err != nil {
			return fmt.Errorf("erase a payload: %w", err)
		}
		cancelled, err := tx.CancelEventNotifications(ctx, event.ID)
		if err != nil {
			return fmt.Errorf("cancel notifications: %w", err)
		}
		erasure.Cancelled = len(cancelled)
		var ids, lanes []uuid.UUID
		for _, row := range cancelled {
			ids, lanes = append(ids, row.ID), append(lanes, row.SubscriptionID)
		}
		if err := tx.UnparkSuccessors(ctx, ids); err != nil {
			return err
		}
		return tx.Refresh(ctx, lanes...)
	})
	return erasure, err
}

// RepublishEvent judges a rejected event again, as when its schema has been put right. It keeps its id.
func (s *Service) RepublishEvent(ctx context.Context, who model.Principal, id string) (uuid.UUID, error) {
	event, err := s.findEvent(ctx, who, model.MayPublish, id)
	if err != nil {
		return event.ID, err
	}
	moved, err := s.Store.RepublishEvent(ctx, event.ID)
	if err == nil && moved == 0 {
		err = model.Refuse(model.CodeConflict, "eventId", "is not a rejected event with a payload: to send an event again, replay its notifications")
	}
	return event.ID, err
}
