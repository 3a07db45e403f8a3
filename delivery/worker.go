// Package delivery is the second stage of an event. It decides when each waiting notification is sent, and records
// the result. docs/architecture.md shows how the parts fit. It is not meant to be imported by other programs.
package delivery

import (
	"context"
	"crypto/rand"
	"fmt"
	"log/slog"
	"os"
	"sync"
	"time"

	"github.com/google/uuid"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivertype"
	"github.com/riverqueue/rivercontrib/otelriver"

	"github.com/hookhold/hookhold/health"
	"github.com/hookhold/hookhold/internal/batch"
	"github.com/hookhold/hookhold/internal/keyring"
	"github.com/hookhold/hookhold/internal/loop"
	"github.com/hookhold/hookhold/internal/send"
	"github.com/hookhold/hookhold/internal/store"
)

const (
	maxLanesPerTrip   = 256
	maxRowsPerFetch   = 1024
	maxResultsPerTrip = 512
)

// Worker runs the lanes that River hands to this process.
type Worker struct {
	Store *store.Store
	// Direct reaches Postgres without a pooler in between, which listening needs. It may be Store.
	Direct  *store.Store
	Keyring *keyring.Keyring
	Sender  *send.Sender
	Monitor health.Monitor
	Chores  []Chore
	Log     *slog.Logger

	// running ends when lanes are to finish the sends in flight and start no more.
	running  context.Context
	queues   map[string]*queue
	leases   leases
	activity activity

	claims   batch.Group[uuid.UUID, int64]
	loads    batch.Group[uuid.UUID, loadedLane]
	fetches  batch.Group[fetchRequest, []notification]
	polls    batch.Group[fetchRequest, []notification]
	records  batch.Group[*result, int64]
	releases batch.Group[*lease, struct{}]
}

// Run delivers until ctx ends. It then lets the sends in flight finish and records them, so that a restart repeats nothing.
func (w *Worker) Run(ctx context.Context) error {
	w.running = ctx
	w.queues = map[string]*queue{
		store.HealthyQueue: newQueue(healthySlots, healthyBytes),
		store.FailingQueue: newQueue(failingSlots, failingBytes),
	}
	w.claims = batch.Group[uuid.UUID, int64]{Run: w.claim, Timeout: store.Timeout, MaxWeight: maxLanesPerTrip, Linger: rest[uuid.UUID]}
	w.loads = batch.Group[uuid.UUID, loadedLane]{Run: w.load, Timeout: store.Timeout, MaxWeight: maxLanesPerTrip, Linger: rest[uuid.UUID]}
	for _, group := range []*batch.Group[fetchRequest, []notification]{&w.fetches, &w.polls} {
		*group = batch.Group[fetchRequest, []notification]{
			Run: w.fetch, Timeout: store.Timeout, MaxWeight: maxRowsPerFetch, Linger: restAfterFetches, Weigh: func(r fetchRequest) int { return r.limit },
		}
	}
	w.records = batch.Group[*result, int64]{Run: w.recordGroup, Timeout: store.Timeout, MaxWeight: maxResultsPerTrip, Linger: restAfterResults}
	w.releases = batch.Group[*lease, struct{}]{Run: w.release, Timeout: store.Timeout, MaxWeight: maxLanesPerTrip, Linger: rest[*lease]}

	client, err := river.NewClient(riverpgxv5.New(w.Direct.Pool), w.riverConfig())
	if err != nil {
		return fmt.Errorf("set up River: %w", err)
	}

	// Leases are renewed until the last lane is done, which is after ctx has ended.
	untilDone, done := context.WithCancel(context.WithoutCancel(ctx))
	var background sync.WaitGroup
	defer background.Wait()
	defer done()
	background.Go(func() { loop.Every(untilDone, w.Log, "renew leases", renewInterval, w.renewLeases) })
	background.Go(func() {
		loop.Every(untilDone, w.Log, "write activity", activityInterval, func(ctx context.Context) (bool, error) { return false, w.writeActivity(ctx, false) })
		_ = w.writeActivity(untilDone, true) // Only a chart is the poorer if it fails.
	})
	background.Go(func() {
		w.Direct.Listen(untilDone, w.Log, map[string]func(string){
			store.LaneWorkChannel:   func(id string) { w.leases.nudge(id, false) },
			store.LaneChangeChannel: func(id string) { w.leases.nudge(id, true) },
		})
	})
	background.Go(func() { loop.Every(ctx, w.Log, "wake due lanes", wakeInterval, w.wakeDueLanes) })
	background.Go(func() { loop.Every(ctx, w.Log, "rescue lanes", rescueInterval, w.rescueLanes) })

	if loop.Persist(ctx, w.Log, "start River", 0, func() error { return client.Start(ctx) }) == nil {
		<-client.Stopped()
	}
	return nil
}

func (w *Worker) riverConfig() *river.Config {
	workers := river.NewWorkers()
	river.AddWorker(workers, river.WorkFunc(func(ctx context.Context, job *river.Job[store.LaneJob]) error {
		return w.runLane(ctx, job.Args.SubscriptionID, w.queues[job.Queue])
	}))
	host, _ := os.Hostname() // The id is only for people, and the random part keeps it unique.
	config := &river.Config{
		ID:      fmt.Sprintf("%.60s/%d/%.8s", host, os.Getpid(), rand.Text()),
		Schema:  store.Schema,
		Workers: workers,
		// Behind a transaction pooler, River's LISTEN would land in another client's session.
		PollOnly: w.Direct.SharesSessions,
		Queues: map[string]river.QueueConfig{
			store.HealthyQueue: {MaxWorkers: healthySlots},
			store.FailingQueue: {MaxWorkers: failingSlots},
		},
		// River's default of 100 ms would be added to the latency of every event in a burst.
		FetchCooldown: 5 * time.Millisecond,
		// A lane ends its own turn, and its lease covers a crash.
		JobTimeout:      -1,
		SoftStopTimeout: w.Sender.Timeout + 2*store.Timeout,
		// A finished job says nothing that the attempt log does not.
		CompletedJobRetentionPeriod: time.Minute,
		DiscardedJobRetentionPeriod: time.Hour,
		Logger:                      slog.New(warningsOnly{w.Log.Handler()}),
		Middleware: []rivertype.Middleware{otelriver.NewMiddleware(&otelriver.MiddlewareConfig{
			TracerProvider: w.Sender.Telemetry.Traces, MeterProvider: w.Sender.Telemetry.Meters,
		})},
	}
	w.addChores(config)
	return config
}

// warningsOnly keeps River's routine reports out of the log.
type warningsOnly struct{ slog.Handler }

func (h warningsOnly) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= slog.LevelWarn && h.Handler.Enabled(ctx, level)
}
