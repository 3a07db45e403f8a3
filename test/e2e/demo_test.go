package e2e

import (
	"bufio"
	"context"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/app/demo"
	"github.com/hookhold/hookhold/internal/testkit/apptest"
)

func TestTheDemoTellsItsWholeStory(t *testing.T) {
	t.Parallel()
	h := apptest.Start(t, "-probe-interval=2s")
	ctx, cancel := context.WithTimeout(t.Context(), apptest.Patience)
	defer cancel()
	reader, writer := io.Pipe()
	go func() { writer.CloseWithError(demo.Run(ctx, writer, h.URL, apptest.AdminToken, 20*time.Millisecond)) }()

	story := []string{
		"ACTIVE (PROBE_SUCCEEDED)", "INV-1001 (NEW, retry 0): signature verified, answered 200",
		"INV-1002 (RETRY, retry 3): signature verified, answered 503", "SUSPENDED", "5 notifications are HELD",
		"ACTIVE (PROBE_SUCCEEDED)", "INV-1006 (NEW, retry 0): signature verified, answered 200", "all 6 invoices are delivered",
		`HTTP_STATUS 503  "down for maintenance"`, "keep running",
	}
	for lines := bufio.NewScanner(reader); lines.Scan(); {
		if len(story) > 0 && strings.Contains(lines.Text(), story[0]) {
			story = story[1:]
		}
		if len(story) == 0 {
			cancel()
		}
	}
	require.Empty(t, story)
}
