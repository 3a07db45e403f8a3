package delivery

import (
	"context"
	"fmt"
	"time"

	"github.com/google/uuid"
	"github.com/hashicorp/golang-lru/v2/simplelru"

	"github.com/hookhold/hookhold/internal/store"
)

const (
	maxKeyFloors = 32 << 10
	// parkRetry keeps a lane from spinning while the head of a key is locked.
	parkRetry = time.Millisecond
)

// keyFloors remembers where the head of each busy ordering key was last found. The next search starts there,
// past the index entries of what the key has delivered. A replay puts earlier ones back in line, and so starts a new epoch.
type keyFloors struct {
	*simplelru.LRU[epochKey, int64]
}

type epochKey struct {
	epoch int64
	key   string
}

type laneKey struct {
	lane uuid.UUID
	key  string
}

func newKeyFloors() keyFloors {
	floors, _ := simplelru.NewLRU[epochKey, int64](maxKeyFloors, nil) // Only a size of zero is an error.
	return keyFloors{floors}
}

// markBlocked finds which of the fetched notifications are behind another with their ordering key.
func (k keyFloors) markBlocked(ctx context.Context, tx *store.Tx, reads []*read) error {
	type search struct {
		epoch, floor int64
		found        []*notification
	}
	searches := map[laneKey]*search{}
	for _, read := range reads {
		for _, n := range read.found {
			if n.orderingKey == nil || n.dueIn > 0 {
				continue
			}
			key := laneKey{read.lane.id, *n.orderingKey}
			s := searches[key]
			if s == nil {
				s = &search{epoch: read.keyEpoch}
				s.floor, _ = k.Get(epochKey{s.epoch, key.key})
				searches[key] = s
			}
			// One whose commit came late may lie below the floor.
			s.floor, s.found = min(s.floor, n.seq), append(s.found, n)
		}
	}
	if len(searches) == 0 {
		return nil
	}
	var lanes []uuid.UUID
	var keys []string
	var floors []int64
	for key, s := range searches {
		lanes, keys, floors = append(lanes, key.lane), append(keys, key.key), append(floors, s.floor)
	}
	heads, err := tx.FindKeyHeads(ctx, lanes, keys, floors)
	if err != nil {
		return fmt.Errorf("find the heads of ordering keys: %w", err)
	}
	for _, head := range heads {
		s := searches[laneKey{head.SubscriptionID, head.Key}]
		k.Add(epochKey{s.epoch, head.Key}, head.Seq)
		for _, n := range s.found {
			if n.id != head.ID {
				n.behind = head.ID
			}
		}
	}
	return nil
}

type blockedNotification struct {
	lane uuid.UUID
	*notification
}

// park takes blocked notifications out of their lanes' sight. The commit that ends the one before each makes it due again.
// One whose head has ended since the snapshot is read again instead.
func (r *reader) park(ctx context.Context, blocked []blockedNotification) error {
	if len(blocked) == 0 {
		return nil
	}
	ids, heads := make([]uuid.UUID, len(blocked)), make([]uuid.UUID, len(blocked))
	for i, n := range blocked {
		ids[i], heads[i] = n.id, n.behind
	}
	done, err := r.Store.ParkNotifications(ctx, ids, heads)
	parked := make(map[uuid.UUID]bool, len(done))
	for _, id := range done {
		parked[id] = true
	}
	r.do(func(now time.Time) {
		for _, n := range blocked {
			if !parked[n.id] {
				r.scheduler.wake(n.lane, n.justBefore(), now.Add(parkRetry), now)
			}
		}
	})
	if err != nil {
		return fmt.Errorf("park notifications: %w", err)
	}
	return nil
}
