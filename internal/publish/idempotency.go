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

// usedKeys is what each idempotency key was first used for. A use that another server has not yet
// committed is missing here: the unique index then refuses the commit, and the next try finds it.
type usedKeys map[idempotencyKey]firstUse

// contentHash tells a repeat from another event with the same key. It is stored, so it must not change.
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

// allowIfRepeat is for an event that the catalog refuses. If it repeats one from before the catalog changed, it is owed
// the first answer: a refusal would tell its publisher that nothing was stored.
func (p *Publisher) allowIfRepeat(ctx context.Context, event *routedEvent, given model.NewEvent, refusal error) error {
	rows, err := p.store.FindIdempotentEvents(ctx, []string{given.OrganizationID}, []string{given.IdempotencyKey})
	if err != nil {
		return fmt.Errorf("look up an idempotency key: %w", err)
	}
	if len(rows) == 0 || !bytes.Equal(rows[0].ContentHash, contentHash(cmp.Or(given.ProductID, rows[0].ProductID), given)) {
		return refusal
	}
	event.ContentHash, event.unlessRepeat = rows[0].ContentHash, refusal
	return nil
}

// settle writes a publication's receipts and returns the events that are not repeats.
// A publication that is refused uses up no key.
func (used usedKeys) settle(pub *publication) ([]*routedEvent, error) {
	var fresh []*routedEvent
	own := usedKeys{}
	pub.receipts = make([]model.Receipt, len(pub.events))
	for i, event := range pub.events {
		// An event with no key, or one that was rejected, has no hash. It gets the zero key, which is never used up.
		var key idempotencyKey
		if event.ContentHash != nil {
			key = idempotencyKey{event.OrganizationID, event.IdempotencyKey}
		}
		first, repeat := used[key]
		if !repeat {
			first, repeat = own[key]
		}
		if !repeat && event.unlessRepeat != nil {
			return nil, pub.blame(i, event.unlessRepeat)
		}
		if !repeat {
			first = firstUse{model.Receipt{EventID: event.ID, Notifications: len(event.listeners)}, event.ContentHash}
			fresh = append(fresh, event)
			if event.ContentHash != nil {
				own[key] = first
			}
		}
		if !bytes.Equal(first.contentHash, event.ContentHash) {
			return nil, pub.blame(i, model.Refuse(model.CodeConflict, "idempotencyKey",
				"was already used for an event with other content: repeat that event exactly, or use a new key"))
		}
		pub.receipts[i] = first.receipt
	}
	maps.Copy(used, own)
	return fresh, nil
}
