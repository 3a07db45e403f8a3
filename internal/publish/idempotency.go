package publish

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"maps"
	"time"

	"github.com/hookhold/hookhold/internal/model"
	"github.com/hookhold/hookhold/internal/store/db"
)

type idempotencyKey struct{ organizationID, key string }

type firstUse struct {
	receipt     model.Receipt
	contentHash []byte
}

// usedKeys maps each idempotency key to the event that first used it. An event that another server has not yet
// committed is missing here. The unique index then fails our commit, and the retry finds that event.
type usedKeys map[idempotencyKey]firstUse

// contentHash tells a repeated request from a different event with the same key.
// Hashes are stored, so the way they are computed must not change.
func contentHash(productID string, e model.NewEvent) []byte {
	hash := sha256.New()
	for _, field := range []string{
		productID, e.EventType, e.EventDate.UTC().Format(time.RFC3339Nano), e.OrderingKey, e.RecordID, e.ObjectType, e.SubType, e.Source,
	} {
		hash.Write(append([]byte(field), 0))
	}
	hash.Write(e.Payload)
	return hash.Sum(nil)
}

// findRepeats looks up all of a group's idempotency keys in one query.
func findRepeats(ctx context.Context, q *db.Queries, pubs []*publication) (usedKeys, error) {
	var organizationIDs, keys []string
	for _, pub := range pubs {
		for _, event := range pub.events {
			if event.ContentHash != nil {
				organizationIDs, keys = append(organizationIDs, event.OrganizationID), append(keys, event.IdempotencyKey)
			}
		}
	}
	used := usedKeys{}
	if len(keys) == 0 {
		return used, nil
	}
	rows, err := q.FindIdempotentEvents(ctx, organizationIDs, keys)
	if err != nil {
		return nil, fmt.Errorf("look up idempotency keys: %w", err)
	}
	for _, row := range rows {
		receipt := model.Receipt{EventID: row.ID, Notifications: row.NotificationCount}
		used[idempotencyKey{row.OrganizationID, row.IdempotencyKey}] = firstUse{receipt, row.ContentHash}
	}
	return used, nil
}

// allowIfRepeat handles an event that the catalog rejects. If it repeats one that was accepted before the catalog
// changed, it must get the original receipt: an error would tell the caller, wrongly, that nothing was stored.
func (p *Publisher) allowIfRepeat(ctx context.Context, event *routedEvent, given model.NewEvent, refusal error) error {
	rows, err := p.store.FindIdempotentEvents(ctx, []string{given.OrganizationID}, []string{given.IdempotencyKey})
	if err != nil {
		return fmt.Errorf("look up an idempotency key: %w", err)
	}
	if len(rows) == 0 || !bytes.Equal(rows[0].ContentHash, contentHash(cmp.Or(given.ProductID, rows[0].ProductID), given)) {
		return refusal
	}
	event.ContentHash, event.refusalIfNew = rows[0].ContentHash, refusal
	return nil
}

// deduplicate fills in a publication's receipts, and returns the events that are not repeats.
// Its keys are marked as used only if the whole publication is accepted.
func (used usedKeys) deduplicate(pub *publication) ([]*routedEvent, error) {
	var fresh []*routedEvent
	own := usedKeys{}
	pub.receipts = make([]model.Receipt, len(pub.events))
	for i, event := range pub.events {
		// An event that has no key, or was rejected, has no hash. It gets the zero key, which is never marked as used.
		var key idempotencyKey
		if event.ContentHash != nil {
			key = idempotencyKey{event.OrganizationID, event.IdempotencyKey}
		}
		first, repeat := used[key]
		if !repeat {
			first, repeat = own[key]
		}
		if !repeat && event.refusalIfNew != nil {
			return nil, pub.wrapError(i, event.refusalIfNew)
		}
		if !repeat {
			first = firstUse{model.Receipt{EventID: event.ID, Notifications: len(event.listeners)}, event.ContentHash}
			fresh = append(fresh, event)
			if event.ContentHash != nil {
				own[key] = first
			}
		}
		if !bytes.Equal(first.contentHash, event.ContentHash) {
			return nil, pub.wrapError(i, model.Refuse(model.CodeConflict, "idempotencyKey",
				"was already used for an event with other content: repeat that event exactly, or use a new key"))
		}
		pub.receipts[i] = first.receipt
	}
	maps.Copy(used, own)
	return fresh, nil
}
