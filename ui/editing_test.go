package ui

import (
	"bytes"
	"context"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"mcadmin/forms/look"
	"mcadmin/internal/launch"
	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

const (
	emergency        = "Make emergency group calls"
	emergencyElement = "allow-emergency-group-call"
)

var engine4 = fx.User("Engine 4")

func TestFirstRunConnectEditRestartOfflineAndPush(t *testing.T) {
	server, path := fx.Serve(t, practice.Options{}, fx.Example()...), emptyPath(t)
	before := server.Holds(engine4)
	u := startOn(t, test.NewApp(), launch.Request{Path: path})
	u.press("Connect…")
	u.fill(fx.Must(workspace.Describe(workspace.KeyCMS)).Label, server.Root)
	u.press("Test connection")
	u.sees("The connection works")
	u.press("Save")
	u.press("Everything in the server's directory")
	u.openUser("engine 4")
	u.tickSetting(emergency)
	u.leave()

	plugIn := server.Unplug()
	u = startOn(t, u.app, launch.Request{}) // the last workspace is remembered
	u.sees("1 draft, saved on this computer")
	u.menu("Changes")
	u.sees("Engine 4", emergency)
	u.press("Push 1 draft")
	u.sees("Your drafts are safe")
	u.press("Close")

	plugIn()
	u.press("Push 1 draft")
	u.sees("Done: 1 pushed")
	if changes := model.Diff(before, server.Holds(engine4)); len(changes) != 1 || changes[0].Field.Row().Name != emergencyElement {
		t.Errorf("the server changed by %v", changes)
	}
}

func TestUndoAndRedoOutlastARestart(t *testing.T) {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.New(engine4, "Priority=7"))
	u := open(t, w)
	u.openUser("engine")
	u.tickSetting(emergency)
	u.fill("Find a setting", "user priority")
	u.fill("User priority", "1")
	u.fill("User priority", "12")
	u.menu("Undo")
	if text := u.entry("User priority").Text; text != "7" {
		t.Errorf("after one undo the form shows %q", text)
	}
	u.leave()
	u = open(t, w)
	u.menu("Undo")
	fx.Want(t, w, engine4, emergencyElement, "false")
	u.menu("Redo")
	u.menu("Redo")
	fx.Want(t, w, engine4, emergencyElement, "true")
	fx.Want(t, w, engine4, "Priority", "12")
}

func TestLookingAtEverythingChangesNothing(t *testing.T) {
	_, w := county(t)
	u, before := open(t, w), fx.Must(w.Stamp(t.Context()))
	for _, show := range []func(){func() { u.openUser("marine 1") }, func() { u.openGroup("major incident") }, func() { u.menu("Service") }} {
		show()
		for _, section := range u.shell.editor().form.Sections() {
			u.shell.editor().form.ShowSection(section)
			for range 12 {
				u.window.Canvas().FocusNext()
			}
		}
		u.menu("History…")
		u.press("Close")
	}
	u.menu("Map")
	u.click("Harbour Patrol")
	u.sees("Marine 1")
	u.submit("Place or position", "50.8, -1.11")
	u.sees("Harbour Patrol")
	u.menu("Review")
	for _, tab := range []string{"Users by groups", "Findings", "Who can…?", "Can this user…?", "Roles"} {
		u.press(tab)
	}
	u.menu("Changes")
	u.sees("No drafts")
	if fx.Must(w.Stamp(t.Context())) != before {
		t.Error("something was written")
	}
}

func TestAnEditDoesNotOverwriteAnotherProgramsEdit(t *testing.T) {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.New(engine4))
	u := open(t, w)
	u.openUser("engine")
	fx.Edit(t, w, engine4, "allow-regroup=true")
	u.tickSetting(emergency)
	fx.Want(t, w, engine4, "allow-regroup", "true")
	fx.Edit(t, w, engine4, emergencyElement+"=false")
	u.shell.poll()
	u.wait()
	if u.box(emergency).Checked {
		t.Error("the window did not notice the other program's edit")
	}
}

func TestAMovedServerIsShownAgainAndAConflictIsSettled(t *testing.T) {
	server, w := county(t)
	fx.Edit(t, w, engine4, "Priority=20", emergencyElement+"=true")
	fx.Edit(t, w, fx.User("Engine 5"), "Priority=20")
	fx.Check(t, server.Edit(t.Context(), engine4, fx.Edits(model.KindProfile, "Priority=30", "allow-regroup=true")))
	fx.Check(t, server.Edit(t.Context(), fx.User("Engine 5"), fx.Edits(model.KindProfile, "allow-regroup=true")))
	u := open(t, w)
	u.push("Push 2 drafts")
	u.sees("look again", "What somebody else changed meanwhile")
	if fx.Value(server.Holds(fx.User("Engine 5")), "Priority") != "10" {
		t.Error("a merge that nobody had seen was pushed")
	}
	u.press("Resolve…")
	u.sees("Before either of you | 10 | Mine | 20", "The server's | 30", "Merged by itself")
	u.fill("A third value for User priority", "25")
	u.leave()
	u = open(t, w)
	u.push("Resolve…")
	u.press("Finish")
	u.press("Push 2 drafts")
	if doc := server.Holds(engine4); fx.Value(doc, "Priority")+fx.Value(doc, emergencyElement)+fx.Value(doc, "allow-regroup") != "25truetrue" {
		t.Errorf("%s", doc.Bytes())
	}
}

func TestNewCopyDeleteAndRestoreFromTheHistory(t *testing.T) {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.New(engine4, "Priority=7"))
	u := open(t, w)
	u.openUser("engine")
	u.menu("New from this one…")
	u.submit("Name", "Engine 4")
	u.sees("has that ID already")
	u.submit("Name", "Löschzug 9")
	fx.Want(t, w, fx.User("loschzug 9"), "Priority", "7")
	u.menu("Delete this document")
	fx.State(t, w, fx.User("loschzug 9"), workspace.Gone)
	u.menu("History of the workspace…")
	u.press("Restore this version as a draft")
	fx.Want(t, w, fx.User("loschzug 9"), "MCPTTUserID/display-name", "Löschzug 9")
}

func TestImportNamesTheBadFileAndExportGivesTheBytesBack(t *testing.T) {
	in, out, good := t.TempDir(), t.TempDir(), fx.New(engine4).Bytes()
	fx.Check(t, os.WriteFile(filepath.Join(in, "good.xml"), good, 0o600))
	fx.Check(t, os.WriteFile(filepath.Join(in, "bad.xml"), []byte("<a>\n</b>"), 0o600))
	u := startOn(t, test.NewApp(), launch.Request{Path: emptyPath(t)})
	u.next = in
	u.press("A folder…")
	u.sees("bad.xml, line 2")
	u.press("Close")
	u.next = out
	u.menu("Export all documents…")
	if written := fx.Must(filepath.Glob(filepath.Join(out, "*.xml"))); len(written) != 1 || !bytes.Equal(fx.Must(os.ReadFile(written[0])), good) {
		t.Errorf("exported %v", written)
	}
}

func TestADamagedWorkspaceIsRestoredFromItsBackup(t *testing.T) {
	u := startOn(t, test.NewApp(), launch.Request{Path: emptyPath(t)})
	u.press("New user…")
	u.submit("ID", engine4.ID)
	path, backup := u.shell.path, filepath.Join(t.TempDir(), "backup.db")
	u.next = backup
	u.menu("Back up…")
	u.leave()
	fx.Check(t, os.Truncate(path, 5000))
	u = startOn(t, u.app, launch.Request{})
	u.sees("damaged")
	u.next = backup
	u.press("Restore a backup…")
	u.press("Restore")
	u.sees(engine4.ID)
}

func TestAdHocPermissionsSayWhenTheSystemVoidsThem(t *testing.T) {
	_, w := county(t)
	u := open(t, w)
	u.openUser("engine 4")
	u.click("Ad hoc calls")
	u.sees("switched on")
	u.press("System settings")
	u.window.Canvas().Focused().TypedRune(' ')
	u.openUser("engine 4")
	u.sees("ad hoc permissions are void")
}

func TestAPanicInTheBackgroundBecomesAnErrorAndALogEntry(t *testing.T) {
	var log strings.Builder
	defer slog.SetDefault(slog.Default())
	slog.SetDefault(slog.New(slog.NewTextHandler(&log, nil)))
	u := open(t, fx.Workspace(t))
	background(u.shell.jobs, func(context.Context) (int, error) { panic("out of order") }, func(_ int, err error) { u.shell.failed("It failed", err) })
	u.wait()
	u.sees("It failed", "out of order")
	if !strings.Contains(log.String(), "editing_test.go") {
		t.Errorf("the log has no stack: %s", &log)
	}
	look.CloseTopDialog(u.window.Canvas())
	u.sees("Welcome")
}

func TestSizeAndPanesAreRemembered(t *testing.T) {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.New(engine4))
	u := open(t, w)
	u.window.Resize(fyne.NewSize(1400, 800))
	u.shell.listPage(workspace.Users).split.SetOffset(0.3)
	u.leave()
	u = startOn(t, u.app, launch.Request{})
	if size, offset := u.window.Canvas().Size(), u.shell.listPage(workspace.Users).split.Offset; size != fyne.NewSize(1400, 800) || offset != 0.3 {
		t.Errorf("%v, %v", size, offset)
	}
}
