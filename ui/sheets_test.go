package ui

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	fx "mcadmin/internal/testkit/fixture"
)

func TestARosterIsImportedAndPushed(t *testing.T) {
	server, w := county(t)
	u := open(t, w)
	u.next = filepath.Join(t.TempDir(), "roster.csv")
	fx.Check(t, os.WriteFile(u.next, []byte("Group;Member;Priority\r\nsip:harbour@example.org;sip:engine-4@example.org;900\r\n"), 0o600))
	u.menu("Import a sheet…")
	u.press("Preview")
	u.sees("Nothing was changed", "row 2")
	u.press("Close")
	fx.Check(t, os.WriteFile(u.next, []byte("Group;Member;Priority\r\nsip:harbour@example.org;sip:engine-4@example.org;90\r\n"), 0o600))
	u.menu("Import a sheet…")
	u.press("Preview")
	u.press("Apply to 2 documents")
	u.push("Push 2 drafts")
	if fx.Value(server.Holds(fx.Group("Harbour")), "list/entry["+engine4.ID+"]/user-priority") != "90" || !strings.Contains(fx.Value(server.Holds(engine4), "OnNetwork/MCPTTGroupInfo"), "harbour") {
		t.Error("the server lacks the membership")
	}
}
