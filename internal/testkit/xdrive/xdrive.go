// Package xdrive lets tests run the real binary in a real window: Xvfb shows it,
// xdotool works the mouse and keyboard, and ImageMagick takes the pictures.
//
// Nothing here waits for a length of time: input is followed by Settle, which
// waits for the program to go idle, or by Until, which waits for an outcome.
package xdrive

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"mcadmin/internal/testkit/reference"
)

// patience bounds each wait, generously enough for a loaded machine.
const patience = 90 * time.Second

// A blinking cursor would keep the program from ever being idle, and a sliding box from being ready when it is.
const (
	stillFyne = `{"no_animations": true}`
	stillGTK  = "[Settings]\ngtk-enable-animations=false\n"
)

// Screen is a virtual display for a window of 1280x720, with a home folder of its own.
type Screen struct {
	t        testing.TB
	programs programs
	env      []string
	window   *exec.Cmd
	output   bytes.Buffer
}

// programs holds the first words of the command lines that start mcadmin.
type programs struct{ commands, window []string }

// Start builds mcadmin and starts a display for it. Both go when the test ends.
func Start(t testing.TB) *Screen {
	t.Helper()
	return start(t, "1280x720", built(t))
}

func start(t testing.TB, size string, programs programs, serverArgs ...string) *Screen {
	t.Helper()
	reference.Tool(t, "xdotool")
	serverArgs = append(serverArgs, "-displayfd", "1", "-screen", "0", size+"x24", "-nolisten", "tcp", "-noreset")
	server := exec.Command(reference.Tool(t, "Xvfb"), serverArgs...)
	s, home := &Screen{t: t, programs: programs}, t.TempDir()
	announced, err := server.StdoutPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		s.Kill()
		_ = server.Process.Signal(os.Interrupt)
		_ = server.Wait()
	})
	number, err := bufio.NewReader(announced).ReadString('\n')
	if err != nil {
		t.Fatalf("Xvfb named no display: %v", err)
	}
	s.write(filepath.Join(home, ".config", "fyne", "settings.json"), stillFyne)
	s.write(filepath.Join(home, ".config", "gtk-3.0", "settings.ini"), stillGTK)
	s.env = []string{
		"DISPLAY=:" + strings.TrimSpace(number), "HOME=" + home, "PATH=" + os.Getenv("PATH"),
		"FYNE_SCALE=1", "LIBGL_ALWAYS_SOFTWARE=1", "LANG=C.UTF-8", "NO_AT_BRIDGE=1", "GSETTINGS_BACKEND=memory", "DBUS_SESSION_BUS_ADDRESS=disabled:",
		"GORACE=halt_on_error=1 atexit_sleep_ms=0",
	}
	return s
}

func (s *Screen) write(path, content string) {
	s.t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(content), 0o600)); err != nil {
		s.t.Fatal(err)
	}
}

// Setenv adds to the environment of the commands and windows that follow.
func (s *Screen) Setenv(name, value string) { s.env = append(s.env, name+"="+value) }

// Command returns a command of the binary that is not yet started.
func (s *Screen) Command(args ...string) *exec.Cmd { return s.command(s.programs.commands, args...) }

func (s *Screen) command(program []string, args ...string) *exec.Cmd {
	cmd := exec.Command(program[0], slices.Concat(program[1:], args)...)
	cmd.Env = s.env
	return cmd
}

// Run runs a command of the binary, which must succeed, and returns its trimmed standard output.
func (s *Screen) Run(args ...string) string {
	s.t.Helper()
	return s.outputOf(s.Command(args...))
}

func (s *Screen) outputOf(cmd *exec.Cmd) string {
	s.t.Helper()
	var problems bytes.Buffer
	cmd.Env, cmd.Stderr = s.env, &problems
	out, err := cmd.Output()
	if err != nil {
		s.t.Fatalf("%s: %v\n%s%s", strings.Join(cmd.Args, " "), err, out, &problems)
	}
	return strings.TrimSpace(string(out))
}

func (s *Screen) xdotool(args ...string) string {
	s.t.Helper()
	return s.outputOf(exec.Command("xdotool", args...))
}

// Open starts the window with these arguments and waits until it is drawn, at the top left of the screen.
func (s *Screen) Open(args ...string) {
	s.t.Helper()
	s.launch(args...)
	s.fillScreen()
}

func (s *Screen) launch(args ...string) {
	s.t.Helper()
	s.window = s.command(s.programs.window, args...)
	s.window.Stdout, s.window.Stderr = &s.output, &s.output
	s.window.WaitDelay = time.Second // Wine's desktop may inherit the output, and outlive the program
	if err := s.window.Start(); err != nil {
		s.t.Fatal(err)
	}
}

func (s *Screen) fillScreen() {
	s.t.Helper()
	id := s.FindWindow("mcadmin")
	s.Until("the window to keep its place", func() bool { // Wine places a window once more after showing it
		s.input("windowmove", id, "0", "0", "windowsize", id, "1280", "720", "windowfocus", id)
		return strings.Contains(s.xdotool("getwindowgeometry", "--shell", id), "\nX=0\nY=0\nWIDTH=1280\nHEIGHT=720\n")
	})
}

// FindWindow waits for a visible window whose title matches, and returns its ID.
func (s *Screen) FindWindow(title string) (id string) {
	s.t.Helper()
	s.Until("a window titled "+title, func() bool {
		search := exec.Command("xdotool", "search", "--onlyvisible", "--name", title)
		search.Env = s.env
		out, _ := search.Output()
		id, _, _ = strings.Cut(string(out), "\n")
		return id != ""
	})
	return id
}

// Focus gives the keyboard to the window whose title matches; there is no window manager to do it.
func (s *Screen) Focus(title string) {
	s.t.Helper()
	s.xdotool("windowfocus", s.FindWindow(title))
	s.Settle()
}

// Quit closes the window by its shortcut, and fails the test unless the program ends cleanly and silently.
// It returns the most memory that the program had.
func (s *Screen) Quit() (megabytes float64) {
	s.t.Helper()
	s.Settle()
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", s.window.Process.Pid))
	_, peak, _ := strings.Cut(string(status), "VmHWM:")
	_, _ = fmt.Sscan(peak, &megabytes) // 0 if it has ended already, which fails below
	s.xdotool("key", "ctrl+q")
	s.awaitEnd()
	return megabytes / 1024
}

// Terminate is Quit by a signal, as when the user logs out.
func (s *Screen) Terminate() {
	s.t.Helper()
	if err := s.window.Process.Signal(syscall.SIGTERM); err != nil {
		s.t.Fatal(err)
	}
	s.awaitEnd()
}

func (s *Screen) awaitEnd() {
	s.t.Helper()
	window := s.window
	overdue := time.AfterFunc(patience, func() {
		_ = window.Process.Signal(syscall.SIGQUIT) // which prints where it is stuck
		time.Sleep(time.Second)
		_ = window.Process.Kill()
	})
	err := window.Wait()
	overdue.Stop()
	s.window = nil
	if errors.Is(err, exec.ErrWaitDelay) {
		err = nil
	}
	if err != nil || s.output.Len() > 0 {
		s.t.Fatalf("the window ended with %v and printed:\n%s", err, &s.output)
	}
}

// Kill ends the window at once, if it is open.
func (s *Screen) Kill() {
	if s.window == nil {
		return
	}
	_ = s.window.Process.Kill()
	_ = s.window.Wait()
	s.window = nil
	if s.t.Failed() {
		s.t.Logf("the window printed:\n%s", &s.output)
	}
}

// Until waits for a condition. On failure it leaves a screenshot to look at.
func (s *Screen) Until(what string, holds func() bool) {
	s.t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			picture := filepath.Join(os.TempDir(), "mcadmin-"+filepath.Base(s.t.Name())+".png")
			s.Screenshot(picture)
			s.t.Fatalf("gave up waiting for %s; see %s", what, picture)
		}
	}
}

// Settle waits until the program has been idle for several looks in a row.
func (s *Screen) Settle() {
	s.t.Helper()
	const looks, idleTicks = 4, 2
	for quiet, before, deadline := 0, -1, time.Now().Add(patience); quiet < looks && time.Now().Before(deadline); {
		time.Sleep(60 * time.Millisecond)
		ticks, runnable := s.activity()
		quiet++
		if runnable || ticks-before > idleTicks {
			quiet = 0
		}
		before = ticks
	}
}

// activity returns the processor time of the window's process, and whether a thread of it wants more.
func (s *Screen) activity() (ticks int, runnable bool) {
	threads, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/stat", s.window.Process.Pid))
	for _, path := range threads {
		stat, _ := os.ReadFile(path)
		if fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:])); len(fields) > 12 {
			user, _ := strconv.Atoi(fields[11])
			system, _ := strconv.Atoi(fields[12])
			ticks, runnable = ticks+user+system, runnable || fields[0] == "R" || fields[0] == "D"
		}
	}
	return ticks, runnable
}

// Screenshot writes the screen to a PNG file.
func (s *Screen) Screenshot(path string) {
	s.t.Helper()
	s.outputOf(exec.Command(reference.Tool(s.t, "import"), "-window", "root", "-strip", path))
}
