package upkeep

import (
	"context"
	"math/rand/v2"
	"time"

	"github.com/riverqueue/river"

	"github.com/hookhold/hookhold/internal/store"
)

// A bulk replay and a renewal of retry budgets are River jobs, which triggers insert. Each step commits its work
// with its place, so a job may be stopped, or run twice, at any time.
const (
	// jobTurn is how long a job runs before it goes to the back of its queue.
	jobTurn = time.Second
	// longestWait is how long a job sleeps when it can do nothing, or has failed.
	longestWait = time.Second
	jobPoll     = 250 * time.Millisecond
)

// AddJobs gives River the queues and workers for replays and renewals.
func (u *Upkeep) AddJobs(config *river.Config) {
	config.Queues["replays"] = river.QueueConfig{MaxWorkers: 8 * replaysPerOrganization, FetchPollInterval: jobPoll}
	config.Queues["renewals"] = river.QueueConfig{MaxWorkers: 2, FetchPollInterval: jobPoll}
	river.AddWorker(config.Workers, river.WorkFunc(u.replay))
	river.AddWorker(config.Workers, river.WorkFunc(u.renew))
}

type progress int

const (
	finished progress = iota
	advanced
	// waiting: there is more to do, but not yet.
	waiting
)

// takeTurn runs a job's steps until it has finished or its turn is over, and returns what River should make of that.
func (u *Upkeep) takeTurn(ctx context.Context, task string, step func(context.Context) (progress, error)) error {
	began := time.Now()
	for lastAdvanced := began; ; {
		done, err := step(ctx)
		switch {
		case err != nil:
			// River's own retries back off for too long, and come to an end.
			u.Log.WarnContext(ctx, "failed, and will try again", "task", task, "error", err)
			return snooze()
		case done == finished:
			return nil
		case done == advanced:
			lastAdvanced = time.Now()
		case time.Since(lastAdvanced) > jobTurn/2:
			return snooze()
		default:
			// Half as long as it has waited so far, so a quick endpoint is kept busy and a slow one costs few queries.
			time.Sleep(max(time.Since(lastAdvanced)/2, 5*time.Millisecond))
		}
		if done == advanced && time.Since(began) > jobTurn {
			return river.JobSnooze(0)
		}
	}
}

func snooze() error { return river.JobSnooze(longestWait - rand.N(longestWait/2)) }

func (u *Upkeep) inStep(ctx context.Context, step func(context.Context, *store.Tx) (progress, error)) (done progress, err error) {
	ctx, cancel := context.WithTimeout(ctx, stepTimeout)
	defer cancel()
	err = u.Store.InTx(ctx, func(tx *store.Tx) (err error) {
		done, err = step(ctx, tx)
		return err
	})
	return done, err
}
