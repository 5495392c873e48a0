package xdrive

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"mcadmin/internal/testkit/reference"
)

// Wine is a Screen on which the Windows programs run: mcadmin-cli.exe for commands, and mcadmin.exe for the window.
// Tests take turns with one Wine prefix, so they cannot be parallel.
type Wine struct {
	*Screen
	prefix  string
	profile string // the user's folder, as a path of this system
}

// StartWine starts a display and Wine, for a user who has not run mcadmin before.
// MCADMIN_WINDOWS names a folder with both programs and a Wine prefix called prefix.
func StartWine(t testing.TB) *Wine {
	t.Helper()
	dir := os.Getenv("MCADMIN_WINDOWS")
	if dir == "" {
		t.Fatal("MCADMIN_WINDOWS is not set: `make test-windows` builds the programs and sets it")
	}
	wine := reference.Tool(t, "wine")
	w := &Wine{prefix: filepath.Join(dir, "prefix")}
	// Wine shrinks a window to leave room for a frame, although none is drawn.
	w.Screen = start(t, "1360x800", programs{
		commands: []string{wine, filepath.Join(dir, "mcadmin-cli.exe")},
		window:   []string{wine, filepath.Join(dir, "mcadmin.exe")},
	})
	w.Setenv("WINEPREFIX", w.prefix)
	w.Setenv("WINEDEBUG", "-all")
	// Wine 8.0's library for game controllers leaves a thread running when the toolkit unloads it, which can crash on quitting.
	const controllers = "xinput1_1,xinput1_2,xinput1_3,xinput1_4,xinput9_1_0"
	w.Setenv("WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe,"+controllers+"=")
	w.boot()
	w.profile = w.Local(w.Windows("cmd", "/c", "echo", "%USERPROFILE%"))
	w.clearProfile()
	return w
}

// boot starts Wine's own processes. Left to the first command, they would inherit its output and hold it open.
func (w *Wine) boot() {
	w.t.Helper()
	w.t.Cleanup(func() {
		w.Kill()
		w.outputOf(exec.Command("wineserver", "--kill")) // only that of this prefix
		w.outputOf(exec.Command("wineserver", "--wait"))
	})
	for _, program := range [][]string{{"wineserver", "--persistent"}, {"wine", "wineboot"}} {
		if err := w.command(program).Run(); err != nil {
			w.t.Fatalf("%s: %v", program, err)
		}
	}
}

func (w *Wine) clearProfile() {
	w.t.Helper()
	for _, name := range []string{"AppData/Roaming/mcadmin", "AppData/Local/mcadmin", "AppData/Roaming/fyne"} {
		if err := os.RemoveAll(w.Profile(name)); err != nil {
			w.t.Fatal(err)
		}
	}
	w.write(w.Profile("AppData/Roaming/fyne/settings.json"), stillFyne)
}

// Windows runs one of Windows' own programs, which must succeed, and returns its trimmed standard output.
func (w *Wine) Windows(program string, args ...string) string {
	w.t.Helper()
	return w.outputOf(w.WindowsCommand(program, args...))
}

// WindowsCommand returns a command of one of Windows' own programs that is not yet started.
func (w *Wine) WindowsCommand(program string, args ...string) *exec.Cmd {
	return w.command([]string{"wine", program}, args...)
}

// Local returns this system's path for one on drive C.
func (w *Wine) Local(path string) string {
	return filepath.Join(w.prefix, "drive_c", strings.ReplaceAll(strings.TrimPrefix(path, `C:\`), `\`, "/"))
}

// Profile returns this system's path for a name in the user's folder.
func (w *Wine) Profile(name string) string { return filepath.Join(w.profile, name) }

// Folder makes a folder on drive C, which goes when the test ends, and returns its Windows path.
func (w *Wine) Folder(name string) string {
	w.t.Helper()
	path := `C:\` + name
	if err := os.Mkdir(w.Local(path), 0o700); err != nil {
		w.t.Fatal(err)
	}
	w.t.Cleanup(func() { _ = os.RemoveAll(w.Local(path)) })
	return path
}

// OpenFromExplorer starts the window as a double click does, with Explorer as its parent, and waits until it has a title.
func (w *Wine) OpenFromExplorer(title string) {
	w.t.Helper()
	w.window = w.command([]string{"wine", "explorer", "/desktop=root", w.programs.window[1]})
	if err := w.window.Start(); err != nil {
		w.t.Fatal(err)
	}
	w.FindWindow(title)
}
