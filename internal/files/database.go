package files

import (
	"io"
	"os"
	"strings"
)

const databaseHeader = "SQLite format 3\x00"

// isDatabase reports whether a file is an SQLite database, as workspaces and backups are, or the journal of one.
func isDatabase(path string) bool {
	if !isRegular(path) {
		return false
	}
	// One in use is known by its journal, without opening it: closing any descriptor would drop this process's locks on it.
	if isRegular(path + "-wal") {
		return true
	}
	for _, journal := range []string{"-wal", "-shm"} {
		if database, found := strings.CutSuffix(path, journal); found && isRegular(database) {
			return true
		}
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }() // only read from
	header := make([]byte, len(databaseHeader))
	_, err = io.ReadFull(file, header)
	return err == nil && string(header) == databaseHeader
}

func isRegular(path string) bool {
	info, err := os.Lstat(path)
	return err == nil && info.Mode().IsRegular()
}
