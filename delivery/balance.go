package delivery

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/google/uuid"
	"github.com/riverqueue/river"

	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/store/db"
)

// balanceInterval is how soon a worker notices that another's lease has ended.
const balanceInterval = 500 * time.Millisecond

// shardsJob offers shards that have no worker. Whichever worker River gives it to takes them, and then passes on its surplus.
type shardsJob struct {
	Shards []int `json:"shards"`
}

const shardsQueue = "shards"

func (shardsJob) Kind() string { return "shards" }

// claimShards never fails its job: shards that still have no worker are offered again.
func (w *Worker) claimShards(ctx context.Context, job *river.Job[shardsJob]) error {
	s := w.session.Load()
	if s == nil || s.isStopping() {
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, store.Timeout)
	defer cancel()
	if err := w.Store.ClaimShards(ctx, s.id, job.Args.Shards); err != nil {
		w.Log.WarnContext(ctx, "failed, and will try again", "task", "claim shards", "error", err)
	}
	w.rebalance.Send()
	return nil
}

// balance brings the scheduler's shards in line with the database's, and the database's in line with each worker's share.
// Every worker runs it, because River's leader does nothing for a while after it dies.
func (s *session) balance(ctx context.Context) error {
	// Until a transfer is known to have committed, the database may still list its shards as ours.
	if err := s.finishTransfers(ctx); err != nil {
		return err
	}
	peers, err := s.listPeers(ctx)
	if err != nil {
		return err
	}
	me := slices.IndexFunc(peers, func(p peer) bool { return p.id == s.id })
	if me < 0 {
		s.lease.lose()
		return nil
	}
	stopping := s.isStopping()
	peers[me].available = !stopping
	s.transfers = surplus(s.id, peers)
	s.do(func(now time.Time) {
		s.scheduler.take(peers[me].shards)
		for i, t := range s.transfers {
			s.transfers[i].busy = s.scheduler.giveUp(t.shards, now)
		}
	})
	if err := s.finishTransfers(ctx); err != nil {
		return err
	}
	if err := s.endHandovers(ctx); err != nil {
		return err
	}
	held := 0
	for _, p := range peers {
		held += len(p.shards)
	}
	if held == shardCount || stopping {
		return nil
	}
	return s.Store.OfferShards(ctx)
}

// listPeers first fences off the workers whose lease has ended.
func (s *session) listPeers(ctx context.Context) ([]peer, error) {
	rows, err := s.Store.ListWorkers(ctx)
	if err == nil && slices.ContainsFunc(rows, func(row db.ListWorkersRow) bool { return row.Expired }) {
		var expired []string
		if expired, err = s.Store.DeleteExpiredWorkers(ctx); err != nil {
			return nil, fmt.Errorf("delete expired workers: %w", err)
		}
		for _, name := range expired {
			s.Log.WarnContext(ctx, "a worker's lease has ended, and its lanes pass to the others", "worker", name)
		}
		rows, err = s.Store.ListWorkers(ctx)
	}
	if err != nil {
		return nil, fmt.Errorf("list workers: %w", err)
	}
	peers := make([]peer, len(rows))
	for i, row := range rows {
		peers[i] = peer{id: row.WorkerID, shards: row.Shards, available: row.Available}
	}
	return peers, nil
}

func (s *session) finishTransfers(ctx context.Context) error {
	if len(s.transfers) == 0 {
		return nil
	}
	if err := s.fenced(ctx, func(tx *store.Tx) error {
		for _, t := range s.transfers {
			if err := tx.InsertHandovers(ctx, t.busy, s.id); err != nil {
				return err
			}
			if err := tx.PassShards(ctx, t.heir, t.shards, s.id); err != nil {
				return err
			}
		}
		return nil
	}); err != nil {
		return fmt.Errorf("pass shards on: %w", err)
	}
	s.transfers = nil
	_ = s.Store.Announce(ctx, store.ShardsChannel) // The heirs would only learn of it a little later.
	return nil
}

// endHandovers lets the new workers start the lanes that have drained.
func (s *session) endHandovers(ctx context.Context) error {
	var left []uuid.UUID
	s.do(func(time.Time) { left = slices.Clone(s.scheduler.left) })
	if len(left) == 0 {
		return nil
	}
	if err := s.Store.InTx(ctx, func(tx *store.Tx) error {
		tx.Wake()
		return tx.DeleteHandovers(ctx, left, s.id)
	}); err != nil {
		return fmt.Errorf("end handovers: %w", err)
	}
	s.do(func(time.Time) { s.scheduler.left = s.scheduler.left[len(left):] })
	return nil
}
