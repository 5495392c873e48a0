package ui

import (
	"context"
	"database/sql"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"mcadmin/forms/look"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/chooser"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

// editingEngine4 opens a workspace with two users, at the emergency setting of the first.
func editingEngine4(t *testing.T) (*user, *workspace.Workspace) {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.New(engine4, "Priority=7"), fx.New(fx.User("Engine 5")))
	u := open(t, w)
	u.openUser("engine-4")
	u.findSetting(emergency)
	return u, w
}

// holdLock takes the write lock through another connection, until the function that it returns is called.
func holdLock(t *testing.T, w *workspace.Workspace) (release func()) {
	held, released, ended := make(chan struct{}), make(chan struct{}), make(chan struct{})
	go func() {
		defer close(ended)
		_ = w.Update(context.Background(), "", func(*workspace.Tx) error {
			close(held)
			<-released
			return nil
		})
	}()
	<-held
	release = sync.OnceFunc(func() {
		close(released)
		<-ended
	})
	t.Cleanup(release)
	return release
}

// breakWriting makes every write fail, until the function that it returns is called.
func breakWriting(t *testing.T, w *workspace.Workspace) (mend func()) {
	db := fx.Must(sql.Open("sqlite", w.Path()))
	t.Cleanup(func() { _ = db.Close() })
	fx.Must(db.Exec(`CREATE TRIGGER broken BEFORE UPDATE ON meta BEGIN SELECT RAISE(ABORT, 'the disk is out of order'); END`))
	return func() { fx.Must(db.Exec(`DROP TRIGGER broken`)) }
}

// closed returns a function that reports whether the window has been closed.
func (u *user) closed() func() bool {
	u.window.SetOnClosed(func() {
		if !u.ended {
			u.ended = true
			u.windUp()
			u.t.Cleanup(func() { fx.Check(u.t, u.shell.close()) })
		}
	})
	return func() bool { return u.ended }
}

func TestAnEditWaitsForTheLockAndQuittingWaitsForTheEdit(t *testing.T) {
	u, w := editingEngine4(t)
	closed := u.closed()
	release := holdLock(t, w)
	u.box(emergency).TypedRune(' ')
	u.sees("Saving…")
	u.seesNo("saved on this computer")
	u.quit()
	u.sees("Not everything is saved yet", emergency)
	if closed() {
		t.Fatal("the window closed on an edit that is not stored")
	}
	release()
	u.wait()
	if !closed() {
		t.Error("the window stays open, though the edit is stored")
	}
	fx.Want(t, w, engine4, emergencyElement, "true")
}

func TestABusyWorkspaceIsTriedAgain(t *testing.T) {
	u, _ := editingEngine4(t)
	attempts := 0
	store.Save(u.shell.store, "Wait", func(context.Context) (int, error) {
		attempts++
		if attempts < 3 {
			return 0, &workspace.FileError{Cause: workspace.ErrBusy}
		}
		return attempts, nil
	}, func(attempt int, err error) { u.shell.screen.Notify(fmt.Sprint("attempt ", attempt, ", ", err)) })
	u.wait()
	u.sees("attempt 3, <nil>")
}

func TestOtherUsersOpenWhileAnEditWaits(t *testing.T) {
	u, w := editingEngine4(t)
	release := holdLock(t, w)
	u.box(emergency).TypedRune(' ')
	permission := model.TableOf(model.KindProfile).MustField(emergencyElement)
	for _, ref := range []model.Ref{fx.User("Engine 5"), engine4} {
		u.shell.navigator.OpenDocument(ref, permission)
		u.until(func() bool { return u.shell.navigator.editor() != nil && u.shell.navigator.editor().Record.Ref == ref })
		if ticked := u.box(emergency).Checked; ticked != (ref == engine4) {
			t.Errorf("%s: ticked is %v", ref, ticked)
		}
	}
	u.shell.store.Poll()
	u.sees("mcadmin keeps trying")
	release()
	u.wait()
	u.sees("saved on this computer")
	u.seesNo("keeps trying")
}

func TestEditsThatFailAreKeptInTheirOrderAndTriedAgain(t *testing.T) {
	u, w := editingEngine4(t)
	mend := breakWriting(t, w)
	u.tick(emergency)
	u.findSetting("user priority")
	u.fill("User priority", "1")
	u.fill("User priority", "12")
	u.sees("3 edits not saved", "the disk is out of order")
	u.seesNo("saved on this computer")
	u.press("Try again")
	u.sees("3 edits not saved")
	mend()
	u.press("Try again")
	u.sees("saved on this computer")
	u.seesNo("not saved")
	fx.Want(t, w, engine4, emergencyElement, "true")
	fx.Want(t, w, engine4, "Priority", "12")
}

func TestAFailedEditCanBeDiscardedOrUndone(t *testing.T) {
	u, w := editingEngine4(t)
	breakWriting(t, w)
	for _, giveUp := range []func(){func() { u.press("Discard") }, func() { u.menu("Undo") }} {
		u.tick(emergency)
		if !u.box(emergency).Checked {
			t.Error("the edit is not shown")
		}
		giveUp()
		u.seesNo("not saved")
		if u.box(emergency).Checked {
			t.Error("the edit is still shown")
		}
	}
}

func TestAnotherWorkspaceOpensOnlyOnceAFailedEditIsGivenUp(t *testing.T) {
	u, w := editingEngine4(t)
	breakWriting(t, w)
	u.tick(emergency)
	u.next = emptyPath(t)
	u.menu("New workspace…")
	u.press("Keep working")
	u.sees("1 edit not saved")
	u.menu("New workspace…")
	u.press("Close without saving")
	u.sees("Welcome")
	u.closing.Wait()
}

func TestAnEditThatASignalCutsOffIsNamed(t *testing.T) {
	u, w := editingEngine4(t)
	breakWriting(t, w)
	u.tick(emergency)
	u.ended = true
	u.windUp()
	if err := u.shell.close(); err == nil || !strings.Contains(err.Error(), emergency) {
		t.Errorf("closing gave %v", err)
	}
}

func TestAnAddedExtensionReplacesNoFileUnasked(t *testing.T) {
	u, _ := editingEngine4(t)
	path := filepath.Join(t.TempDir(), "users")
	fx.Check(t, os.WriteFile(path+".xlsx", []byte("last year's"), 0o600))
	u.next = path
	got := ""
	choose := func() {
		u.shell.features.files.Choose(chooser.Request{Mode: chooser.NewFile, AddExtension: ".xlsx"}, func(path string) { got = path })
		u.wait()
		u.sees("Replace users.xlsx?")
	}
	choose()
	u.press("Cancel")
	if got != "" {
		t.Fatalf("%s was chosen unasked", got)
	}
	choose()
	u.press("Replace")
	if got != path+".xlsx" {
		t.Errorf("%q was chosen", got)
	}
}

func TestADialogWithUnfinishedInputAsksBeforeItIsLeft(t *testing.T) {
	u, _ := editingEngine4(t)
	closed := u.closed()
	dialog := u.shell.screen.Dialog("Picker", screen.Large, look.Body("Three are ticked"), "Cancel")
	dialog.Unfinished = func() string { return "The ticks are not applied." }
	for _, leave := range []func(){func() { u.press("Cancel") }, u.escape, u.quit} {
		leave()
		u.sees("The ticks are not applied.")
		u.press("Keep editing")
		u.sees("Three are ticked")
	}
	u.quit()
	u.press("Discard")
	if !closed() {
		t.Error("the window stays open")
	}
}
