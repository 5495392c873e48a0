//go:build linux && wine

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/xdrive"
	"mcadmin/model"
)

// withUsers returns Wine with a workspace of some users, and the folder that holds it.
func withUsers(t *testing.T, refs ...model.Ref) (w *xdrive.Wine, dir string) {
	w = xdrive.StartWine(t)
	dir = w.Folder(awkward)
	w.Setenv("MCADMIN_WORKSPACE", dir+`\work.db`)
	source := t.TempDir()
	for i, ref := range refs {
		name := filepath.Join(source, string(rune('a'+i))+".xml")
		fx.Check(t, os.WriteFile(name, fx.New(ref, "Priority=10").Bytes(), 0o600))
	}
	w.Run("import", "Z:"+strings.ReplaceAll(source, "/", `\`)) // Wine's drive for this system's files
	return w, dir
}

func wantPriority(t *testing.T, w *xdrive.Wine, want string) {
	t.Helper()
	if got := w.Run("get", engine4.String(), "Priority"); got != want {
		t.Errorf("the priority is %q, want %q", got, want)
	}
}

// holdOpen has another program keep a file open, as Excel does, until the function that it returns is called.
func holdOpen(t *testing.T, w *xdrive.Wine, path string) (release func()) {
	holder := w.WindowsCommand("cmd", "/c", "pause", ">>", path)
	size := fx.Must(os.Stat(w.Local(path))).Size()
	keyboard := fx.Must(holder.StdinPipe())
	fx.Check(t, holder.Start())
	w.Until("the file to be open", func() bool { return fx.Must(os.Stat(w.Local(path))).Size() > size })
	return func() {
		fx.Check(t, keyboard.Close())
		_ = holder.Wait() // its status says only that no key was pressed
	}
}

func TestEveryIDGetsAFileOfItsOwnOnWindows(t *testing.T) {
	var refs []model.Ref
	for _, id := range []string{"sip:Unit@example.org", "sip:unit@example.org", "sip:a*b?c/d@example.org:5060", "sip:con@example.org", "tel:+4912345"} {
		refs = append(refs, model.Ref{Kind: model.KindProfile, ID: id, Index: 1})
	}
	w, dir := withUsers(t, refs...)
	for range 2 { // the second time replaces the files
		w.Run("export", dir+`\out\`)
	}
	if files := fx.Must(os.ReadDir(w.Local(dir + `\out`))); len(files) != len(refs) {
		t.Errorf("the files are %v", files)
	}
	// Windows leaves it to each program to expand a wildcard.
	w.Run("-w", dir+`\copy.db`, "import", dir+`\out\*.xml`)
	copied := w.Run("-w", dir+`\copy.db`, "list")
	for _, ref := range refs {
		if !strings.Contains(copied, ref.String()) {
			t.Errorf("%s is not among:\n%s", ref, copied)
		}
	}
	w.Run("validate", dir+`\out\PROFILE_CON*.XM?`)
	if out := refused(t, w, 2, "validate", dir+`\out\*.zip`); !strings.Contains(out, `out\*.zip`) {
		t.Error(out)
	}
}

func TestBackupsAreRestoredOnWindows(t *testing.T) {
	w, dir := withUsers(t, engine4)
	w.Run("backup", dir+`\friday.db`)
	refused(t, w, 1, "backup", dir+`\FRIDAY.DB`)
	w.Run("set", engine4.String(), "Priority=20")
	w.Run("restore", dir+`\friday.db`)
	wantPriority(t, w, "10")

	fx.Check(t, os.Truncate(w.Local(dir+`\work.db`), 20_000))
	refused(t, w, 2, "list")
	w.Run("restore", dir+`\friday.db`)
	wantPriority(t, w, "10")
	if kept := fx.Must(filepath.Glob(w.Local(dir + `\work.db.before-restore-*.bak`))); len(kept) != 2 {
		t.Errorf("the replaced workspaces are %v", kept)
	}
}

func TestASheetGoesOutAndComesBackOnWindows(t *testing.T) {
	w, dir := withUsers(t, engine4)
	fx.Check(t, os.WriteFile(w.Local(dir+`\staff.csv`), []byte("user,User priority\r\n"+engine4.ID+",33\r\n"), 0o600))
	w.Run("sheet", "import", dir+`\staff.csv`)
	w.Run("sheet", "export", "users", dir+`\Users.XLSX`)
	w.Setenv("MCADMIN_WORKSPACE", dir+`\other.db`)
	w.Run("sheet", "import", dir+`\users.xlsx`)
	wantPriority(t, w, "33")
}

func TestAFileThatIsOpenElsewhereIsNamedAndKeptOnWindows(t *testing.T) {
	w := xdrive.StartWine(t)
	dir := w.Folder(awkward)
	report := dir + `\report.html`
	w.Run("config", "cms", fx.Serve(t, practice.Options{}, fx.Example()...).Root)
	w.Run("pull", fx.Group("Harbour").String())
	fx.Check(t, os.WriteFile(w.Local(report), []byte("last month"), 0o600))
	release := holdOpen(t, w, report)
	out := refused(t, w, 1, "report", report)
	release()
	if !strings.Contains(out, report) || !strings.Contains(out, "another program") || strings.Contains(out, ".mcadmin-") {
		t.Error(out)
	}
	if kept := string(fx.Must(os.ReadFile(w.Local(report)))); !strings.HasPrefix(kept, "last month") {
		t.Errorf("the file holds %q", kept)
	}
	w.Run("report", report)
	if files := fx.Must(os.ReadDir(w.Local(dir))); len(files) != 1 || !strings.Contains(string(fx.Must(os.ReadFile(w.Local(report)))), "Harbour") {
		t.Errorf("the report lacks the group, or is not alone among %v", files)
	}
}
