// Package gnomekeyring runs a real keyring for a test, on a message bus of its own and in a temporary home.
package gnomekeyring

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/reference"
)

// busConfig names no services, so the bus starts nothing by itself.
const busConfig = `<busconfig><type>session</type><listen>unix:path=SOCKET</listen>
<policy context="default"><allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy></busconfig>`

// Session is a bus on which a keyring can run.
type Session struct {
	// Env is the environment of a program that uses it.
	Env []string
}

// NewSession starts a bus that has no keyring yet.
func NewSession(t testing.TB) Session {
	t.Helper()
	home := fx.Must(os.MkdirTemp("", "keyring")) // the test's own folder is too long a path for a socket
	t.Cleanup(func() { fx.Check(t, os.RemoveAll(home)) })
	config := filepath.Join(home, "bus.conf")
	fx.Check(t, os.WriteFile(config, []byte(strings.Replace(busConfig, "SOCKET", filepath.Join(home, "bus"), 1)), 0o600))
	bus := exec.Command(reference.Tool(t, "dbus-daemon"), "--config-file", config, "--nofork", "--print-address")
	output := fx.Must(bus.StdoutPipe())
	start(t, bus)
	address := fx.Must(bufio.NewReader(output).ReadString('\n'))
	return Session{[]string{
		"DBUS_SESSION_BUS_ADDRESS=" + strings.TrimSpace(address), "PATH=" + os.Getenv("PATH"),
		"HOME=" + home, "XDG_DATA_HOME=" + home, "XDG_RUNTIME_DIR=" + home,
	}}
}

// StartKeyring starts gnome-keyring with a new, unlocked login keyring.
func (s Session) StartKeyring(t testing.TB) {
	t.Helper()
	daemon := exec.Command(reference.Tool(t, "gnome-keyring-daemon"), "--foreground", "--unlock", "--components=secrets")
	daemon.Env = s.Env
	daemon.Stdin = strings.NewReader("test")
	start(t, daemon)
	for range 1500 {
		if s.call(t, "org.freedesktop.Secret.Service.Unlock", loginKeyring) == nil {
			return
		}
		time.Sleep(20 * time.Millisecond)
	}
	t.Fatal("gnome-keyring did not start")
}

// Lock locks the keyring. Nobody is there to unlock it.
func (s Session) Lock(t testing.TB) {
	t.Helper()
	fx.Check(t, s.call(t, "org.freedesktop.Secret.Service.Lock", loginKeyring))
}

const loginKeyring = "array:objpath:/org/freedesktop/secrets/collection/login"

func (s Session) call(t testing.TB, method, argument string) error {
	send := exec.Command(reference.Tool(t, "dbus-send"), "--session", "--print-reply",
		"--dest=org.freedesktop.secrets", "/org/freedesktop/secrets", method, argument)
	send.Env = s.Env
	return send.Run()
}

func start(t testing.TB, daemon *exec.Cmd) {
	fx.Check(t, daemon.Start())
	t.Cleanup(func() {
		_ = daemon.Process.Kill()
		_ = daemon.Wait() // it ends by the signal
	})
}
