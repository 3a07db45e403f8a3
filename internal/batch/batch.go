// Package batch coalesces concurrent calls, as in a group commit: those that arrive while one batch is running form
// the next, and share its round trip to the database. A lone call runs at once, so batches grow only with load.
package batch

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"
)

const maxLinger = 25 * time.Millisecond

// Group runs calls in batches, one batch at a time. Set the exported fields before the first Do.
type Group[In, Out any] struct {
	// Run serves a batch. It returns one output for each input, or an error for them all.
	Run func(ctx context.Context, inputs []In) ([]Out, error)
	// Timeout bounds one Run. A batch serves many callers, so no one caller's context may cancel it.
	Timeout time.Duration
	// MaxWeight bounds the total weight of a batch. A call that weighs more runs alone.
	MaxWeight int
	// Weigh gives a call's weight. If it is nil, each call weighs 1.
	Weigh func(In) int
	// Linger delays the next batch, so that more calls can join it. It returns the delay as a multiple of the time that
	// the last batch took, which makes it long on a busy machine and short on an idle one; maxLinger caps it.
	// If it is nil there is no delay. Nor is there after a batch of one, which shows no load, or after a full one.
	Linger func(served []In) int

	mu      sync.Mutex
	waiting []*call[In, Out]
	running bool
}

type call[In, Out any] struct {
	input In
	done  func(Out, error)
}

// Do waits for the batch that serves input. If ctx ends first, input may or may not be served.
func (g *Group[In, Out]) Do(ctx context.Context, input In) (Out, error) {
	var served struct {
		output Out
		err    error
	}
	done := make(chan struct{})
	c := g.add(input, func(output Out, err error) {
		served.output, served.err = output, err
		close(done)
	})
	select {
	case <-done:
		return served.output, served.err
	case <-ctx.Done():
		g.mu.Lock()
		g.waiting = slices.DeleteFunc(g.waiting, func(other *call[In, Out]) bool { return other == c })
		g.mu.Unlock()
		var none Out
		return none, ctx.Err()
	}
}

// Submit is Do for a caller that would rather not keep a goroutine waiting. The next batch waits for done, so it must be quick.
func (g *Group[In, Out]) Submit(input In, done func(Out, error)) { g.add(input, done) }

func (g *Group[In, Out]) add(input In, done func(Out, error)) *call[In, Out] {
	c := &call[In, Out]{input: input, done: done}
	g.mu.Lock()
	defer g.mu.Unlock()
	g.waiting = append(g.waiting, c)
	if !g.running {
		g.running = true
		go g.drain()
	}
	return c
}

func (g *Group[In, Out]) drain() {
	for calls, full := g.take(); len(calls) > 0; calls, full = g.take() {
		began := time.Now()
		inputs := make([]In, len(calls))
		for i, c := range calls {
			inputs[i] = c.input
		}
		outputs, err := g.run(inputs)
		if err != nil {
			outputs = make([]Out, len(calls))
		}
		for i, c := range calls {
			c.done(outputs[i], err)
		}
		if g.Linger != nil && len(calls) > 1 && !full {
			time.Sleep(min(time.Duration(g.Linger(inputs))*time.Since(began), maxLinger))
		}
	}
}

// run turns a panic into the batch's error, as an HTTP server would for one request.
func (g *Group[In, Out]) run(inputs []In) (outputs []Out, err error) {
	ctx, cancel := context.WithTimeout(context.Background(), g.Timeout)
	defer cancel()
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic in a group of %d calls: %v", len(inputs), cause)
		}
	}()
	return g.Run(ctx, inputs)
}

func (g *Group[In, Out]) take() (calls []*call[In, Out], full bool) {
	g.mu.Lock()
	defer g.mu.Unlock()
	count, weight := 0, 0
	for _, c := range g.waiting {
		if g.Weigh == nil {
			weight++
		} else {
			weight += g.Weigh(c.input)
		}
		if count > 0 && weight > g.MaxWeight {
			break
		}
		count++
	}
	calls = slices.Clone(g.waiting[:count])
	g.waiting = slices.Delete(g.waiting, 0, count)
	g.running = count > 0
	return calls, len(g.waiting) > 0
}
