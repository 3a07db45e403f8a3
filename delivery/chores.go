package delivery

import (
	"context"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"

	"github.com/hookhold/hookhold/internal/store"
)

const choreQueue = "chores"

// Chore is background work that one worker at a time should do. River's leader schedules it.
type Chore struct {
	Name  string
	Every time.Duration
	// Run must be safe to cut short, and to run beside itself.
	Run func(context.Context) error
}

type choreJob struct {
	Name string `json:"name"`
}

func (choreJob) Kind() string { return "chore" }

// riverClock makes River schedule by the database's time, since that is what its jobs are fetched by.
type riverClock struct{ *store.Clock }

// NowOrNil leaves the time to now() wherever River's SQL can.
func (riverClock) NowOrNil() *time.Time { return nil }

// NextRetry is for a job that River takes for stuck. The rescuer goes by its own machine's clock,
// and if that is ahead, its default would put the job off by as much.
func (c riverClock) NextRetry(*rivertype.JobRow) time.Time { return c.Now().Add(time.Second) }

// addChores sets all that River does by the clock.
func (w *Worker) addChores(config *river.Config) {
	// Despite its name, this is the only way to give River a clock.
	config.Test.Time, config.RetryPolicy = riverClock{w.Store.Clock}, riverClock{w.Store.Clock}
	// Behind an old snapshot, River's nightly REINDEX times out and leaves an invalid index. Jobs are few enough
	// for vacuum to keep their indexes small.
	config.ReindexerSchedule = river.NeverSchedule()

	config.Queues[choreQueue] = river.QueueConfig{MaxWorkers: max(len(w.Chores), 1), FetchPollInterval: 5 * time.Second}
	for _, chore := range w.Chores {
		config.PeriodicJobs = append(config.PeriodicJobs, river.NewPeriodicJob(river.PeriodicInterval(chore.Every),
			func() (river.JobArgs, *river.InsertOpts) {
				return choreJob{chore.Name}, &river.InsertOpts{Queue: choreQueue, MaxAttempts: 1}
			},
			&river.PeriodicJobOpts{RunOnStart: true}))
	}
	river.AddWorker(config.Workers, &choreWorker{Worker: w})
}

type choreWorker struct {
	river.WorkerDefaults[choreJob]
	*Worker
}

func (*choreWorker) Timeout(*river.Job[choreJob]) time.Duration { return time.Hour }

// Work never fails: a shutdown does not wait for a chore, and one that fails comes round again.
func (w *choreWorker) Work(ctx context.Context, job *river.Job[choreJob]) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(w.running, cancel)()
	for _, chore := range w.Chores {
		if chore.Name == job.Args.Name {
			if err := chore.Run(ctx); err != nil && w.running.Err() == nil {
				w.Log.Warn("failed, and will try again", "task", chore.Name, "error", err)
			}
		}
	}
	return nil
}
