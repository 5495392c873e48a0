package cli

import (
	"os"
	"path"
	"path/filepath"
	"runtime"
	"strings"
)

// expandOnWindows does what other systems' shells do before a program starts.
func expandOnWindows(patterns []string) (paths []string) {
	if runtime.GOOS != "windows" {
		return patterns
	}
	for _, pattern := range patterns {
		paths = append(paths, expand(pattern)...)
	}
	return paths
}

// expand follows Windows: * and ? count in the last name only, case does not count, and brackets are plain characters.
// A pattern that matches nothing stays, so that the error names it.
func expand(pattern string) (paths []string) {
	dir, name := filepath.Split(pattern)
	if !strings.ContainsAny(name, "*?") {
		return []string{pattern}
	}
	name = strings.ReplaceAll(strings.ToLower(name), "[", `\[`)
	entries, _ := os.ReadDir(dir + ".") // a folder that cannot be read matches nothing
	for _, entry := range entries {
		if matches, _ := path.Match(name, strings.ToLower(entry.Name())); matches {
			paths = append(paths, dir+entry.Name())
		}
	}
	if paths == nil {
		return []string{pattern}
	}
	return paths
}
