// Package heap decides how often garbage is collected. Go's own rule, to let the heap double, collects
// hundreds of times a second while small documents stream by, and wastes a gigabyte on a large sheet.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	leastRoom = 48 << 20  // for garbage, however little is in use
	ceiling   = 500 << 20 // under which the heap stays, while that leaves a quarter of what is in use for garbage
	// smallest is the least that Go reckons to be in use when it applies a percentage.
	smallest = 4 << 20
)

// Pace sets the collector's pace anew after each collection, unless the user has set it with GOGC or GOMEMLIMIT.
func Pace() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		adjust(struct{}{})
	}
}

func adjust(struct{}) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(percentFor(int64(live[0].Value.Uint64())))
	runtime.AddCleanup(new(*byte), adjust, struct{}{}) // the next collection finds this unused
}

// percentFor returns by how much the heap may grow when so many bytes are in use.
func percentFor(live int64) int {
	live = max(live, smallest)
	room := max(min(live, ceiling-live), live/4, leastRoom)
	return int(100 * room / live)
}
