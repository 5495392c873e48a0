package ui

import (
	"errors"
	"io"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	"fyne.io/fyne/v2/test"
	"github.com/zalando/go-keyring"

	"mcadmin/forms/look"
	"mcadmin/internal/launch"
	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
)

func TestTheConnectionTestDetectsPathsAndSaveStoresThem(t *testing.T) {
	west := fx.Group("Fire West")
	server := fx.Serve(t, practice.Options{}, fx.New(west))
	server.Behave(func(w http.ResponseWriter, r *http.Request) {
		if !strings.Contains(r.URL.Path, "/byGroup/") {
			http.NotFound(w, r)
			return
		}
		r.URL = fx.Must(r.URL.Parse(strings.Replace(r.RequestURI, "/byGroup/", "/byGroupID/", 1)))
		server.ServeHTTP(w, r)
	})
	w := fx.Workspace(t, "cms", server.Root)
	stored := func() string { return fx.Must(w.Settings(t.Context())).Stored(workspace.PathKey(west.Kind)) }
	u := open(t, w)
	u.menu("Connection…")
	u.press("Test connection")
	u.sees("Finding the server", "The step “Reading a document” failed")
	u.fill("ID to read", west.ID)
	u.press("Detect paths")
	u.press("Use these paths")
	u.sees("The connection works.", "Read "+west.String(), "Conditional writes")
	before := stored()
	u.press("Save")
	if before != "" || stored() != "global/byGroup/{id}" {
		t.Errorf("the path was %q before Save, and %q after", before, stored())
	}
}

func TestASupervisorGivesTheirNameAndServer(t *testing.T) {
	w, server := fx.Workspace(t), fx.Serve(t, practice.Options{})
	u := startOn(t, test.NewApp(), launch.Request{Path: w.Path(), ReadOnly: true})
	u.menu("Settings…")
	u.sees("Yes", "started with --read-only")
	u.fill("Your name", "Battalion 1")
	u.press("Connection")
	u.fill("Configuration server", server.Root)
	u.press("Save")
	if now := fx.Must(w.Settings(t.Context())); now.Author() != "Battalion 1" || now.Get(workspace.KeyCMS) != server.Root {
		t.Errorf("%s at %s", now.Author(), now.Get(workspace.KeyCMS))
	}
}

func TestAFailedPullNamesItsDocuments(t *testing.T) {
	keyring.MockInitWithError(errors.New("the collection is locked"))
	t.Setenv("XDG_DATA_HOME", t.TempDir())
	west := fx.Group("Fire West")
	server := fx.Serve(t, practice.Options{}, fx.New(west, "display-name=Fire West"))
	w := fx.Workspace(t, "cms", server.Root, "auth", "digest", "user", "control")
	u := open(t, w)
	u.menu("Pull…")
	u.fill("IDs to pull", west.String())
	u.press("Pull")
	u.submit("Password of control", "right")
	u.sees("Signed in until mcadmin is closed", "the collection is locked")
	u.press("Continue")
	fx.State(t, w, west, workspace.Synced)

	server.Behave(func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "<html><title>Guest</title>") })
	u.menu("Refresh from the server")
	u.sees("a web page answers", "Refreshing stopped at Fire West.")
	u.press("Close")

	server.Behave(http.NotFound)
	u.menu("Refresh from the server")
	u.press("They really are gone…")
	u.sees("The server does not have Fire West")
	fx.State(t, w, west, workspace.Synced)
	u.press("They are gone")
	fx.State(t, w, west, workspace.Gone)
}

// setTimer also makes the timer take a turn at once.
func setTimer(u *user) {
	u.menu("Refresh on a timer…")
	find(u, "the interval", func(choice *look.Select) bool { return choice.Name == "How often" }).SetSelected("Every hour")
	u.press("Set")
}

func TestARefusedPasswordIsSaidAndTheTimerDoesNotRepeatIt(t *testing.T) {
	keyring.MockInit()
	t.Setenv("XDG_DATA_HOME", t.TempDir())
	server := fx.Serve(t, practice.Options{})
	var refuses atomic.Bool
	var attempts atomic.Int64
	server.Behave(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Authorization") != "" {
			attempts.Add(1)
			if !refuses.Load() {
				server.ServeHTTP(w, r)
				return
			}
		}
		w.Header().Set("WWW-Authenticate", `Digest realm="county", nonce="1", qop="auth"`)
		w.WriteHeader(http.StatusUnauthorized)
	})
	w := fx.Workspace(t, "cms", server.Root, "auth", "digest", "user", "control")
	fx.Put(t, w, fx.New(fx.Group("Fire West")))
	u := open(t, w)
	u.menu("Sign in…")
	u.submit("Password of control", "first")
	u.sees("Signed in.")

	refuses.Store(true)
	attempts.Store(0)
	setTimer(u)
	setTimer(u)
	u.sees("The server refused the password, so the timer waits", "not signed in")
	if attempts.Load() != 1 {
		t.Errorf("the timer sent the password %d times", attempts.Load())
	}

	u.menu("Sign in…")
	u.submit("Password of control", "second")
	u.sees("the name or the password is wrong")
	u.seesNo("Signed in.")
	refuses.Store(false)
	u.press("Sign in")
	u.submit("Password of control", "third")
	attempts.Store(0)
	setTimer(u)
	if attempts.Load() == 0 {
		t.Error("the timer still waits after signing in")
	}
}

func TestTheTimerSaysWhenDocumentsFail(t *testing.T) {
	server := fx.Serve(t, practice.Options{})
	server.Behave(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusForbidden) })
	w := fx.Workspace(t, "cms", server.Root)
	u := open(t, w)
	u.menu("Refresh from the server")
	u.seesNo("reached at") // there was nothing to ask for
	fx.Put(t, w, fx.New(fx.Group("Fire West")))
	setTimer(u)
	u.sees("The timer could not refresh 1 document. The server does not allow this")
	u.seesNo("reached at")
	server.Behave(server.ServeHTTP)
	setTimer(u)
	u.sees("The timer has refreshed again.", "reached at")
}

func TestTheConnectionTestTakesSettingsAsSaveDoes(t *testing.T) {
	server := fx.Serve(t, practice.Options{}, fx.New(fx.Service))
	u := open(t, fx.Workspace(t))
	u.menu("Connection…")
	u.fill("Configuration server", "127.0.0.1:8080")
	u.press("Test connection")
	u.sees("Configuration server: Write a whole address")
	u.fill("Configuration server", server.Root)
	u.press("Addresses")
	u.fill("Service configuration", "/org.3gpp.mcptt.service-config/global/service-config.xml")
	u.press("Test connection")
	u.sees("The connection works.")
}

func TestACancelledRefreshHasNeitherFailedNorReachedTheServer(t *testing.T) {
	server := fx.Serve(t, practice.Options{})
	w := fx.Workspace(t, "cms", server.Root)
	fx.Put(t, w, fx.New(fx.Group("Fire West")))
	u := open(t, w)
	server.Behave(func(_ http.ResponseWriter, r *http.Request) {
		u.shell.jobs.Post(func() {
			test.Tap(find(u, "Cancel", func(b *look.Button) bool { return b.Text == "Cancel" }))
		})
		<-r.Context().Done()
	})
	u.menu("Refresh from the server")
	u.sees("Cancelled.")
	u.seesNo("reached at")
}
