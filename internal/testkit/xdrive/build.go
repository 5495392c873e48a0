package xdrive

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"
)

var (
	folder       string
	buildPlain   = sync.OnceValues(func() ([]byte, error) { return build("mcadmin") })
	buildWatched = sync.OnceValues(func() ([]byte, error) { return build("mcadmin-race", raceFlags()...) })
)

func build(name string, flags ...string) ([]byte, error) {
	args := slices.Concat([]string{"build", "-ldflags=-s -w"}, flags, []string{"-o", filepath.Join(folder, name), "mcadmin/cmd/mcadmin"})
	return exec.Command("go", args...).CombinedOutput()
}

// raceFlags returns the flags that give a program the race detector, or none if this test does not have it.
func raceFlags() []string {
	info, ok := debug.ReadBuildInfo()
	if !ok || !slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		return nil
	}
	return append([]string{"-race"}, strings.Fields(os.Getenv("MCADMIN_RACE_FLAGS"))...)
}

// Main is the TestMain of a package that calls [Build] or [Start].
func Main(m *testing.M) {
	var err error
	if folder, err = os.MkdirTemp("", "mcadmin-test-"); err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	_ = os.Chmod(folder, 0o755) // a test runs it as another user
	m.Run()
}

// Build compiles mcadmin, once, and returns its path.
func Build(t testing.TB) string {
	t.Helper()
	if installed := os.Getenv("MCADMIN_BINARY"); installed != "" {
		return installed
	}
	if out, err := buildPlain(); err != nil {
		t.Fatalf("go build: %v\n%s", err, out)
	}
	return filepath.Join(folder, "mcadmin")
}

// built returns the programs of a screen. The window has the race detector if the test has.
func built(t testing.TB) programs {
	t.Helper()
	binary := []string{Build(t)}
	if raceFlags() == nil || os.Getenv("MCADMIN_BINARY") != "" {
		return programs{commands: binary, window: binary}
	}
	if out, err := buildWatched(); err != nil {
		t.Fatalf("go build -race: %v\n%s", err, out)
	}
	return programs{commands: binary, window: []string{filepath.Join(folder, "mcadmin-race")}}
}
