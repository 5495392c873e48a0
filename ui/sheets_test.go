package ui

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2/test"

	"mcadmin/forms/look"
	fx "mcadmin/internal/testkit/fixture"
)

func (u *user) importSheet(content string) {
	u.t.Helper()
	u.next = filepath.Join(u.t.TempDir(), "sheet.csv")
	fx.Check(u.t, os.WriteFile(u.next, []byte(content), 0o600))
	u.menu("Import a sheet…")
}

// applySheet agrees to the preview.
func (u *user) applySheet() {
	u.t.Helper()
	test.Tap(find(u, "Apply", func(b *look.Button) bool { return strings.HasPrefix(b.Text, "Apply") }))
	u.wait()
}

func (u *user) chooseInSheetDialog(name, option string) {
	u.t.Helper()
	choice := find(u, name, func(s *look.Select) bool { return s.Name == name })
	choice.SetSelectedIndex(slices.IndexFunc(choice.Options, func(text string) bool { return strings.HasPrefix(text, option) }))
	u.wait()
}

func TestARosterIsImportedAndPushed(t *testing.T) {
	server, w := county(t)
	u := open(t, w)
	const roster = "Group;Member;Priority\r\nHarbour;sip:engine-4@example.org;"
	u.importSheet(roster + "900\r\n")
	u.sees("A roster with 1 row", "Harbour")
	u.press("Preview")
	u.sees("Nothing was changed", "Row 2, column C")
	u.next = filepath.Join(t.TempDir(), "marked.csv")
	u.press("Save with the problems marked…")
	if marked := string(fx.Must(os.ReadFile(u.next))); !strings.Contains(marked, "0 to 255") {
		t.Error(marked)
	}
	u.press("Back")
	u.press("Cancel")
	u.importSheet(roster + "90\r\n")
	u.press("Preview")
	u.applySheet()
	u.push("Push 2 drafts")
	priority := fx.Value(server.Holds(fx.Group("Harbour")), "list/entry["+engine4.ID+"]/user-priority")
	if priority != "90" || !strings.Contains(fx.Value(server.Holds(engine4), "OnNetwork/MCPTTGroupInfo"), "harbour") {
		t.Error("the server lacks the membership")
	}
}

func TestAStaffListIsMappedOnceAndFindsLeavers(t *testing.T) {
	w, stays, leaves := fx.Workspace(t), fx.User("e1"), fx.User("e2")
	fx.Put(t, w, fx.New(stays, "MissionCriticalOrganization=Fire"), fx.New(leaves, "MissionCriticalOrganization=Fire", "MCPTTUserID/display-name=Two"))
	u := open(t, w)
	u.importSheet("Badge;Name;Shoe\ne1;Stra\xbf \xa3\xeaczna;44\n")
	u.sees("Which column says who", "Straż Łęczna", "guessed to be windows-1250")
	u.chooseInSheetDialog("Encoding", "windows-1252")
	u.sees("Stra¿ £êczna")
	u.chooseInSheetDialog("Encoding", "windows-1250")
	u.press("Choose…")
	u.click("User ID")
	u.sees("The domain is a suggestion", `Skipped 1 unknown column`)
	u.fill("Domain for bare names", "")
	u.sees("“e1” is no whole ID")
	u.fill("Domain for bare names", "example.org")
	u.sees("is read as " + stays.ID)
	u.press("Preview")
	u.applySheet()
	fx.Want(t, w, stays, "MCPTTUserID/display-name", "Straż Łęczna")

	u.importSheet("Badge;Name;Shoe\ne1;One;44\n")
	u.sees("as you chose them for the last file")
	u.chooseInSheetDialog("Complete list", "Fire")
	u.press("Preview")
	u.sees("The sheet lacks 1 user of Fire", "Suspend nobody")
	u.click("Two")
	u.press("Suspend 1 user")
	u.press("Cancel")
	u.press("Preview")
	u.press("Suspend 1 user") // the tick is kept
	u.applySheet()
	fx.Want(t, w, leaves, "Status", "false")
	fx.Want(t, w, stays, "Status", "true")
}

func TestFieldsAndADomainAreSuggestedForAStaffList(t *testing.T) {
	w, joiner := fx.Workspace(t), fx.User("e2")
	fx.Put(t, w, fx.New(fx.User("e1")))
	u := open(t, w)
	u.importSheet("Email,Login,Department,Badge\nann@mail.example,e2,Fire,b7\n")
	u.sees("“Login” as User ID, “Department” as Organisation", "is read as "+joiner.ID)
	u.press("Preview")
	u.applySheet()
	fx.Want(t, w, joiner, "MissionCriticalOrganization", "Fire")

	u.importSheet("Badge,Login\nb7,e3\n")
	u.press("Skip")
	u.click("User ID")
	u.sees("is read as " + fx.User("b7").ID)
}

func TestAnExportComesBackAndItsClashIsSettled(t *testing.T) {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.New(engine4, "Priority=111", "ParticipantType=Diver"))
	u := open(t, w)
	u.next = filepath.Join(t.TempDir(), "users.csv")
	u.menu("Export a user sheet…")
	u.sees("7 columns")
	u.fill("Find a column", emergency)
	u.click(emergency)
	u.press("Export…")
	exported := string(fx.Must(os.ReadFile(u.next)))
	if !strings.Contains(exported, "user,profile,role,Name,") || !strings.Contains(exported, emergency) {
		t.Fatal(exported)
	}
	fx.Edit(t, w, engine4, "Priority=6", "ParticipantType=Pilot")
	u.importSheet(strings.Replace(exported, "111", "5", 1))
	u.sees("only the cells that were edited apply")
	u.press("Preview")
	u.sees("Both sides changed 1 thing", "Here: 6")
	u.press("Sheet: 5")
	u.press("Continue")
	u.applySheet()
	fx.Want(t, w, engine4, "Priority", "5")
	fx.Want(t, w, engine4, "ParticipantType", "Pilot")
}

func TestAHiddenTabIsReadOnlyWhenItIsChosen(t *testing.T) {
	w, first := fx.Workspace(t), fx.User("e1")
	u := open(t, w)
	u.next = "../internal/fleet/sheets/testdata/sheets-hidden-old.xlsx"
	u.menu("Import a sheet…")
	u.sees("Skipped 1 hidden tab", "Current: A list of users")
	u.tick("Read this tab")
	u.chooseInSheetDialog("Tab", "Last year")
	u.tick("Read this tab")
	u.press("Preview")
	u.applySheet()
	fx.Want(t, w, first, "Priority", "5")
}

func TestTheDialogShowsWhetherHiddenRowsAreRead(t *testing.T) {
	u := open(t, fx.Workspace(t))
	u.next = "../internal/fleet/sheets/testdata/rows-hidden.xlsx"
	u.menu("Import a sheet…")
	u.sees("1 hidden or filtered row will be read like the others", "sip:e2@example.org")
	u.tick("Leave out hidden rows")
	u.sees("1 hidden or filtered row will be left out")
	u.seesNo("sip:e2@example.org")
}

func TestTheChoicesOfAnExportOutlastTheChooser(t *testing.T) {
	u := open(t, fenced(t))
	u.menu("Export a user sheet…")
	u.press("Export…") // and cancel
	u.next = filepath.Join(t.TempDir(), "users.ods")
	u.press("Export…")
	u.sees("must end in .csv or .xlsx")
	u.press("Close")
	u.next = filepath.Join(t.TempDir(), "users.csv")
	u.press("Export…")
	u.sees("Written to " + u.next)
	u.seesNo("Blank template…")
}
