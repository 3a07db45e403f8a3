package cli

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/hookhold/hookhold/client"
	"github.com/hookhold/hookhold/internal/lenient"
	"github.com/hookhold/hookhold/internal/model"
)

type fileOptions struct {
	path, keyPrefix string
	fromLine        int
}

// eventLine is an event with its place in the file.
type eventLine struct {
	client.NewEvent
	number, size int
}

// readEvents reads from the start of the file. An error belongs to the line that comes with it.
func readEvents(file io.ReaderAt, options fileOptions) iter.Seq2[eventLine, error] {
	return func(yield func(eventLine, error) bool) {
		keys := keyMaker{prefix: options.keyPrefix, seen: map[[16]byte]int{}}
		for l := range readLines(io.NewSectionReader(file, 0, 1<<62)) {
			// A skipped line is counted too, so that each key is the same wherever a run starts.
			key := keys.next(l.text)
			if l.number < options.fromLine && !l.last {
				continue
			}
			event, err := parseEvent(l, key)
			if !yield(eventLine{event, l.number, len(l.text)}, err) {
				return
			}
		}
	}
}

// keyMaker names a line by its content, not its place, so that to mend, add or remove other lines changes nothing.
type keyMaker struct {
	prefix string
	// seen tells equal lines apart, since each is an event of its own.
	seen map[[16]byte]int
}

func (k keyMaker) next(text []byte) string {
	if k.prefix == "" {
		return ""
	}
	sum := sha256.Sum256(text)
	digest := [16]byte(sum[:])
	k.seen[digest]++
	return fmt.Sprintf("%s:%x:%d", k.prefix, digest, k.seen[digest])
}

// parseEvent reads and checks a line with the server's own code, so that the two agree.
func parseEvent(l line, spareKey string) (client.NewEvent, error) {
	var e model.NewEvent
	err := l.err
	if err == nil && (l.text[0] != '{' || len(l.text) == 1) {
		err = errors.New("is not an event: put one JSON object on each line ('jq -c' does, and 'jq -c .[]' for an array)")
	}
	if err == nil {
		err = lenient.Decode(l.text, &e)
	}
	if e.IdempotencyKey == "" {
		e.IdempotencyKey = spareKey
	}
	if err == nil {
		err = e.Check()
	}
	if err != nil {
		// The decoder saw this line alone.
		return client.NewEvent{}, fail(exitInvalid, "%s", strings.Replace(inOurWords(err.Error()), "line 1, column", "column", 1))
	}
	return client.NewEvent{
		OrganizationID: e.OrganizationID, ProductID: e.ProductID, EventType: e.EventType, Payload: e.Payload, EventDate: e.EventDate,
		IdempotencyKey: e.IdempotencyKey, OrderingKey: e.OrderingKey, RecordID: e.RecordID,
		ObjectType: e.ObjectType, SubType: e.SubType, Source: e.Source,
	}, nil
}
