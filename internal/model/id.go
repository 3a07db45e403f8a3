package model

import (
	"bytes"
	"encoding/binary"
	"time"

	"github.com/google/uuid"
)

// NewID makes a UUIDv7. Ids sort by time, so one index serves paging, time ranges and retention.
func NewID() uuid.UUID { return uuid.Must(uuid.NewV7()) }

// IDTick is the least time by which two ids must be apart to be sure of their order.
const IDTick = 250 * time.Nanosecond

// NewIDAt makes a UUIDv7 that holds t: its milliseconds, and then their fraction in the 12 bits after the version.
func NewIDAt(t time.Time) uuid.UUID {
	id := uuid.New()
	fraction := uint64(t.Nanosecond()%1e6) / uint64(IDTick)
	binary.BigEndian.PutUint64(id[:8], uint64(t.UnixMilli())<<16|7<<12|fraction)
	return id
}

// CompareIDs is the order of Postgres, and so of time.
func CompareIDs(a, b uuid.UUID) int { return bytes.Compare(a[:], b[:]) }

// FirstIDAt is the least id that can be made at t.
func FirstIDAt(t time.Time) uuid.UUID {
	var id uuid.UUID
	binary.BigEndian.PutUint64(id[:8], uint64(min(max(t.UnixMilli(), 0), 1<<48-1))<<16)
	return id
}

// idSlack is how far the time in an id may lie from its row's own, which is taken a moment later.
const idSlack = time.Minute

// IDsFrom is below the id of every row made at or after t.
func IDsFrom(t time.Time) uuid.UUID { return FirstIDAt(t.Add(-idSlack)) }

// IDsUntil is above the id of every row made before t.
func IDsUntil(t time.Time) uuid.UUID { return FirstIDAt(t.Add(idSlack)) }

// ParseID reads the id of a thing that is looked up. Text that is no UUID cannot name one.
func ParseID(field, noun, text string) (uuid.UUID, error) {
	id, err := uuid.Parse(text)
	if err != nil {
		return id, NotFound(field, noun)
	}
	return id, nil
}
