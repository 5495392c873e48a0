package workspace

import (
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/sys/unix"
)

// isLocked reports whether any part of a file is locked. It opens and closes the file, as a file chooser does.
func isLocked(t *testing.T, path string) bool {
	t.Helper()
	file := must(os.Open(path))
	probe := unix.Flock_t{Type: unix.F_WRLCK}
	check(t, unix.FcntlFlock(file.Fd(), unix.F_OFD_GETLK, &probe))
	check(t, file.Close())
	return probe.Type != unix.F_UNLCK
}

func TestAWorkspaceStaysLockedWhenAChooserReadsItsFiles(t *testing.T) {
	path := filepath.Join(t.TempDir(), "fire.db")
	for _, age := range []string{"new", "existing"} {
		w := must(Open(t.Context(), path, Options{Create: true}))
		for _, file := range []string{path, path + "-shm"} {
			if !isLocked(t, file) {
				t.Errorf("%s of the %s workspace is not locked", file, age)
			}
			if !isLocked(t, file) {
				t.Errorf("%s of the %s workspace lost its lock by being read", file, age)
			}
		}
		check(t, w.Close())
		if _, err := os.Stat(path + "-wal"); err == nil {
			t.Errorf("the %s workspace leaves its log behind", age)
		}
		if isLocked(t, path) {
			t.Errorf("the %s workspace is still locked after closing", age)
		}
	}
}
