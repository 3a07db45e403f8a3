package delivery

import (
	"slices"

	"github.com/google/uuid"
)

// peer is a worker, with the shards that it holds.
type peer struct {
	id     uuid.UUID
	shards []int
	// available: it is neither stopping nor overdue with its heartbeat.
	available bool
}

// transfer is some shards on their way to an heir. With no heir, they are left for whichever worker starts next.
type transfer struct {
	heir   uuid.UUID
	shards []int
	// busy are their lanes that stay behind until their sends are recorded.
	busy []uuid.UUID
}

// surplus says which of its shards a worker should pass to whom, so that all end up within one shard of each other.
// Every worker works out the same plan for all, and carries out its own part, so two do not fill the same gap.
func surplus(me uuid.UUID, peers []peer) (transfers []transfer) {
	available := slices.DeleteFunc(slices.Clone(peers), func(p peer) bool { return !p.available })
	share := func(id uuid.UUID) int {
		rank := slices.IndexFunc(available, func(p peer) bool { return p.id == id })
		if rank < 0 {
			return 0
		}
		return (shardCount + len(available) - 1 - rank) / len(available)
	}
	var gaps []uuid.UUID
	for _, p := range available {
		gaps = append(gaps, slices.Repeat([]uuid.UUID{p.id}, max(share(p.id)-len(p.shards), 0))...)
	}
	for _, p := range peers {
		for _, shard := range p.shards[min(share(p.id), len(p.shards)):] {
			var heir uuid.UUID
			if len(gaps) > 0 {
				heir, gaps = gaps[0], gaps[1:]
			}
			if p.id != me {
				continue
			}
			if last := len(transfers) - 1; last < 0 || transfers[last].heir != heir {
				transfers = append(transfers, transfer{heir: heir})
			}
			last := &transfers[len(transfers)-1]
			last.shards = append(last.shards, shard)
		}
	}
	return transfers
}
