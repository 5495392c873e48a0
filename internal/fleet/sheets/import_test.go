package sheets

import (
	"errors"
	"slices"
	"strings"
	"testing"

	team "mcadmin/internal/catalogue"
	"mcadmin/internal/fleet/roles"
	"mcadmin/internal/plaintext"
	"mcadmin/internal/sheet"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
)

func TestARoster(t *testing.T) {
	w := station(t)
	fx.Edit(t, w, north, memberPath(e1, "user-priority=5"))
	roster := []byte("Spring roster;;\r\n\r\n GROUP ;Member;Name;Priority;listens_only;Remarks;# Shift\r\nfire north;sip:e1@example.org;;;X;on leave;B\r\n" +
		";;;;\r\n;;;;;printed on Monday\r\n GROUP ;Member;Name;Priority;listens_only;Remarks;# Shift\r\nsip:north@example.org; sip:e33@example.org ;L\xf6schzug;9;no\r\n")
	newcomer := fx.User("e33")
	accepted(t, w, roster, request{}).says(t, "the workspace has no user "+newcomer.ID+". The nearest is "+e3.ID+" (Engine 3)")
	fx.Want(t, w, north, "list", ids(e1, e2, newcomer))
	fx.Want(t, w, north, memberPath(e1, "user-priority"), "5")
	fx.Want(t, w, north, memberPath(e1, "on-network-recvonly"), "true")
	fx.Want(t, w, north, memberPath(newcomer, "display-name"), "Löschzug")
	accepted(t, w, roster, request{Options: Options{RemoveOthers: true}})
	fx.Want(t, w, north, "list", ids(e1, newcomer))
	fx.Want(t, w, e2, groups, "")
	accepted(t, w, []byte("Action,group,member\nRemove,Fire North,SIP:e1@example.org\nadd,Fire South,sip:e1@example.org\n"), request{})
	fx.Want(t, w, e1, groups, south.ID)
}

func saveCrew(t *testing.T, w *workspace.Workspace) {
	update(t, w, func(tx *workspace.Tx) error {
		role, err := roles.Edited(team.Role{Name: "Crew"}, fx.New(e1), fx.New(e1, "Priority=7", "allow-regroup=true"))
		return errors.Join(err, roles.Save(tx, role))
	})
}

func TestAUserSheet(t *testing.T) {
	w, added := station(t), fx.User("Engine 5")
	saveCrew(t, w)
	accepted(t, w, []byte("user\trole\tname\tmake emergency group calls\tPriority\tOrganization\tGroups\n"+
		added.ID+"\tcrew\tEngine 5\tyes\t9,00\tFire\tFire North; fire south\n"+e1.ID+"\t\t\tNO\n"+e2.ID+"\tCrew\t\t\t10\n"), request{})
	for path, want := range map[string]string{
		name: "Engine 5", emergency: "true", "Priority": "9", "allow-regroup": "true", "MissionCriticalOrganization": "Fire", groups: ids(north, south),
	} {
		fx.Want(t, w, added, path, want)
	}
	fx.Want(t, w, e1, emergency, "false")
	fx.Want(t, w, e1, name, "Engine 1")
	fx.Want(t, w, e2, "Priority", "10")
	fx.Want(t, w, north, "list", ids(e1, e2, added))
}

func TestAStaffListMayGiveAUserARowForEachGroup(t *testing.T) {
	w := station(t)
	list := []byte("User,Name,Organisation,Group\ne1,Engine 1,Fire,Fire South\ne1,Engine 1,Fire,Fire North\ne2,Engine 2,Fire,south\n")
	accepted(t, w, list, request{Choices{Domain: "example.org"}, Options{RemoveOthers: true}})
	fx.Want(t, w, e1, groups, ids(north, south))
	fx.Want(t, w, e2, groups, south.ID)
}

func TestHeadingsThatFitBothShapesAreNotReadInSilence(t *testing.T) {
	w, list := station(t), []byte("user,group,priority\n"+e3.ID+",Fire South,4\n")
	accepted(t, w, list, request{}).says(t, "are read as users")
	fx.Want(t, w, e3, "Priority", "4")
	accepted(t, w, list, request{Choices: Choices{Columns: map[string]string{"user": "member"}}})
	fx.Want(t, w, south, memberPath(e3, "user-priority"), "4")
}

func TestWholeNumbersInAnySpelling(t *testing.T) {
	row := fx.Must(UserSheet.FindField("Priority")).field.Row()
	for cell, want := range map[string]string{"20.00": "20", "2,00E+01": "20", "２０": "20", "2.05E+01": "", "20.5": "", "1.000": ""} {
		if got, _ := parseCell(row, cell); got != want {
			t.Errorf("%s reads as %q", cell, got)
		}
	}
}

func TestHeadingsInTwoRowsOfACSVFile(t *testing.T) {
	w := station(t)
	accepted(t, w, []byte("User,Emergency group call target,,Limits\n,Group ID,Name,Priority\n"+e1.ID+",Fire South,South,20\n"), request{})
	fx.Want(t, w, e1, "Priority", "20")
	fx.Want(t, w, e1, "EmergencyCall/MCPTTGroupInitiation/entry", south.ID)
	fx.Want(t, w, e1, name, "Engine 1")
}

func TestDomainsCompleteIDs(t *testing.T) {
	for _, c := range []struct{ domain, cell, want string }{
		{"@Example.org", "e1", "sip:e1@example.org"},
		{"example.org", "e1@other.org", "sip:e1@other.org"},
		{"example.org", "+1 555 0100", "sip:+15550100@example.org"},
		{"example.org", "tel:+1555", "tel:+1555"},
		{"tel:", "0044 (0)20 7946-0000", "tel:+442079460000"},
		{"tel:+44", "020 7946 0000", "tel:+442079460000"},
		{"tel:+44", "2079460000", "tel:+442079460000"},
		{"tel:+44", "442079460000", "tel:+442079460000"},
		{"tel:+1", "1 555 010 0001", "tel:+15550100001"},
		{"tel:+47", "47123456", "tel:+4747123456"},
		{"tel:+47", "4747123456", ""},
		{"tel:", "020 7946 0000", ""},
		{"tel:", "e1", ""},
		{"example.org", "Engine 1", ""},
		{"example.org", "1,55501E+10", ""},
	} {
		if got, err := fx.Must(ParseDomain(c.domain)).Complete(c.cell); got != c.want || (err == nil) != (c.want != "") {
			t.Errorf("%q in %s is %q, %v", c.cell, c.domain, got, err)
		}
	}
}

func TestAStaffNumberGetsItsZerosBack(t *testing.T) {
	w, numbered := station(t), fx.User("0042")
	fx.Put(t, w, fx.New(numbered, "ProfileName=007"))
	accepted(t, w, []byte("user,Priority,Profile name\n42,9,7\n"), request{Choices: Choices{Domain: "example.org"}}).says(t, `makes of "007"`)
	fx.Want(t, w, numbered, "Priority", "9")
	fx.Want(t, w, numbered, "ProfileName", "007")
}

func TestWhatASpreadsheetMakesOfATextIsToldFromAnEdit(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"007", "7"}: true, {"1.50", "1,5"}: true, {"0012E3", "1.20E+04"}: true, {"155501000012", "1,55501E+11"}: true, {"true", "WAHR"}: true,
		{"1/2", "01/02/26"}: true, {"1.5", "01.05.26"}: true, {"3-4", "04-Mar"}: true, {"50%", "50,00\u00a0%"}: true, {"8:30", "08:30:00 AM"}: true,
		{"007", "8"}: false, {"1/44/1", "1/44/2"}: false, {"1/2", "1/2/3"}: false, {"true", "FALSCH"}: false, {"Engine 01", "Engine 1"}: false,
	} {
		if isAltered(pair[0], pair[1]) != want {
			t.Errorf("%q to %q is not %v", pair[0], pair[1], want)
		}
	}
}

func TestAMappingIsRememberedForTheSameHeadings(t *testing.T) {
	w := station(t)
	chosen := Choices{Domain: "example.org", Columns: map[string]string{"login": "user", "Rank": "Priority"}, SkipUnknown: true}
	fx.Check(t, Remember(t.Context(), w, accepted(t, w, []byte("Login,Rank,Shoe\ne1,3,44\n"), request{Choices: chosen}).layout))
	recall := func(data []byte, given Choices) (Choices, bool) {
		choices, recalled, err := Recall(t.Context(), w, fx.Must(sheet.Parse(data, plaintext.Encoding{})), given)
		fx.Check(t, err)
		return choices, recalled
	}
	next := []byte("Staff in May\nShoe;RANK;Login\n41;4;e2\n")
	choices, _ := recall(next, Choices{})
	accepted(t, w, next, request{Choices: choices})
	fx.Want(t, w, e2, "Priority", "4")
	given := Choices{Columns: map[string]string{"rank": "skip", "shoe": "Priority"}}
	choices, _ = recall(next, given)
	if said := choices.Beyond(given).String(); said != "Login=user, the domain example.org" {
		t.Errorf("said to be recalled: %s", said)
	}
	accepted(t, w, next, request{Choices: choices})
	fx.Want(t, w, e2, "Priority", "41")
	if _, recalled := recall([]byte("Login,Rank\ne1,3\n"), Choices{}); recalled {
		t.Error("it is recalled for other headings")
	}
}

func TestARefusedSheetIsSavedWithItsProblemsAndGoesInOnceMended(t *testing.T) {
	w := station(t)
	refusal := refused(t, w, users(t, w).set(e2, "User priority", "900").set(e3, "Name", "Pump 3").file(t), request{}).refusal()
	fx.Edit(t, w, e1, emergency+"=false")
	annotated := gridOf(written(t, sheet.XLSX, func(out sheet.Writer) error { return refusal.Write(out, Options{}) }))
	if annotated[0][0] != problemHeading || annotated[1][0] != "" || !strings.HasPrefix(annotated[2][0], `User priority: "900" does not fit`) {
		t.Errorf("%q, %q, %q", annotated[0][0], annotated[1][0], annotated[2][0])
	}
	accepted(t, w, annotated.set(e2, "User priority", "90").file(t), request{})
	fx.Want(t, w, e1, emergency, "false")
	fx.Want(t, w, e2, "Priority", "90")
	fx.Want(t, w, e3, name, "Pump 3")
}

func TestThoseMissingFromACompleteListAreOfferedForSuspension(t *testing.T) {
	w, medic, joiner := station(t), fx.User("m1"), fx.User("e4")
	fx.Put(t, w, fx.New(medic, "MissionCriticalOrganization=Ambulance"))
	list := []byte("user\n" + e1.ID + "\n" + joiner.ID + "\n")
	o := accepted(t, w, list, request{Options: Options{CompleteFor: "fire"}})
	if !slices.Equal(o.Missing, []Person{{e2.ID, "Engine 2"}, {e3.ID, "Engine 3"}}) {
		t.Errorf("missing: %v", o.Missing)
	}
	fx.Want(t, w, e2, "Status", "true")
	fx.Want(t, w, joiner, "MissionCriticalOrganization", "Fire")

	accepted(t, w, list, request{Options: Options{CompleteFor: "Fire", Suspend: func(id string) bool { return id != e3.ID }}})
	fx.Want(t, w, e2, "Status", "false")
	fx.Want(t, w, e2, groups, north.ID)
	fx.Want(t, w, e3, "Status", "true")
	fx.Want(t, w, medic, "Status", "true")

	everybody := Options{CompleteFor: "Fire", Suspend: func(string) bool { return true }}
	refused(t, w, []byte("user\n"), request{Options: everybody}).says(t, "lists nobody")
	accepted(t, w, []byte("user\n"+e2.ID+"\n"+medic.ID+"\n"), request{Options: Options{CompleteFor: "Fire"}}).
		says(t, "Listed, but suspended: "+e2.ID, "of another organisation or none: "+medic.ID)
	load(t, w, list, request{Options: Options{CompleteFor: "Fier"}}).says(t, `no user belongs to "Fier"; there are "Ambulance", "Fire"`)
}

func TestEveryFieldIsFoundByItsHeadingAndItsKey(t *testing.T) {
	for _, shape := range []Shape{UserSheet, Roster} {
		for _, f := range shape.Fields() {
			for _, name := range []string{f.Heading, f.Key} {
				if found, err := shape.FindField(name); found != f {
					t.Errorf("%s gives %+v, %v", name, found, err)
				}
			}
		}
	}
}

func TestATemplateCanBeFilledIn(t *testing.T) {
	w := station(t)
	blank := gridOf(exported(t, w, sheet.XLSX, Export{Shape: Roster, Fields: Roster.UsualFields(), Blank: true}))
	if len(blank) != 1 || strings.Join(blank[0], ",") != "group,member,name,priority" {
		t.Fatalf("%q", blank)
	}
	accepted(t, w, append(blank, []string{"Fire South", e3.ID, "", "4"}).file(t), request{})
	fx.Want(t, w, south, memberPath(e3, "user-priority"), "4")
}
