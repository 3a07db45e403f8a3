// Package paging reads lists a page at a time, by keyset.
package paging

import (
	"cmp"
	"encoding/base64"
	"encoding/binary"
	"math"

	"github.com/google/uuid"

	"github.com/hookhold/hookhold/internal/model"
)

// A cursor is the key of a page's last row. Keys never change and lists run down them,
// so rows that come or go between pages cannot make another be skipped or repeated.
type key interface{ uuid.UUID | int64 }

// Read reads one page. It asks read for one row too many, to learn whether there is another page.
func Read[K key, T any](request model.PageRequest, keyOf func(T) K, read func(before K, limit int) ([]T, error)) (model.Page[T], error) {
	limit := cmp.Or(request.Limit, model.DefaultLimit)
	if limit < 1 || limit > model.MaxLimit {
		return model.Page[T]{}, model.Invalid("limit", "must be from 1 to %d", model.MaxLimit)
	}
	before, err := decodeCursor[K](request.Cursor)
	if err != nil {
		return model.Page[T]{}, err
	}
	items, err := read(before, limit+1)
	if err != nil {
		return model.Page[T]{}, err
	}
	if len(items) <= limit {
		return model.Page[T]{Items: append([]T{}, items...)}, nil
	}
	next := encodeCursor(keyOf(items[limit-1]))
	return model.Page[T]{Items: items[:limit], NextCursor: &next}, nil
}

func encodeCursor[K key](last K) string {
	raw, _ := binary.Append(nil, binary.BigEndian, last) // Fails only for a type of no fixed size.
	return base64.RawURLEncoding.EncodeToString(raw)
}

func decodeCursor[K key](cursor string) (K, error) {
	var before K
	if cursor == "" {
		switch highest := any(&before).(type) {
		case *uuid.UUID:
			*highest = uuid.Max
		case *int64:
			*highest = math.MaxInt64
		}
		return before, nil
	}
	raw, err := base64.RawURLEncoding.DecodeString(cursor)
	if err == nil && len(raw) == binary.Size(before) {
		if _, err := binary.Decode(raw, binary.BigEndian, &before); err == nil {
			return before, nil
		}
	}
	return before, model.Invalid("cursor", "is not one that this list gave: pass nextCursor unchanged, or leave it out")
}
