package paging

import (
	"errors"
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/model"
)

func checkCursor[K key](t *testing.T, cursor string) {
	before, err := decodeCursor[K](cursor)
	if err != nil {
		refusal, _ := errors.AsType[*model.Error](err)
		require.Equal(t, "cursor", refusal.Field)
		return
	}
	again, err := decodeCursor[K](encodeCursor(before))
	require.NoError(t, err)
	require.Equal(t, before, again)
}

func FuzzCursor(f *testing.F) {
	for _, seed := range []string{"", "\x00", "====", encodeCursor(int64(-1)), encodeCursor(uuid.Max), encodeCursor(uuid.Nil) + "A"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, cursor string) {
		checkCursor[int64](t, cursor)
		checkCursor[uuid.UUID](t, cursor)
	})
}
