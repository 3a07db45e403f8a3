package delivery

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/loop"
	"github.com/hookhold/hookhold/internal/store"
)

const (
	renewInterval = store.LaneLease / 5
	// localLease ends before the database's does, so that we have stopped sending before another worker may start.
	localLease = store.LaneLease - time.Second
)

var errLeaseLost = errors.New("the lane's lease was lost")

// lease is this process's right to send for one lane.
type lease struct {
	id    uuid.UUID
	token int64
	// lose stops the lane and its sends in flight. The expiry timer calls it unless the lease is renewed.
	lose   context.CancelFunc
	expiry *time.Timer
	until  atomic.Pointer[time.Time]

	// nudged says that there may be new work, and stale that the subscription has changed.
	nudged loop.Signal
	stale  atomic.Bool
}

// extend counts from before the database was asked, because that is the earliest its own clock could have started.
func (l *lease) extend(asked time.Time) {
	until := asked.Add(localLease)
	l.until.Store(&until)
	l.expiry.Reset(time.Until(until))
}

// held asks the clock, not the timer: a process that was frozen gets to run before its timers do.
func (l *lease) held() bool { return time.Now().Before(*l.until.Load()) }

// leases are all that this process holds.
type leases struct {
	mu   sync.RWMutex
	byID map[uuid.UUID]*lease
}

// hold keeps a lease renewed until drop. The context ends when the lease is lost.
func (ls *leases) hold(ctx context.Context, id uuid.UUID, token int64, asked time.Time) (context.Context, *lease) {
	ctx, lose := context.WithCancel(ctx)
	l := &lease{id: id, token: token, lose: lose, expiry: time.AfterFunc(localLease, lose), nudged: make(loop.Signal, 1)}
	l.extend(asked)
	ls.mu.Lock()
	defer ls.mu.Unlock()
	if ls.byID == nil {
		ls.byID = map[uuid.UUID]*lease{}
	}
	if earlier := ls.byID[id]; earlier != nil {
		earlier.lose()
	}
	ls.byID[id] = l
	return ctx, l
}

func (ls *leases) drop(l *lease) {
	l.expiry.Stop()
	l.lose()
	ls.mu.Lock()
	defer ls.mu.Unlock()
	if ls.byID[l.id] == l {
		delete(ls.byID, l.id)
	}
}

func (ls *leases) nudge(notice string, changed bool) {
	ls.mu.RLock()
	defer ls.mu.RUnlock()
	for id := range strings.FieldsSeq(notice) {
		parsed, _ := uuid.Parse(id)
		if l := ls.byID[parsed]; l != nil {
			if changed {
				l.stale.Store(true)
			}
			l.nudged.Send()
		}
	}
}

func (w *Worker) renewLeases(ctx context.Context) (bool, error) {
	w.leases.mu.RLock()
	all := slices.Collect(maps.Values(w.leases.byID))
	w.leases.mu.RUnlock()
	if len(all) == 0 {
		return false, nil
	}
	ctx, cancel := context.WithTimeout(ctx, renewInterval)
	defer cancel()
	asked := time.Now()
	ids, tokens := idsAndTokens(all)
	rows, err := w.Store.RenewLeases(ctx, store.LaneLease, ids, tokens)
	if err != nil {
		return false, err
	}
	held := make(map[uuid.UUID]int64, len(rows))
	for _, row := range rows {
		held[row.SubscriptionID] = row.Token
	}
	for _, l := range all {
		if held[l.id] == l.token {
			l.extend(asked)
		} else {
			l.lose()
		}
	}
	return false, nil
}
