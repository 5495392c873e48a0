package sheets

import (
	"errors"
	"slices"
	"strings"
	"testing"

	team "mcadmin/internal/catalogue"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/roles"
	"mcadmin/internal/sheet"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

const emergencyHeading = "Make emergency group calls"

var removing = request{Options: Options{RemoveOthers: true}}

func preferring(side Side) request { return request{Options: Options{Prefer: side}} }

func retire(t *testing.T, w *workspace.Workspace, ref model.Ref) {
	update(t, w, func(tx *workspace.Tx) error { return editing.ChangeID(tx, ref.ID, "") })
}

func TestOnlyEditedCellsApplyOnAColleaguesComputer(t *testing.T) {
	for how, rearrange := range map[string]func(grid) grid{
		"as it was":       func(g grid) grid { return g },
		"rows deleted":    func(g grid) grid { return g.without(e3) },
		"columns deleted": func(g grid) grid { return g.keep("Name", "user", emergencyHeading) },
		"sorted": func(g grid) grid {
			slices.Reverse(g[1:])
			return g
		},
		"sorted without the stamps": func(g grid) grid {
			last := len(g[0]) - 1
			g[1][last], g[2][last], g[3][last] = g[2][last], g[3][last], g[1][last]
			return g
		},
	} {
		t.Run(how, func(t *testing.T) {
			file := rearrange(users(t, station(t)).set(e1, "Name", "Pump 1")).file(t)
			colleague := station(t)
			fx.Edit(t, colleague, e1, emergency+"=false")
			fx.Edit(t, colleague, e2, emergency+"=false", name+"=Pump 2")
			if o := accepted(t, colleague, file, request{}); o.changed != 1 {
				t.Errorf("%d changed", o.changed)
			}
			fx.Want(t, colleague, e1, name, "Pump 1")
			fx.Want(t, colleague, e1, emergency, "false")
			unchanged(t, colleague, file, request{})
			accepted(t, colleague, file, request{Options: Options{Replace: true}})
			fx.Want(t, colleague, e2, emergency, "true")
		})
	}
}

func TestAListCellMergesItemByItem(t *testing.T) {
	w, east := station(t), fx.Group("east")
	file := users(t, w).set(e1, "Groups", "Fire South").set(e2, "Groups", "").file(t)
	fx.Put(t, w, fx.New(east))
	fx.Edit(t, w, e1, groups+"+="+east.ID)
	accepted(t, w, file, removing)
	fx.Want(t, w, e1, groups, ids(east, south))
	fx.Want(t, w, e1, "ImplicitAffiliations", "")
	fx.Want(t, w, north, "list", "")

	file = users(t, w).set(e1, "Groups", ids(east, south, north)).file(t)
	fx.Edit(t, w, e1, groups+"-="+south.ID)
	accepted(t, w, file, request{})
	fx.Want(t, w, e1, groups, ids(east, north))
}

func TestDeletingAGroupThatAColleagueRenamedIsNotPassedOver(t *testing.T) {
	w, renamed := station(t), fx.Group("far north")
	file := users(t, w).set(e1, "Groups", "").file(t)
	fx.Edit(t, w, e1, groups+"-="+north.ID, groups+"+="+renamed.ID)
	unchanged(t, w, file, request{}).says(t, "it is still there: "+renamed.ID)
}

func TestACellThatBothSidesChangedIsAClash(t *testing.T) {
	w := station(t)
	file := users(t, w).set(e1, "User priority", "20").set(e2, "User priority", "30").set(e3, "User priority", "40").file(t)
	for _, ref := range []model.Ref{e1, e2, e3} {
		fx.Edit(t, w, ref, "Priority=40")
	}
	clashes := refused(t, w, file, request{}).says(t, `(User priority): the sheet has "20" for `+e1.ID+`, but since the export it has become "40"`).refusal().Clashes()
	if len(clashes) != 2 {
		t.Fatalf("%v", clashes)
	}
	unchanged(t, w, file, preferring(WorkspaceSide))
	accepted(t, w, file, request{Options: Options{Prefer: SheetSide, Settled: map[ClashKey]Side{clashes[1].Clash.Key: WorkspaceSide}}})
	fx.Want(t, w, e1, "Priority", "20")
	fx.Want(t, w, e2, "Priority", "40")
}

func TestAnEmptiedCellTakesItsValueAwayButGrantsNothing(t *testing.T) {
	w := station(t)
	fx.Edit(t, w, e1, "Status=false", "ProfileName=Night")
	accepted(t, w, users(t, w).set(e1, "Profile name", "").set(e1, "Profile is enabled", "").file(t), request{}).says(t, `"Night" is taken away`, "Write yes or no")
	fx.Want(t, w, e1, "ProfileName", "")
	fx.Want(t, w, e1, "Status", "false")
}

func TestRowsAndColumnsThatWereAddedApplyAsMadeByHand(t *testing.T) {
	w, copied, typed := station(t), fx.User("e4"), fx.User("e5")
	g := users(t, w).keep("user", "Name", "User priority")
	g = append(g, slices.Clone(g[1]), []string{typed.ID, "Engine 5", "", ""})
	g[4][0] = copied.ID
	g[0] = append(g[0], emergencyHeading)
	g[2] = append(g[2], "no")
	accepted(t, w, g.file(t), request{}).says(t, "Row 5: this row was exported under another ID")
	fx.Want(t, w, copied, "Priority", "10")
	fx.Want(t, w, typed, name, "Engine 5")
	fx.Want(t, w, e1, emergency, "true")
	fx.Want(t, w, e2, emergency, "false")
}

func TestAStampThatCannotBeTrustedIsRefused(t *testing.T) {
	w := station(t)
	g := users(t, w).keep("user", "Name")
	short := gridOf(exported(t, w, sheet.CSV, Export{Shape: UserSheet, Fields: UserSheet.UsualFields()})).keep("user", "Name")
	g[1][2] = strings.Replace(g[1][2], "b", "c", 1)
	g[2] = short[2]
	refused(t, w, g.file(t), request{}).says(t, "row 2, column C: what this row was exported as has been altered", "row 3, column C: this row was pasted")
}

func TestARetiredUserComesBackOnlyOnRequest(t *testing.T) {
	w := station(t)
	g := users(t, w)
	retire(t, w, e2)
	unchanged(t, w, g.file(t), request{}).says(t, "is left out")
	refused(t, w, g.set(e2, "Name", "Pump 2").file(t), request{}).says(t, "was edited, but that is not in the workspace now")
	accepted(t, w, g.file(t), preferring(SheetSide))
	fx.Want(t, w, e2, name, "Pump 2")
	fx.Want(t, w, e2, emergency, "true")
}

// pulled marks every document as being on a server.
func pulled(t *testing.T, w *workspace.Workspace) *workspace.Workspace {
	records := fx.Must(w.Records(t.Context(), workspace.Filter{}))
	fx.Check(t, w.Transact(t.Context(), workspace.ActionPull, "Pull", "", func(tx *workspace.Tx) error {
		for _, old := range records {
			r := old
			r.Base = r.Head
			r.Origin = 0
			fx.Check(t, tx.Save(old, r, nil))
		}
		return nil
	}))
	return w
}

func TestAUserWhoLeftTheServerBeforeAColleaguesFirstPullStaysGone(t *testing.T) {
	colleague := fx.Workspace(t)
	fx.Put(t, colleague, fx.New(e1))
	unchanged(t, pulled(t, colleague), users(t, pulled(t, station(t))).file(t), request{})
}

func TestAnExportFillsAnEmptyWorkspace(t *testing.T) {
	w, empty := fx.Workspace(t), fx.Workspace(t)
	fx.Put(t, w, fx.Example()...)
	before := users(t, pulled(t, w))
	accepted(t, empty, before.file(t), request{})
	after := users(t, empty)
	for _, row := range before[1:] {
		again := after[slices.IndexFunc(after, func(other []string) bool { return slices.Equal(other[:2], row[:2]) })]
		for i, cell := range row[:len(row)-1] {
			if cell != "" && again[i] != cell {
				t.Errorf("%s of %s is %q, want %q", before[0][i], row[0], again[i], cell)
			}
		}
	}
}

func TestTheRoleColumnAppliesARoleOnlyWhereItWasChanged(t *testing.T) {
	w := station(t)
	saveCrew(t, w)
	accepted(t, w, users(t, w).set(e1, "role", "crew").set(e2, "role", "Crew").set(e2, "User priority", "9").file(t), request{})
	fx.Want(t, w, e1, "Priority", "7")
	fx.Want(t, w, e2, "Priority", "9")
	again := users(t, w)
	if role := again.keep("user", "role")[1][1]; role != "Crew" {
		t.Errorf("the role is exported as %q", role)
	}
	unchanged(t, w, again.file(t), request{})
	unchanged(t, station(t), again.file(t), request{})
}

func TestTheRoleCellIsAList(t *testing.T) {
	w := station(t)
	saveCrew(t, w)
	update(t, w, func(tx *workspace.Tx) error {
		role, err := roles.Edited(team.Role{Name: "Diver, senior"}, fx.New(e1), fx.New(e1, "Priority=8", groups+"+="+south.ID))
		return errors.Join(err, roles.Save(tx, role))
	})
	holds := func(want string) {
		t.Helper()
		if got := users(t, w).keep("user", "role")[1][1]; got != want {
			t.Errorf("the roles are %q, want %q", got, want)
		}
	}
	accepted(t, w, []byte("user,role\n"+e1.ID+",\"crew; diver, senior\"\n"), request{})
	holds("Crew; Diver, senior")
	fx.Want(t, w, e1, "Priority", "8")
	fx.Want(t, w, south, "list", e1.ID)
	accepted(t, w, []byte("user,role\n"+e1.ID+",\"Diver, senior\"\n"), request{}).says(t, "kept Crew")
	accepted(t, w, users(t, w).set(e1, "role", "Crew").file(t), request{}).says(t, "no longer holds Diver, senior")
	holds("Crew")
	fx.Want(t, w, e1, "Priority", "8")
}

func TestARosterMerges(t *testing.T) {
	w := station(t)
	g := members(t, w).set(e1, "priority", "5")
	fx.Edit(t, w, north, memberPath(e1, "on-network-recvonly=true"), "list+="+e3.ID)
	accepted(t, w, g.without(e2).file(t), request{}).says(t, "kept "+e2.ID, "--remove-others")
	fx.Want(t, w, north, memberPath(e1, "user-priority"), "5")
	fx.Want(t, w, north, memberPath(e1, "on-network-recvonly"), "true")
	accepted(t, w, g[:2].file(t), removing).says(t, "kept 1 member of "+north.ID)
	fx.Want(t, w, north, "list", ids(e1, e3))

	g = members(t, w)
	fx.Edit(t, w, north, "list-="+e3.ID, memberPath(e1, "user-priority=6"))
	unchanged(t, w, g.file(t), removing).says(t, e3.ID+" has left")
	g.set(e3, "priority", "1").set(e1, "priority", "2").set(e1, "Must acknowledge a call", "yes")
	if clashes := refused(t, w, g.file(t), request{}).refusal().Clashes(); len(clashes) != 2 {
		t.Errorf("%v", clashes)
	}
	accepted(t, w, g.file(t), preferring(SheetSide))
	fx.Want(t, w, north, memberPath(e3, "user-priority"), "1")
}
