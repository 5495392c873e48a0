package workspace

import (
	"io"
	"os"
	"path/filepath"

	"golang.org/x/sys/unix"
	"modernc.org/sqlite"
)

// An ordinary lock is lost when the process closes any descriptor of the file, and GTK's file chooser reads the start of
// every file that it lists. The next command would then take itself for the only user, and delete the log under the window.
// The lock of an open file description lasts as long as that one descriptor.
func init() {
	_, _ = sqlite.OFDLocking(true) // where the system has none, the ordinary ones serve
}

// inUseByte is the byte of the log's index on which each user holds a read lock. Whoever finds none empties the index.
const inUseByte = 128

// pinLogIndex holds a lasting lock on the index of a workspace's log, for which SQLite takes only ordinary ones.
// It returns nil if there is no index.
func pinLogIndex(path string) *os.File {
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		return nil
	}
	index, err := os.Open(target + "-shm")
	if err != nil {
		return nil
	}
	lockInUseByte(index, unix.F_RDLCK)
	return index
}

// unpinLogIndex gives the lock up without closing the file, which would drop SQLite's own.
func unpinLogIndex(index *os.File) { lockInUseByte(index, unix.F_UNLCK) }

func lockInUseByte(index *os.File, kind int16) {
	lock := unix.Flock_t{Type: kind, Whence: io.SeekStart, Start: inUseByte, Len: 1}
	_ = unix.FcntlFlock(index.Fd(), unix.F_OFD_SETLK, &lock) // where the system has no such lock, SQLite's own serves
}
