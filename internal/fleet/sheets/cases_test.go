package sheets

import (
	"testing"

	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/model"
)

// value is what a document should hold.
type value struct {
	ref        model.Ref
	path, want string
}

func telephone(number string) model.Ref {
	return model.Ref{Kind: model.KindProfile, ID: "tel:" + number, Index: 1}
}

func TestSheetsAsPeopleKeepThem(t *testing.T) {
	inDomain := request{Choices: Choices{Domain: "example.org"}}
	mapping := func(pairs ...string) request {
		how := request{Choices: Choices{Domain: "example.org", Columns: map[string]string{}}}
		for i := 0; i < len(pairs); i += 2 {
			how.Columns[pairs[i]] = pairs[i+1]
		}
		return how
	}
	for _, c := range []struct {
		file   string
		how    request
		values []value
		says   []string
	}{
		{"sheets-one-per-station.xlsx", removing, []value{{north, "list", ids(e1, e2)}, {south, "list", e3.ID}}, []string{`"Station A"`, `"Station B"`}},
		{"sheets-hidden-old.xlsx", request{}, []value{{e1, "Priority", "200"}}, []string{`Skipped 1 hidden tab: "Last year"`}},
		{"sheets-hidden-old.xlsx", request{Choices: Choices{Tabs: []string{"last year"}}}, []value{{e1, "Priority", "5"}}, nil},
		{"rows-hidden.xlsx", request{}, []value{{south, "list", ids(e1, e2, e3)}}, []string{"Read 1 hidden or filtered row"}},
		{"rows-hidden.xlsx", request{Options: Options{SkipHidden: true}}, []value{{south, "list", ids(e1, e3)}}, []string{"Skipped 1 hidden"}},
		{"rows-filtered.xlsx", request{}, []value{{fx.User("e8"), emergency, "true"}}, []string{"1 hidden or filtered row"}},
		{"merged-group.xlsx", request{}, []value{{south, "list", ids(e1, e2, e3)}}, nil},
		{"merged-value.xlsx", request{}, []value{{e3, emergency, "true"}, {e3, "MissionCriticalOrganization", "County Fire"}}, nil},
		{"merged-header.xlsx", request{}, []value{{e1, "Priority", "20"}}, []string{"headings in row 2"}},
		{"enc-1250.csv", request{}, []value{{e1, name, "Straż Łęczna"}, {e2, name, "Hasiči Třebíč"}}, []string{"windows-1250", "Straż Łęczna", "--encoding"}},
		{"enc-1254.csv", request{}, []value{{e1, name, "İtfaiye Muğla"}}, []string{"windows-1254"}},
		{"enc-1253.csv", request{}, []value{{e1, name, "Πυροσβεστική ομάδα"}}, []string{"windows-1253"}},
		{"enc-macroman.csv", request{}, []value{{e1, name, "Équipe Rivière"}}, []string{"Mac Roman"}},
		{"ids-case.csv", request{}, []value{{e1, "Priority", "200"}, {e2, "Priority", "200"}}, nil},
		{"ids-invisible.csv", removing, []value{{north, "list", ids(e1, e2)}}, nil},
		{"ids-two-in-cell.csv", request{}, []value{{south, "list", ids(e1, e2, e3)}}, nil},
		{"ids-scheme.csv", request{}, nil, []string{"mailto:e1@example.org has an unusual scheme", "spi:e2", "The nearest is " + e2.ID}},
		{"ids-scheme-2.csv", request{}, nil, []string{"smtp:e1@example.org has an unusual scheme", "The nearest is " + e1.ID}},
		{"ids-bare.csv", inDomain, []value{{south, "list", ids(e1, e2)}}, nil},
		{"ids-phone-numbers.xlsx", request{Choices: Choices{Domain: "tel:"}}, []value{
			{telephone("+15550100001"), name, "Radio 1"}, {telephone("+15550100002"), name, "Radio 2"}, {telephone("+204400100000123"), name, "Radio 3"},
		}, nil},
		{"columns-hr.csv", mapping("staff NUMBER", "skip", "Station", "Organisation", "column E", ""), []value{{e1, "MissionCriticalOrganization", "North"}}, nil},
		{"columns-hr.csv", request{Choices: Choices{SkipUnknown: true}}, nil, []string{`Skipped 3 unknown columns`, `"Staff number", "Station", "Phone"`}},
		{
			"columns-directory.csv", mapping("msRTCSIP-PrimaryUserAddress", "user", "DisplayName", "ProfileName", "Department", "skip", "Enabled", "Status"),
			[]value{{e1, "ProfileName", "Engine 1"}}, nil,
		},
		{"columns-portal.csv", mapping("Group Name", "group", "User Log In", "member", "Listen Only", "Listens only"), []value{{south, "list", e1.ID}}, nil},
		{"columns-portal.csv", mapping("Group Name", "group", "User Log In", "user", "Listen Only", "skip"), []value{{south, "list", e1.ID}}, nil},
		{"list-cell-shortened.csv", request{}, []value{{e1, groups, ids(north, south)}}, []string{"kept Fire North", "--remove-others"}},
		{"list-cell-shortened.csv", removing, []value{{e1, groups, south.ID}, {e1, "ImplicitAffiliations", ""}, {north, "list", e2.ID}}, nil},
		{"roundtrip-zeros.csv", request{}, []value{{e1, discovery, "000000"}}, nil},
		{"roundtrip-zeros-2.csv", request{}, []value{{e1, discovery, "001234"}}, []string{"leading zeros"}},
		{"bool-german.csv", request{}, []value{{e1, emergency, "true"}, {e2, emergency, "false"}}, nil},
		{"title-user-line.csv", request{}, []value{{south, "list", e1.ID}}, []string{"headings in row 4"}},
		{"release-1.0.0-users.csv", request{}, []value{{e1, emergency, "false"}, {e1, "Priority", "0"}}, []string{"Every filled cell applies"}},
		{"release-1.0.0-members.csv", removing, []value{{north, "list", e1.ID}}, nil},
	} {
		t.Run(c.file, func(t *testing.T) {
			w := station(t)
			accepted(t, w, sample(c.file), c.how).says(t, c.says...)
			for _, v := range c.values {
				fx.Want(t, w, v.ref, v.path, v.want)
			}
		})
	}
}

func TestWhatCannotBeReadIsRefusedByItsCell(t *testing.T) {
	w := station(t)
	for file, wants := range map[string][]string{
		"formula-errors.xlsx":    {"row 2, column B (name): #N/A is the error", "row 2, column C (Organisation): #REF!"},
		"formula-uncached.xlsx":  {"row 2, column B (name): this formula has no saved value", "row 2, column C"},
		"ids-bare.csv":           {`row 2, column B (member): "e1@example.org" has no scheme`, "--domain"},
		"ids-phone-numbers.xlsx": {"row 4, column A", "tel:"},
		"columns-hr.csv":         {"row 1, column C (Staff number): there is no such field", "--column"},
		"columns-directory.csv":  {"no row of headings", `Row 2 has "DisplayName"`, "--column"},
	} {
		refused(t, w, sample(file), request{}).says(t, wants...)
	}
	for data, wants := range map[string][]string{
		"group,member,priority,colour\nFire North,sip:ok@x,1,\nFire North,1.55501E+10,,\nFire North,sip:b@x,300,\nsip:none@x,sip:c@x,,\n" +
			"Fire North,sip:ok@x,2,\nFire Nroth,sip:ok@x\n,sip:ok@x\n": {
			"row 1, column D (colour): there is no such field", `row 3, column B (member): "1.55501E+10" is an ID that a spreadsheet has turned`,
			"row 4, column C (priority)", "row 5, column A", "row 6, column C (priority): row 2 gives",
			`row 7, column A (group): no group is named "Fire Nroth". The nearest is ` + north.ID, "row 8, column A (group): the ID is missing",
		},
		"user,role,allow-regroup\nsip:ok@x,,yes\n1.55501E+10,,\nsip:b@x,Pilot,\nsip:c@x,,perhaps,extra\n#NV,,\n": {
			"row 3, column A", "row 4, column B", "row 5, column C", "row 5, column D: this value has no heading", "row 6, column A (user): #NV",
		},
		"name,priority\nEngine 4,1\n":                          {"no row of headings"},
		"user,Groups\nsip:a@x,#N/A\n":                          {"row 2, column B (Groups): #N/A"},
		"user,name,Name\nsip:a@x,A,B\n":                        {"column C (Name): column B is for the same field"},
		"group,member,name\nFire South,sip:a@x sip:b@x,Crew\n": {"several members with one name"},
		"action,group,member\nsuspend,Fire South,sip:a@x\n":    {`"suspend" is no action`},
	} {
		refused(t, w, []byte(data), request{}).says(t, wants...)
	}
	misspelt := []byte("user,Priorty,Shoe size\nsip:a@x,1,44\n")
	refused(t, w, misspelt, request{Choices: Choices{SkipUnknown: true}}).says(t, `column B (Priorty): there is no such field; perhaps "User priority"`)
}
