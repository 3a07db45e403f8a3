package app

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Go lets the heap double between collections. At rest it is a few MiB, so under load the collector would run
// hundreds of times a second; with thousands of sends in flight, doubling would be most of our memory.
// So it grows by headroom, or by leastPercent once that is more.
const (
	headroom     = 20 << 20
	leastPercent = 50
	// Go multiplies its smallest heap, of 4 MiB, by the percentage too.
	mostPercent = 500
)

// paceCollector sets the collector's target, and again after each collection.
func paceCollector() {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/stack:bytes"}, {Name: "/gc/scan/globals:bytes"}}
	metrics.Read(samples)
	var inUse uint64
	for _, sample := range samples {
		inUse += sample.Value.Uint64()
	}
	debug.SetGCPercent(growthPercent(inUse))
	runtime.AddCleanup(new([32]byte), func(struct{}) { paceCollector() }, struct{}{})
}

func growthPercent(inUse uint64) int {
	return int(min(max(100*headroom/max(inUse, 1), leastPercent), mostPercent))
}
