package app

import (
	"context"
	"time"

	"github.com/hookhold/hookhold/internal/loop"
	"github.com/hookhold/hookhold/internal/store"
)

// notableSkew is far above what NTP leaves, and below the 5 minutes that merchants allow a signature's timestamp.
const notableSkew = time.Minute

// syncClock gives every pool one clock, and keeps it at the database's time.
func (a *App) syncClock() error {
	a.admin.Clock, a.direct.Clock = a.engine.Clock, a.engine.Clock
	if err := loop.Persist(a.ctx, a.log, "read the database's clock", startPatience, func() error { return a.engine.SyncClock(a.ctx) }); err != nil {
		return err
	}
	if ahead := time.Since(a.engine.Clock.Now()); ahead.Abs() > notableSkew {
		a.log.Warn("this machine's clock differs from the database's: time limits follow the database, and signatures this machine",
			"ahead", ahead.Round(time.Second))
	}
	a.run(func(ctx context.Context) {
		loop.Every(ctx, a.log, "read the database's clock", store.ClockSyncInterval, func(ctx context.Context) (bool, error) {
			return false, a.engine.SyncClock(ctx)
		})
	})
	return nil
}
