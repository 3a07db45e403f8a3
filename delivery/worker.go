// Package delivery is the second stage of an event. It decides when each waiting notification is sent, and records
// the result. docs/architecture.md shows how the parts fit. It is not meant to be imported by other programs.
//
// The scheduler and the types under it (lane, flow, window, pace, turn, pool) hold the rules. They take the time as an
// argument, and do no I/O. A session runs them under one lease, and does the reading, sending and recording.
package delivery

import (
	"context"
	"crypto/rand"
	"fmt"
	"log/slog"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivertype"
	"github.com/riverqueue/rivercontrib/otelriver"

	"github.com/hookhold/hookhold/health"
	"github.com/hookhold/hookhold/internal/keyring"
	"github.com/hookhold/hookhold/internal/loop"
	"github.com/hookhold/hookhold/internal/send"
	"github.com/hookhold/hookhold/internal/store"
)

// jobTimeout bounds a River job, unless its kind has a limit of its own. River runs one that is stuck for longer again.
const jobTimeout = 15 * time.Second

// Worker delivers for the lanes of this process's shards, and runs River's jobs.
type Worker struct {
	Store *store.Store
	// Direct reaches Postgres without a pooler in between, which listening needs. It may be Store.
	Direct *store.Store
	// Heartbeat is for the lease alone, so that nothing else that is slow or stuck can cost the worker its shards.
	Heartbeat *store.Store
	Keyring   *keyring.Keyring
	Sender    *send.Sender
	Monitor   health.Monitor
	// Lease is how long the others wait for this worker if it goes silent.
	Lease  time.Duration
	Chores []Chore
	// AddJobs adds further queues and kinds of job.
	AddJobs func(*river.Config)
	Log     *slog.Logger

	// running ends when the sends in flight are to be finished, and no more started.
	running context.Context
	// name is its River client's.
	name      string
	session   atomic.Pointer[session]
	rebalance loop.Signal
	activity  activity
}

// Run delivers until ctx ends. It then lets the sends in flight finish and records them, so that a restart repeats nothing.
func (w *Worker) Run(ctx context.Context) error {
	host, _ := os.Hostname() // The name is only for people, and the random part keeps it unique.
	w.running, w.name, w.rebalance = ctx, fmt.Sprintf("%.60s/%d/%.8s", host, os.Getpid(), rand.Text()), make(loop.Signal, 1)
	w.Chores = append(w.Chores, Chore{Name: "check floors", Every: checkInterval, Run: w.checkFloors})
	client, err := river.NewClient(riverpgxv5.New(w.Direct.Pool), w.riverConfig())
	if err != nil {
		return fmt.Errorf("set up River: %w", err)
	}

	writing, stopWriting := context.WithCancel(context.WithoutCancel(ctx))
	defer context.AfterFunc(ctx, func() { time.AfterFunc(w.Sender.Timeout+2*store.Timeout, stopWriting) })()
	var background sync.WaitGroup
	defer background.Wait()
	defer stopWriting()
	background.Go(func() {
		loop.Every(writing, w.Log, "write activity", activityInterval, func(ctx context.Context) (bool, error) { return false, w.writeActivity(ctx, false) })
		_ = w.writeActivity(writing, true) // Only a chart is the poorer if it fails.
	})
	background.Go(func() {
		w.Direct.Listen(writing, w.Log, map[string]func(string){
			store.WakeupsChannel: func(string) { w.Store.Woken.Send() },
			store.ShardsChannel:  func(string) { w.rebalance.Send() },
		})
	})
	// River starts before the first session, so that its first offer of shards is heard.
	if loop.Persist(ctx, w.Log, "start River", 0, func() error { return client.Start(ctx) }) != nil {
		return nil // It gives up only when ctx has ended, which is no fault.
	}
	for ctx.Err() == nil {
		var s *session
		if loop.Persist(ctx, w.Log, "take a lease", 0, func() (err error) {
			s, err = w.join(ctx, writing)
			return err
		}) == nil {
			w.session.Store(s)
			s.run(ctx)
		}
	}
	<-client.Stopped()
	return nil
}

func (w *Worker) riverConfig() *river.Config {
	config := &river.Config{
		ID:      w.name,
		Schema:  store.Schema,
		Workers: river.NewWorkers(),
		// Behind a transaction pooler, River's LISTEN would land in another client's session.
		PollOnly: w.Direct.SharesSessions,
		Queues:   map[string]river.QueueConfig{shardsQueue: {MaxWorkers: 1}},
		// A job that is to go on in its next turn would otherwise wait for River's default of 100 ms.
		FetchCooldown:        10 * time.Millisecond,
		JobTimeout:           jobTimeout,
		RescueStuckJobsAfter: jobTimeout,
		SoftStopTimeout:      2 * store.Timeout,
		// A finished job says nothing that the logs do not.
		CompletedJobRetentionPeriod: time.Minute,
		DiscardedJobRetentionPeriod: time.Hour,
		Logger:                      slog.New(warningsOnly{w.Log.Handler()}),
		Middleware: []rivertype.Middleware{otelriver.NewMiddleware(&otelriver.MiddlewareConfig{
			TracerProvider: w.Sender.Telemetry.Traces, MeterProvider: w.Sender.Telemetry.Meters,
		})},
	}
	river.AddWorker(config.Workers, river.WorkFunc(w.claimShards))
	w.addChores(config)
	w.AddJobs(config)
	return config
}

// warningsOnly keeps River's routine reports out of the log.
type warningsOnly struct{ slog.Handler }

func (h warningsOnly) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= slog.LevelWarn && h.Handler.Enabled(ctx, level)
}
