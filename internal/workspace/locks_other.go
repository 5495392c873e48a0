//go:build !linux

package workspace

import "os"

// pinLogIndex returns nil, as only Linux has a file chooser that drops this process's locks.
func pinLogIndex(string) *os.File { return nil }

func unpinLogIndex(*os.File) {}
