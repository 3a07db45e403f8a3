package delivery

import (
	"sync"

	"github.com/hookhold/hookhold/internal/loop"
)

// inbox carries news of a lane's sends back to it. Putting never waits, since one goroutine brings the results of all lanes.
type inbox struct {
	filled loop.Signal

	mu sync.Mutex
	// successes are told at once, and again among the results when they have been recorded.
	successes int
	results   []*result
}

func (in *inbox) putSuccess() {
	in.mu.Lock()
	in.successes++
	in.mu.Unlock()
	in.filled.Send()
}

func (in *inbox) put(r *result) {
	in.mu.Lock()
	in.results = append(in.results, r)
	in.mu.Unlock()
	in.filled.Send()
}

func (in *inbox) take() (successes int, results []*result) {
	in.mu.Lock()
	defer in.mu.Unlock()
	successes, results = in.successes, in.results
	in.successes, in.results = 0, nil
	return successes, results
}
