package ui

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2/test"

	"mcadmin/internal/launch"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/ui/internal/chooser"
)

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

func TestABackupGetsItsEndingAndTheChooserReturnsToItsFolder(t *testing.T) {
	u := open(t, fx.Workspace(t))
	folder := t.TempDir()
	u.next = filepath.Join(folder, "monday")
	u.menu("Back up…")
	u.sees("Backed up to " + u.next + ".db")
	var asked chooser.Request
	u.shell.features.files.Ask = func(_ context.Context, request chooser.Request) (string, error) {
		asked = request
		return "", nil
	}
	u.menu("Back up…")
	if asked.StartIn != folder {
		t.Errorf("the chooser starts in %q", asked.StartIn)
	}
}

func TestADamagedWorkspaceIsRestoredFromItsBackup(t *testing.T) {
	u := startOn(t, test.NewApp(), launch.Request{Path: emptyPath(t)})
	u.press("New user…")
	u.submit("ID", engine4.ID)
	u.applyPreview()
	path, backup := u.shell.store.Path, filepath.Join(t.TempDir(), "backup.db")
	u.next = backup
	u.menu("Back up…")
	u.leave()
	fx.Check(t, os.Truncate(path, 5000))
	u = startOn(t, u.app, launch.Request{})
	u.sees("damaged")
	u.next = backup
	u.press("Restore a backup…")
	u.press("Restore")
	u.sees("Create engine-4")
}
