package app

import (
	"runtime"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func TestGrowthPercent(t *testing.T) {
	for mib, want := range map[uint64]int{0: 500, 2: 500, 10: 200, 20: 100, 30: 66, 1000: 50} {
		require.Equal(t, want, growthPercent(mib<<20), "%d MiB", mib)
	}
}

func TestTheCollectorsTargetFollowsTheHeap(t *testing.T) {
	await := func(settled func(percent uint64) bool) {
		require.Eventually(t, func() bool {
			runtime.GC()
			percent := []metrics.Sample{{Name: "/gc/gogc:percent"}}
			metrics.Read(percent)
			return settled(percent[0].Value.Uint64())
		}, time.Minute, time.Millisecond)
	}
	paceCollector()
	large := make([]byte, 4*headroom)
	await(func(percent uint64) bool { return percent == leastPercent })
	runtime.KeepAlive(large)
	await(func(percent uint64) bool { return percent > 100 })
}
