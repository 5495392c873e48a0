package sheets

import (
	"errors"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	team "mcadmin/internal/catalogue"
	"mcadmin/internal/fleet/roles"
	"mcadmin/internal/plaintext"
	"mcadmin/internal/sheet"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

func TestARowOfTotalsIsNobody(t *testing.T) {
	inDomain := request{Choices: Choices{Domain: "example.org"}}
	w := station(t)
	for _, text := range []string{
		"user,Priority\ne1,10\nTotal,10\n", "user\ne1\nTOTAL: 1\n", "user\ne1\nFire Total\ne2\nGesamt\n",
		"Name,user\nEngine 1,e1\nTotal,1\n", "Name,user\nEngine 1,e1\nGrand total,\n", "group,member\nFire North,e1\nTotal,1\n",
	} {
		unchanged(t, w, []byte(text), inDomain).says(t, "Row 3: ", "is taken for a sum")
	}
	total := fx.User("total")
	accepted(t, w, []byte("Organisation,user\nTotal,4711\nTotal,totaller\nFire,"+total.ID+"\n"), inDomain)
	fx.Want(t, w, fx.User("4711"), "MissionCriticalOrganization", "Total")
	accepted(t, w, []byte("user,Priority\ntotal,3\n"), inDomain)
	fx.Want(t, w, total, "Priority", "3")
}

func TestAMergedSubheadingIsNobody(t *testing.T) {
	book := excelize.NewFile()
	for cell, row := range map[string][]string{"A1": {"user", "Name"}, "A2": {"Dispatch"}, "A3": {"e4", "e4"}} {
		fx.Check(t, book.SetSheetRow("Sheet1", cell, &row))
	}
	fx.Check(t, book.MergeCell("Sheet1", "A2", "B2"))
	w := station(t)
	o := accepted(t, w, fx.Must(book.WriteToBuffer()).Bytes(), request{Choices: Choices{Domain: "example.org"}})
	if o.says(t, `Row 2: "Dispatch" is merged across`).changed != 1 {
		t.Errorf("%d changed", o.changed)
	}
	fx.Want(t, w, fx.User("e4"), name, "e4")
}

func understood(text []byte, choices Choices) *Layout {
	choices.SkipUnknown = true
	return fx.Must(Understand("sheet", fx.Must(sheet.Parse(text, plaintext.Encoding{})), choices))
}

func TestWellKnownHeadingsGetSuggestions(t *testing.T) {
	for text, want := range map[string]string{
		"E-mail,Login,Full name,Department\na@x,a,A,Fire\n": "Login=User ID, Full name=Name, Department=Organisation",
		"user,Login,Organisation,Department\na,b,c,d\n":     "",
		"Badge,Shoe\n1,44\n":                                "",
		string(sample("columns-portal.csv")):                "User Log In=User ID, Group Name=Group",
		string(sample("columns-directory.csv")):             "msRTCSIP-PrimaryUserAddress=User ID, DisplayName=Name, Department=Organisation",
	} {
		choices, suggestions := understood([]byte(text), Choices{}).Suggest()
		var got []string
		for _, s := range suggestions {
			got = append(got, s.Column+"="+s.Field.Title())
		}
		if strings.Join(got, ", ") != want || want != "" && len(understood([]byte(text), choices).Read()) != 1 {
			t.Errorf("%q gets %q, want %q", text, got, want)
		}
	}
	skipping := Choices{Columns: map[string]string{"Department": "skip"}}
	if _, suggestions := understood([]byte("user,Department\na,Fire\n"), skipping).Suggest(); suggestions != nil {
		t.Errorf("a choice is overruled by %v", suggestions)
	}
}

func TestADomainIsSuggestedForBareNames(t *testing.T) {
	usual := fx.Must(UsualDomain(t.Context(), station(t)))
	for _, c := range []struct {
		cell        string
		usual, want Domain
	}{
		{"e1", usual, "example.org"}, {"e1", "", ""}, {"e1", "tel:", ""}, {e1.ID, usual, ""},
		{"ann@fire.example", usual, "fire.example"}, {"+44 20 7946 0000", "", "tel:"},
	} {
		if got := understood([]byte("user\n"+c.cell), Choices{}).SuggestDomain(c.usual); got != c.want {
			t.Errorf("%q among users of %q gets %q", c.cell, c.usual, got)
		}
	}
}

func TestAListOfAnotherOrganisationIsNotComplete(t *testing.T) {
	w, medics := station(t), []model.Ref{fx.User("m1"), fx.User("m2")}
	for _, ref := range medics {
		fx.Put(t, w, fx.New(ref, "MissionCriticalOrganization=Ambulance"))
	}
	how := suspending()
	how.Domain = "example.org"
	refused(t, w, []byte("user\nm1\nm2\ne1\n"), how).says(t, `lacks 2 of "Fire" and lists only 1`)
	accepted(t, w, []byte("user\nm1\nm2\ne1\ne2\n"), how)
	fx.Want(t, w, e3, "Status", "false")
}

func TestAJoinersCapitalsAreNamed(t *testing.T) {
	accepted(t, station(t), []byte("user\nE9\n"), request{Choices: Choices{Domain: "example.org"}}).says(t, "sip:E9@example.org is created with its capitals")
}

func TestRememberedColumnsAreNamedByTheirHeadings(t *testing.T) {
	choices := Choices{Columns: map[string]string{"Station": fx.Must(UserSheet.FindField("Groups")).Key, "Phone": Skip.Key}}
	if got := choices.String(); got != "Phone=skip, Station=Groups" {
		t.Error(got)
	}
}

func TestAMonthlyListLeavesAHoldersExceptions(t *testing.T) {
	w := station(t)
	update(t, w, func(tx *workspace.Tx) error {
		role, err := roles.Edited(team.Role{Name: "Crew"}, fx.New(e1), fx.New(e1, "Priority=7", groups+"+="+south.ID))
		return errors.Join(err, roles.Save(tx, role))
	})
	file := []byte("user,role,Groups\n" + e1.ID + ",Crew,Fire North\n")
	accepted(t, w, file, removing)
	fx.Want(t, w, e1, groups, ids(north, south))
	fx.Edit(t, w, e1, "Priority=99")
	unchanged(t, w, file, removing)
}

func TestAJoinerGetsAProfileInEachServiceOfTheirRole(t *testing.T) {
	const limit = "MaxAffiliationsN2"
	video := func(user model.Ref) model.Ref { return model.Ref{Kind: "mcvideo-profile", ID: user.ID, Index: 1} }
	w, first, second := station(t), fx.User("e4"), fx.User("e5")
	update(t, w, func(tx *workspace.Tx) error {
		role, err := roles.Edited(team.Role{Name: "Crew"}, fx.New(video(e1)), fx.New(video(e1), limit+"=4"))
		return errors.Join(err, roles.Save(tx, role))
	})
	file := "user,role,Name,mcvideo-profile:" + limit + "\ne4,Crew,Engine 4\ne5,Crew,Engine 5,6\ne1,Crew\n"
	accepted(t, w, []byte(file), request{Choices: Choices{Domain: "example.org"}}).says(t, "No video profile is loaded for Engine 1,")
	fx.Want(t, w, video(first), limit, "4")
	fx.Want(t, w, video(second), limit, "6")
	if got := fx.Must(w.Record(t.Context(), video(first))).Name; got != "Engine 4" {
		t.Errorf("the video profile is named %q", got)
	}
}
