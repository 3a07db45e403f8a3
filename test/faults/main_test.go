package faults

import (
	"context"
	"flag"
	"fmt"
	"os"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/hookhold/hookhold/internal/testkit/fleet"
)

var (
	seed      = flag.Uint64("seed", 1, "seeds the order of the faults, and each choice within them")
	minFaults = flag.Int("faults", 0, "how many faults to cause at the least; every kind comes once in any case")
	minEvents = flag.Int("events", 0, "how many events to publish at the least")
	rate      = flag.Int("rate", 20, "events a second")

	// binaries is the folder of the server and the worker. Unless it is given, they are built.
	binaries = os.Getenv("HOOKHOLD_TEST_BINARIES")
	build    = func() error { return nil }
)

func TestMain(m *testing.M) {
	_ = flag.Set("test.parallel", "8") // These tests spend their time waiting for leases and timeouts.
	if binaries != "" {
		os.Exit(m.Run())
	}
	build = sync.OnceValue(func() error { return fleet.Build(context.Background(), binaries) })
	var err error
	if binaries, err = os.MkdirTemp("", "hookhold-binaries-"); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	code := m.Run()
	_ = os.RemoveAll(binaries)
	os.Exit(code)
}

// newFleet fails the test if any process reports a panic or, when built with -race, a data race.
func newFleet(t *testing.T) *fleet.Fleet {
	t.Helper()
	if testing.Short() {
		t.Skip("the fault suite builds the programs, and waits out real leases and timeouts")
	}
	t.Parallel()
	require.NoError(t, build())
	f, err := fleet.New(t.Context(), binaries)
	require.NoError(t, err)
	t.Cleanup(func() {
		require.NoError(t, f.Close())
		for _, p := range f.Processes() {
			require.NotRegexp(t, "DATA RACE|panic|a request failed", p.Log())
			if log := p.Log(); t.Failed() {
				t.Logf("process %d's log ends:\n%s", p.PID, log[max(len(log)-3000, 0):])
			}
		}
	})
	return f
}
