//go:build linux

package main

import (
	"database/sql"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/xdrive"
)

// writeFirstRelease writes the workspace that release 1.0.0 stored, with another server's address but still in that format.
func writeFirstRelease(t *testing.T, path, server string) {
	fx.Unpack(t, "../../internal/workspace/testdata/format-1.db.gz", path)
	db := fx.Must(sql.Open("sqlite", path))
	fx.Must(db.Exec(`UPDATE settings SET value = ? WHERE key = 'cms'`, server))
	fx.Check(t, db.Close())
}

// drafts returns the lines of `mcadmin status`, without their padding.
func drafts(s *xdrive.Screen, workspace string) (lines []string) {
	for line := range strings.Lines(s.Run("-w", workspace, "status")) {
		lines = append(lines, strings.Join(strings.Fields(line), " "))
	}
	return lines
}

func TestTheWindowCarriesOnFromRelease1(t *testing.T) {
	path := filepath.Join(t.TempDir(), "old.db")
	carryOnFromRelease1(t, xdrive.Start(t), path, path)
}

// carryOnFromRelease1 has the window migrate a workspace, add to one of its drafts and push them.
// The test knows the file by one path, and the program may know it by another.
func carryOnFromRelease1(t *testing.T, s *xdrive.Screen, localPath, path string) {
	server := fx.Serve(t, practice.Options{}, fx.Example()...)
	writeFirstRelease(t, localPath, server.Root)
	backups := func() []string { return fx.Must(filepath.Glob(localPath + ".*.bak")) }
	s.Open("-w", path)
	s.Until("the backup before migrating", func() bool { return len(backups()) == 1 })
	stored := []string{
		"profile:sip:engine-2@example.org#1 conflict Engine 2",
		"profile:sip:engine-3@example.org#1 deleted Engine 3",
		"profile:sip:engine-4@example.org#1 edited Engine 4",
		"profile:sip:lz-9@example.org#1 new Löschzug 9",
	}
	if found := drafts(s, path); !slices.Equal(found, stored) {
		t.Fatalf("the drafts are %q", found)
	}
	s.Settle()
	openUser(s, "engine 4")
	goToSetting(s, "user priority")
	s.Key("ctrl+a")
	s.Type("42")
	s.Key("Return")
	s.Key("ctrl+p", "Return")
	s.Key("Tab", "Return") // Push now, although that deletes a document
	s.Until("the push", func() bool { return slices.Equal(drafts(s, path), stored[:1]) })
	s.Quit()

	if doc := server.Holds(engine4); fx.Value(doc, emergency) != "true" || fx.Value(doc, "Priority") != "42" {
		t.Errorf("the server lacks the old edit or the new one:\n%s", doc.Bytes())
	}
	if server.Holds(fx.User("Engine 3")) != nil || server.Holds(fx.User("LZ 9")) == nil {
		t.Error("the server still has the deleted user, or lacks the new one")
	}
}
