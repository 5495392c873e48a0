// Package reference gives tests the independent material they compare against:
// the folder of standards named by MCADMIN_REFERENCE, and system tools.
package reference

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"
)

// missing skips a test for lack of something, except in CI, where nothing may go untested.
func missing(t testing.TB, format string, args ...any) {
	t.Helper()
	reason := fmt.Sprintf(format, args...)
	if inCI, _ := strconv.ParseBool(os.Getenv("CI")); inCI {
		t.Fatal(reason)
	}
	t.Skip(reason)
}

// Path returns a path inside the reference folder. Without one the test is skipped, or in CI fails.
func Path(t testing.TB, parts ...string) string {
	t.Helper()
	root := os.Getenv("MCADMIN_REFERENCE")
	if root == "" {
		missing(t, "MCADMIN_REFERENCE is unset: this test needs the folder of schemas and samples")
	}
	if _, err := os.Stat(filepath.Join(root, "schemas")); err != nil {
		missing(t, "MCADMIN_REFERENCE does not name the folder of schemas and samples: %v", err)
	}
	return filepath.Join(append([]string{root}, parts...)...)
}

// Read returns the content of a file in the reference folder.
func Read(t testing.TB, parts ...string) []byte {
	t.Helper()
	data, err := os.ReadFile(Path(t, parts...))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// Tool returns the path of a system program. Without it the test is skipped, or in CI fails.
func Tool(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		path, err = exec.LookPath(filepath.Join("/usr/sbin", name)) // where servers are, off an ordinary user's PATH
	}
	if err != nil {
		missing(t, "%s is not installed: `make test` installs it", name)
	}
	return path
}
