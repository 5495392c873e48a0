package heap

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"testing"
	"time"
)

func TestTheRoomForGarbageShrinksAsTheHeapGrows(t *testing.T) {
	for megabytes, want := range map[int64]int{0: 1200, 12: 400, 100: 100, 250: 100, 300: 66, 400: 25, 4000: 25} {
		if got := percentFor(megabytes << 20); got != want {
			t.Errorf("with %d MiB in use the heap may grow by %d%%, want %d%%", megabytes, got, want)
		}
	}
}

func TestThePaceFollowsWhatIsInUse(t *testing.T) {
	t.Setenv("GOGC", "")
	t.Setenv("GOMEMLIMIT", "")
	defer debug.SetGCPercent(debug.SetGCPercent(100))
	Pace()
	held := make([]byte, 450<<20)
	pace := []metrics.Sample{{Name: "/gc/gogc:percent"}}
	for range 1000 {
		runtime.GC()
		metrics.Read(pace)
		if pace[0].Value.Uint64() == 25 {
			runtime.KeepAlive(held)
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
	t.Errorf("the pace stays at %d%%", pace[0].Value.Uint64())
}
