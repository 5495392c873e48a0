package ui

import (
	"log/slog"
	"os"
	"path/filepath"
	"runtime/debug"
)

func cacheDir() string {
	dir, err := os.UserCacheDir()
	if err != nil {
		dir = os.TempDir()
	}
	return filepath.Join(dir, "mcadmin")
}

func logPath() string { return filepath.Join(cacheDir(), "mcadmin.log") }

// openLog sends the log, and the report of a crash, to a file: a window has no terminal to read.
// Where the file cannot be written, they stay on standard error.
func openLog() {
	const most = 1 << 20
	path := logPath()
	if info, err := os.Stat(path); err == nil && info.Size() > most {
		_ = os.Rename(path, path+".old")
	}
	_ = os.MkdirAll(filepath.Dir(path), 0o700)
	file, err := os.OpenFile(path, os.O_CREATE|os.O_WRONLY|os.O_APPEND, 0o600)
	if err != nil {
		return
	}
	slog.SetDefault(slog.New(slog.NewTextHandler(file, nil)))
	_ = debug.SetCrashOutput(file, debug.CrashOptions{})
}
