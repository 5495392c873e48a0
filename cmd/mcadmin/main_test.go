//go:build linux

package main

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/xdrive"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

func TestMain(m *testing.M) { xdrive.Main(m) }

// command is a run of the real binary with no display.
func command(t *testing.T, args ...string) *exec.Cmd {
	cmd := exec.Command(xdrive.Build(t), args...)
	cmd.Env = []string{"LANG=C.UTF-8", "HOME=/nonexistent", "DBUS_SESSION_BUS_ADDRESS=disabled:"}
	return cmd
}

func TestTheVersionIsThePackagesAndComesWithoutNoise(t *testing.T) {
	out := fx.Must(command(t, "--version").CombinedOutput())
	if string(out) != "mcadmin version "+version+"\n" || !bytes.Contains(fx.Must(os.ReadFile("../../FyneApp.toml")), []byte(`Version = "`+version+`"`)) {
		t.Errorf("%q", out)
	}
}

func TestWithoutADisplayTheDemoRunsOnTheCommandLine(t *testing.T) {
	if out := string(fx.Must(command(t, "demo").CombinedOutput())); !strings.Contains(out, "no display") || !fx.Says(out, "1 pushed") {
		t.Error(out)
	}
}

func TestAReadOnlyFolderIsNamedAndLeftAlone(t *testing.T) {
	dir := fx.Must(os.MkdirTemp("", "mcadmin-read-only-"))
	t.Cleanup(func() { fx.Check(t, errors.Join(os.Chmod(dir, 0o700), os.RemoveAll(dir))) })
	path := filepath.Join(dir, "old.db")
	fx.Check(t, command(t, "-w", path, "config", "author", "Control").Run())
	fx.Check(t, errors.Join(os.Chmod(path, 0o444), os.Chmod(dir, 0o555)))
	before := fx.Must(os.ReadFile(path))
	for _, path := range []string{path, filepath.Join(dir, "new.db"), filepath.Join(dir, "sub", "new.db")} {
		cmd := command(t, "-w", path, "new", "service", "example.org")
		if os.Geteuid() == 0 { // nothing is read-only to root
			cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: 65534, Gid: 65534}}
		}
		cmd.Dir = dir
		if out, err := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != 2 || !strings.Contains(string(out), path+": "+workspace.ErrNotWritable.Error()) {
			t.Errorf("%v: %s", err, out)
		}
	}
	if len(fx.Must(os.ReadDir(dir))) != 1 || !bytes.Equal(before, fx.Must(os.ReadFile(path))) {
		t.Error("the folder has changed")
	}
}

func TestKillingLosesNoConfirmedEdit(t *testing.T) {
	const kills, users = 200, 8
	random, server, files := rand.New(rand.NewPCG(7, 7)), fx.Serve(t, practice.Options{}), t.TempDir()
	path := filepath.Join(t.TempDir(), "killed.db")
	run := func(args ...string) *exec.Cmd { return command(t, append([]string{"-w", path}, args...)...) }
	user := func(n int) model.Ref { return fx.User(fmt.Sprint("Engine ", n)) }
	names := slices.Repeat([]string{"0"}, users) // what each profile is known to be called
	importing := func(name string) *exec.Cmd {
		for n := range users {
			fx.Check(t, os.WriteFile(filepath.Join(files, fmt.Sprint(n, ".xml")), fx.New(user(n), "ProfileName="+name).Bytes(), 0o600))
		}
		return run("import", files)
	}
	fx.Check(t, run("config", "cms", server.Root).Run())
	// Kills are spread over the time that a command takes here, which is learnt on the way.
	spans, killed := [3]time.Duration{100 * time.Millisecond, 100 * time.Millisecond, 100 * time.Millisecond}, [3]int{}
	fx.Check(t, importing("0").Run())
	for turn := 1; killed[0]+killed[1]+killed[2] < kills; turn++ {
		name, n, job, after := strconv.Itoa(turn), random.IntN(users), turn%3, slices.Clone(names)
		cmd := run("push")
		switch job {
		case 0:
			cmd, after = importing(name), slices.Repeat([]string{name}, users)
		case 1:
			cmd, after[n] = run("set", user(n).String(), "ProfileName="+name), name
		}
		var out bytes.Buffer
		cmd.Stdout, cmd.Stderr = &out, &out
		fx.Check(t, cmd.Start())
		timer := time.AfterFunc(time.Duration(float64(spans[job])*(0.4+0.6*random.Float64())), func() { _ = cmd.Process.Kill() })
		err := cmd.Wait()
		timer.Stop()
		if err == nil {
			spans[job] = spans[job] * 85 / 100
		} else if killed[job]++; cmd.ProcessState.Exited() {
			t.Fatalf("turn %d: %v: %v\n%s", turn, cmd.Args, err, &out)
		} else {
			spans[job] = spans[job] * 102 / 100
		}
		w := fx.Must(workspace.Open(t.Context(), path, workspace.Options{}))
		now := make([]string, users)
		for n := range now {
			now[n] = fx.Value(fx.Must(w.Document(t.Context(), user(n))), "ProfileName")
		}
		fx.Check(t, w.Close())
		if !slices.Equal(now, after) && (err == nil || !slices.Equal(now, names)) {
			t.Fatalf("turn %d: %v ended with %v and left %v; before it: %v", turn, cmd.Args, err, now, names)
		}
		names = now
	}
	if out, err := run("push").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	for n, name := range names {
		if held := fx.Value(server.Holds(user(n)), "ProfileName"); held != name {
			t.Errorf("the server calls profile %d %q, want %q", n, held, name)
		}
	}
	t.Logf("killed while importing, editing and pushing: %v", killed)
}
