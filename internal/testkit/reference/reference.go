// Package reference gives tests the independent material they compare against:
// the folder of standards named by MCADMIN_REFERENCE, and system tools.
package reference

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Path returns a path inside the reference folder, or skips the test when there is none.
func Path(t testing.TB, parts ...string) string {
	t.Helper()
	root := os.Getenv("MCADMIN_REFERENCE")
	if root == "" {
		t.Skip("MCADMIN_REFERENCE is unset: this test needs the folder of schemas and samples")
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

// Tool returns the path of a system program. A missing one skips the test, except in CI.
func Tool(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		if os.Getenv("CI") != "" {
			t.Fatal(err)
		}
		t.Skipf("%s is not installed: `make test` installs it", name)
	}
	return path
}
