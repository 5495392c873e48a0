//go:build linux && wine

package main

import (
	"net/http"
	"os"
	"strings"
	"testing"

	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/xdrive"
	"mcadmin/model"
)

// `make test-windows` runs the tests whose names end in OnWindows, with the Windows programs under Wine.

// awkward is a folder's name with spaces, letters outside any one code page, and signs that mean something in a URL.
const awkward = "Feuerwehr Köln #1 100% 消防"

// refused runs a command that must end with a status, and returns what it printed.
func refused(t *testing.T, w *xdrive.Wine, status int, args ...string) string {
	t.Helper()
	cmd := w.Command(args...)
	out, err := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != status {
		t.Fatalf("%v ended with %v, want status %d:\n%s", args, err, status, out)
	}
	return string(out)
}

func TestPullEditAndPushOnWindows(t *testing.T) {
	w := xdrive.StartWine(t)
	server := fx.Serve(t, practice.Options{}, fx.Example()...)
	before := server.Holds(engine4)
	w.Run("config", "cms", server.Root)
	w.Run("pull", engine4.String())
	w.Run("set", engine4.String(), emergency+"=true", "ProfileName=Löschzug 消防")
	refused(t, w, 1, "set", engine4.String(), "Priority=999")
	fx.Check(t, server.Edit(t.Context(), engine4, fx.Edits(model.KindProfile, "Priority=30")))
	w.Run("push")

	after := server.Holds(engine4)
	for field, want := range map[string]string{emergency: "true", "ProfileName": "Löschzug 消防", "Priority": "30"} {
		if got := fx.Value(after, field); got != want {
			t.Errorf("the server has %s=%q, want %q", field, got, want)
		}
	}
	if changes := model.Diff(before, after); len(changes) != 3 {
		t.Errorf("the server changed by %v", changes)
	}
	if status := w.Run("status"); status != "" {
		t.Errorf("the drafts are: %s", status)
	}
	if _, err := os.Stat(w.Profile("AppData/Roaming/mcadmin/workspace.db")); err != nil {
		t.Errorf("the workspace is not where the manual says: %v", err)
	}
}

func TestTheDemoRunsOnWindows(t *testing.T) {
	out, err := xdrive.StartWine(t).Command("demo").CombinedOutput()
	// Wine 8.0 lacks the call by which Go empties a folder. A file that was left open would give another error.
	wineCannotTidy := strings.HasSuffix(strings.TrimSpace(string(out)), `\demo.db: Invalid function.`)
	if !strings.Contains(string(out), "\n1 pushed\n") || err != nil && !wineCannotTidy {
		t.Errorf("%v\n%s", err, out)
	}
}

// requireToken makes a server refuse every request that lacks a bearer token.
func requireToken(server *fx.Server, token string) {
	server.Behave(func(reply http.ResponseWriter, request *http.Request) {
		if request.Header.Get("Authorization") != "Bearer "+token {
			reply.WriteHeader(http.StatusUnauthorized)
			return
		}
		request.Header.Del("Authorization")
		server.ServeHTTP(reply, request)
	})
}

func login(t *testing.T, w *xdrive.Wine, token string) {
	t.Helper()
	cmd := w.Command("login")
	cmd.Stdin = strings.NewReader(token + "\r\n")
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("login: %v\n%s", err, out)
	}
}

// credentials counts mcadmin's entries in the Credential Manager, which Wine keeps in the registry.
func credentials(w *xdrive.Wine) int {
	return strings.Count(w.Windows("reg", "query", `HKCU\Software\Wine\Credential Manager`), "mcadmin:")
}

func TestTheCredentialManagerKeepsTokensOnWindows(t *testing.T) {
	w := xdrive.StartWine(t)
	server := fx.Serve(t, practice.Options{}, fx.Example()...)
	w.Run("config", "cms", server.Root)
	w.Run("config", "auth", "bearer")
	long := strings.Repeat("0123456789", 700) // an entry holds 2,560 bytes
	for _, step := range []struct {
		token   string
		entries int
	}{{"short", 1}, {long, 6}, {"short-again", 1}, {long, 6}} {
		requireToken(server, step.token)
		login(t, w, step.token)
		w.Run("pull", engine4.String())
		if entries := credentials(w); entries != step.entries {
			t.Errorf("a token of %d bytes takes %d entries, want %d", len(step.token), entries, step.entries)
		}
	}
	w.Run("logout")
	if out := refused(t, w, 2, "pull", engine4.String()); !strings.Contains(out, "sign") {
		t.Error(out)
	}
	if entries := credentials(w); entries != 0 {
		t.Errorf("%d entries are left", entries)
	}
}
