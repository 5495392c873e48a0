package sheets

import (
	"strings"
	"testing"

	"mcadmin/internal/plaintext"
	"mcadmin/internal/sheet"
	fx "mcadmin/internal/testkit/fixture"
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
