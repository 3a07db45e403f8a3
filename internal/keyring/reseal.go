package keyring

import (
	"context"
	"fmt"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/store"
)

const resealBatch = 1000

// Reseal puts every stored secret under the first master key, and says how many were under another.
// It fails if one is under a key that we lack, so that a wrong key stops the start and not each delivery.
func (k *Keyring) Reseal(ctx context.Context, s *store.Store) (count int, err error) {
	for {
		rows, err := s.FindSealedWithOtherKey(ctx, k.box.CurrentPrefix(), resealBatch)
		if err != nil || len(rows) == 0 {
			return count, err
		}
		ids, old, fresh := make([]uuid.UUID, len(rows)), make([][]byte, len(rows)), make([][]byte, len(rows))
		for i, row := range rows {
			plain, err := k.box.Open(row.Sealed, owner(row.Kind, row.ID))
			if err != nil {
				return count, fmt.Errorf("open %s %s: %w", row.Kind, row.ID, err)
			}
			ids[i], old[i], fresh[i] = row.ID, row.Sealed, k.box.Seal(plain, owner(row.Kind, row.ID))
		}
		if err := s.InTx(ctx, func(tx *store.Tx) error { return tx.Reseal(ctx, ids, old, fresh) }); err != nil {
			return count, fmt.Errorf("reseal secrets: %w", err)
		}
		if count += len(rows); len(rows) < resealBatch {
			return count, nil
		}
	}
}
