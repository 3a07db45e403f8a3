package store_test

import (
	"testing"

	"github.com/google/uuid"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/store"
	"github.com/hookhold/hookhold/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func TestArraysArriveAsSent(t *testing.T) {
	s, err := store.Open(t.Context(), pgtest.Database(t), 1, store.Engine)
	require.NoError(t, err)
	defer s.Close()
	check := func(sql, want string, array any) {
		t.Helper()
		var got string
		require.NoError(t, s.Pool.QueryRow(t.Context(), "SELECT coalesce(("+sql+")::text, 'null')", array).Scan(&got))
		require.Equal(t, want, got)
	}
	check("$1::text[]", `{"","a,b",NUL,"NULL",é}`, []string{"", "a,b", "NUL", "NULL", "é"})
	check("$1::text[]", "null", []string(nil))
	check("$1::text[] = '{}'", "true", []string{})
	check("$1::bytea[]", `{"\\x00ff",NULL,"\\x"}`, [][]byte{{0, 255}, nil, {}})
	check("($1::uuid[])[2]", uuid.Max.String(), []uuid.UUID{uuid.Nil, uuid.Max})
	check("cardinality($1::uuid[])", "0", []uuid.UUID{})
}
