package delivery

import (
	"testing"
	"time"

	"github.com/riverqueue/river"
	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/store"
)

func TestRiverIsNeverDueToReindex(t *testing.T) {
	config := &river.Config{Workers: river.NewWorkers(), Queues: map[string]river.QueueConfig{}}
	(&Worker{Store: &store.Store{}}).addChores(config)
	require.NotNil(t, config.ReindexerSchedule, "River's default is every midnight")
	require.Greater(t, config.ReindexerSchedule.Next(time.Now()).Year(), 3000)
}
