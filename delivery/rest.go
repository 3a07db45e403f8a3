package delivery

import "slices"

// How many times as long as a trip took the next one waits, so that its group can grow.
const (
	// usualRest keeps each of the lanes' trips to a sixth of the time. Nobody is waiting for their answers, as publishers are.
	usualRest = 5
	// orderedRest is short, because an ordering key's next send does wait: for a result, and then for a fetch.
	orderedRest = 1
)

// Past largeGroup results, the trip is a small part of their cost, and a rest would only leave lanes with full windows idle.
const largeGroup = 128

func rest[In any]([]In) int { return usualRest }

func restAfterFetches(requests []fetchRequest) int {
	if slices.ContainsFunc(requests, func(r fetchRequest) bool { return r.ordered }) {
		return orderedRest
	}
	return usualRest
}

func restAfterResults(results []*result) int {
	switch {
	case len(results) >= largeGroup:
		return 0
	case !slices.ContainsFunc(results, func(r *result) bool { return r.lease != results[0].lease }):
		// A lane that has the worker to itself may be waiting for just this.
		return 0
	case slices.ContainsFunc(results, func(r *result) bool { return r.target.Ordered }):
		return orderedRest
	}
	return usualRest
}
