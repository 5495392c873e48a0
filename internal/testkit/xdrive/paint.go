package xdrive

import (
	"encoding/binary"
	"hash/crc32"
	"image"
	"os"
	"path/filepath"
	"testing"
	"time"
)

// Watched is a screen whose pixels can be read many times a second, to time what the window paints.
type Watched struct {
	*Screen
	pixels *os.File // in the format of xwd
}

// StartWatched is [Start] for a benchmark.
func StartWatched(t testing.TB) Watched {
	t.Helper()
	dir, err := os.MkdirTemp("/dev/shm", "mcadmin-screen-") // on a disk, every frame would be written out
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	w := Watched{Screen: start(t, "1280x720", built(t), "-fbdir", dir)}
	if w.pixels, err = os.Open(filepath.Join(dir, "Xvfb_screen0")); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = w.pixels.Close() })
	return w
}

// TimeOpening starts the window, and returns how long it took until a part of the screen had its last change.
func (w Watched) TimeOpening(part image.Rectangle, args ...string) time.Duration {
	w.t.Helper()
	took := w.timePainting(part, func() { w.launch(args...) })
	w.fillScreen()
	return took
}

// TimeKey is TimeOpening for pressing a key.
func (w Watched) TimeKey(part image.Rectangle, key string) time.Duration {
	w.t.Helper()
	return w.timePainting(part, func() { w.xdotool("key", "--delay", "0", key) })
}

// Rest waits until the program is idle, however long its work in the background takes.
func (w Watched) Rest() {
	for before := -1; ; time.Sleep(restTime) {
		ticks, _ := w.activity()
		if ticks-before <= restTicks && before >= 0 {
			return
		}
		before = ticks
	}
}

// The program is at rest when it takes no more than restTicks of the processor in restTime.
const restTime, restTicks = 500 * time.Millisecond, 3

func (w Watched) timePainting(part image.Rectangle, act func()) (painted time.Duration) {
	w.t.Helper()
	shown := w.checksum(part)
	began := time.Now()
	act()
	rested := make(chan struct{})
	go func() {
		w.Rest()
		close(rested)
	}()
	for {
		if now := w.checksum(part); now != shown {
			shown = now
			painted = time.Since(began)
		}
		select {
		case <-rested:
			if painted == 0 {
				w.t.Fatal("nothing was painted")
			}
			return painted
		case <-time.After(5 * time.Millisecond):
		}
	}
}

// checksum sums up every fourth line of a part of the screen, which no text can fall between.
func (w Watched) checksum(part image.Rectangle) (sum uint32) {
	const pixelSize, colourSize = 4, 12
	header := make([]byte, 80)
	w.read(header, 0)
	field := func(at int) int { return int(binary.BigEndian.Uint32(header[at:])) }
	first, lineSize := field(0)+colourSize*field(76), field(48)
	line := make([]byte, pixelSize*part.Dx())
	for y := part.Min.Y; y < part.Max.Y; y += 4 {
		w.read(line, first+y*lineSize+part.Min.X*pixelSize)
		sum = crc32.Update(sum, crc32.IEEETable, line)
	}
	return sum
}

func (w Watched) read(into []byte, at int) {
	if _, err := w.pixels.ReadAt(into, int64(at)); err != nil {
		w.t.Fatal(err)
	}
}
