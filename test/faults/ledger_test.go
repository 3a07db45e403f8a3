package faults

import (
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/google/uuid"
)

// ledger is what was seen from outside: each 202 that a publisher got, and each notification that a receiver accepted.
// Its large maps hold no pointers, so that a million events cost the garbage collector nothing.
type ledger struct {
	began    time.Time
	mu       sync.Mutex
	accepted map[int]acceptance
	// owed counts the receiversOf every accepted event.
	owed int
	// received holds the id under which each event came to each receiver.
	received map[string]map[int]uuid.UUID
	// repeats counts, for each receiver, the notifications accepted a second time since the last fault was settled.
	repeats  map[string]int
	refusals map[delivery]int
	// lastOfKey is how far the ordered receiver has got with each ordering key.
	lastOfKey map[int]int
}

type receipt struct {
	EventID       uuid.UUID
	Notifications int
}

type acceptance struct {
	receipt
	// sent and acked count from when the ledger began.
	sent, acked time.Duration
}

// delivery is an event at a receiver, which is named for its path.
type delivery struct {
	receiver string
	n        int
}

func payload(n int) string {
	return fmt.Sprintf(`{"n": %d, "amount": 1.50, "pad": %q}`, n, strings.Repeat("x", n%700))
}

func storeName(i int) string { return fmt.Sprint("store", i) }

// storeOf is where an event happens.
func storeOf(n int) string { return storeName(n / publishers % stores) }

// maxOrderedKeys is how many keys the ordered receiver takes. At the default rate that is all. At a high one it is a part,
// or that one subscription would set the pace of the whole run.
const maxOrderedKeys = 10 * publishers

// receiversOf names those that must get an event.
func receiversOf(n int) []string {
	if n%orderingKeys() < maxOrderedKeys {
		return []string{storeOf(n), "ordered"}
	}
	return []string{storeOf(n)}
}

// waiting counts the notifications that the stores' receivers and the ordered one have yet to get.
func (l *ledger) waiting() int {
	l.mu.Lock()
	defer l.mu.Unlock()
	waiting := l.owed - len(l.received["ordered"])
	for i := range stores {
		waiting -= len(l.received[storeName(i)])
	}
	return waiting
}

// orderingKeys is a count that gives each key to one publisher. A key's events go one at a time, so a higher rate needs more keys.
func orderingKeys() int { return publishers * max(*rate/20, 1) }
