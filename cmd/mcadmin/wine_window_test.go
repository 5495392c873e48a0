//go:build linux && wine

package main

import (
	"os"
	"strings"
	"testing"

	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/xdrive"
)

func TestTheMainJobOnWindows(t *testing.T) { doTheMainJob(t, xdrive.StartWine(t).Screen) }

func TestADoubleClickOpensTheWindowOnWindows(t *testing.T) {
	w := xdrive.StartWine(t)
	w.OpenFromExplorer("mcadmin")
	w.Until("the workspace", func() bool { return w.Command("list").Run() == nil })
}

func TestTheWindowCarriesOnFromRelease1OnWindows(t *testing.T) {
	w := xdrive.StartWine(t)
	path := w.Folder(awkward) + `\old.db`
	carryOnFromRelease1(t, w.Screen, w.Local(path), path)
}

// answer types a path into one of Windows' file choosers, and returns to the window.
func answer(w *xdrive.Wine, title, path string) {
	w.Focus(title)
	w.Type(path)
	w.Key("Return")
	w.Focus("mcadmin")
}

// chooseFromFileMenu clicks the item at a height.
func chooseFromFileMenu(w *xdrive.Wine, y int) {
	w.Click(22, 12)
	w.Click(60, y)
}

func TestTheFolderChooserOnWindows(t *testing.T) {
	w := xdrive.StartWine(t)
	file := w.Profile("Documents/Löschzug 消防.xml")
	fx.Check(t, os.WriteFile(file, fx.New(engine4).Bytes(), 0o600))
	t.Cleanup(func() { fx.Check(t, os.Remove(file)) })
	w.Open()
	chooseFromFileMenu(w, 213) // Import a folder…
	w.Focus("Browse for Folder")
	w.Key("Down", "Down", "Return") // Documents
	w.Until("the import", func() bool { return strings.Contains(w.Run("list"), engine4.ID) })
}

func TestTheFileChoosersImportBackUpAndRestoreOnWindows(t *testing.T) {
	w := xdrive.StartWine(t)
	dir := w.Folder("Fire service")
	fx.Check(t, os.WriteFile(w.Local(dir+`\engine.xml`), fx.New(engine4, "Priority=10").Bytes(), 0o600))
	w.Open()
	w.Key("ctrl+i")
	answer(w, "Import a document", dir+`\engine.xml`)
	w.Until("the import", func() bool { return strings.Contains(w.Run("list"), engine4.ID) })

	chooseFromFileMenu(w, 522) // Back up…
	answer(w, "Back up the workspace", dir+`\friday.db`)
	w.Until("the backup", func() bool {
		_, err := os.Stat(w.Local(dir + `\friday.db`))
		return err == nil
	})
	w.Run("set", engine4.String(), "Priority=20")

	chooseFromFileMenu(w, 555) // Restore a backup…
	answer(w, "Restore a backup", dir+`\friday.db`)
	w.Until("the restored priority", func() bool {
		w.Click(871, 417) // Restore, in a question that may be late
		return w.Run("get", engine4.String(), "Priority") == "10"
	})
}
