package cli

import (
	"strings"
	"testing"

	"mcadmin/internal/testkit/reference"
)

func TestAPlaceIsUsedAndMovedForAll(t *testing.T) {
	const (
		e5      = "profile:sip:engine-5@example.org"
		alias   = " --alias sip:port@roles.example.org"
		yard    = "area at 50.005,10.005"
		stadium = "area at 50,10.0001"
		files   = "../areafile/testdata/"
	)
	s := newSession(t)
	s.run("new profile "+exampleID+" --name Four", 0, "")
	s.run("new mcvideo-profile "+exampleID+" --name Four", 0, "")
	s.run("new profile sip:engine-5@example.org --name Five", 0, "")
	s.run("new group sip:fire-west@example.org --name West", 0, "")
	s.run("add mcvideo-profile:"+exampleID+" FunctionalAliasList sip:port@roles.example.org", 0, "")
	s.write("reversed.wkt", "POLYGON ((10.01 50.01, 10.01 50, 10 50, 10 50.01, 10.01 50.01))") // from another corner
	s.run("area import G permitted-geographic-area DIR/reversed.wkt", 0, "")

	s.run("place use Yard --all"+alias, 2, "Yard")
	s.run("place set Yard "+files+"other-wkt.txt", 0, "0 changed")
	s.run("place set Depot DIR/reversed.wkt", 1, `the place "Yard" already`)
	s.run("place use yard --all"+alias, 0, "3 changed")
	s.run("place use Yard --all"+alias, 0, "0 changed")
	s.run("place use Yard --user "+exampleID+" --affiliate sip:fire-west@example.org", 0, "")
	for _, effect := range []string{"Entering activates", "Leaving deactivates", "Entering affiliates to", "Leaving deaffiliates from"} {
		s.run(yard, 0, effect)
	}
	s.run("place list", 0, "documents: 4")
	before := s.run("cat "+e5, 0, "")

	s.run("place set Yard "+files+"parts-islands.geojson --all-parts --dry-run", 0, "")
	s.run("place set Yard "+files+"circle-point.geojson", 0, "4 changed")
	s.run(yard, 0, "No area holds")
	s.run(stadium, 0, "Leaving deaffiliates from")
	written := [][]byte{[]byte(s.run("cat U", 0, "")), []byte(s.run("cat G", 0, ""))}
	s.run("undo", 0, "")
	s.run("place list", 0, "Polygon of 4 corners")
	if s.run("cat "+e5, 0, "") != before {
		t.Error("one Undo did not take the move back")
	}

	s.run("place set Yard "+files+"parts-islands.geojson --all-parts", 0, "4 changed")
	if got := strings.Count(s.run("area export "+e5, 0, ""), `"Polygon"`); got != 6 {
		t.Errorf("%d areas for both sides of three parts", got)
	}
	s.run("area import G mandatory-geographic-area DIR/reversed.wkt", 0, "")
	s.run("place list", 0, "1 left behind")
	s.run("validate", 0, "left behind")
	s.run("fix G", 0, "")
	if strings.Contains(s.run("place list", 0, ""), "left behind") {
		t.Error("the fix left it behind")
	}

	s.run("place use Yard --remove --user sip:engine-5@example.org"+alias, 0, "1 changed")
	s.run("role save Crew Priority=9", 0, "")
	s.run("role apply Crew --user sip:engine-5@example.org", 0, "")
	s.run("place list", 0, "documents: 3")
	s.run("place use Yard --for-role Crew"+alias, 0, "1 changed")
	s.run("place list", 0, "documents: 4")
	s.run("place rm Yard", 0, "")
	s.run("place list --json", 0, "[]")
	t.Run("xmllint", func(t *testing.T) {
		if complaints := strings.Join(reference.Validate(t, 18, written...), ""); complaints != "" {
			t.Error(complaints)
		}
	})
}

const (
	portAlias  = " --alias sip:port@roles.example.org"
	portLeaves = " FunctionalAliasList/entry[sip:port@roles.example.org]/LocationCriteriaForDeactivation/ExitSpecificArea "
)

// withYard starts with one user and the place Yard, beside files of areas that lie across it, within it and far from it.
func withYard(t *testing.T) terminalSession {
	s := newSession(t)
	s.run("new profile "+exampleID+" --name Four", 0, "")
	s.write("yard.wkt", "POLYGON ((10 50, 10.01 50, 10.01 50.01, 10 50.01, 10 50))")
	s.write("across.wkt", "POLYGON ((10.005 50.005, 10.02 50.005, 10.02 50.02, 10.005 50.02, 10.005 50.005))")
	s.write("within.wkt", "POLYGON ((10.001 50.001, 10.002 50.001, 10.002 50.002, 10.001 50.002, 10.001 50.001))")
	s.write("far.wkt", "POLYGON ((11 50, 11.01 50, 11.01 50.01, 11 50.01, 11 50))")
	s.run("place set Yard DIR/yard.wkt", 0, "Yard is a new place.")
	return s
}

func TestEndingAUseRemovesWhatWasLeftBehind(t *testing.T) {
	s := withYard(t)
	s.run("place use Yard --all"+portAlias, 0, "1 changed")
	s.run("place set yard DIR/yard.wkt", 0, "Yard stays where it is.")
	s.run("place set yard DIR/far.wkt", 0, "Yard has moved.")
	s.run("area import U"+portLeaves+"DIR/yard.wkt", 0, "")
	s.run("place list", 0, "1 left behind")
	s.run("place use Yard --all --remove"+portAlias, 0, "1 changed")
	s.run("area at 50.005,10.005", 0, "No area holds")
}

func TestForgettingAPlaceNamesTheRolesThatLoseIt(t *testing.T) {
	s := withYard(t)
	s.run("role save Crew Priority=9", 0, "")
	s.run("place use Yard --for-role Crew"+portAlias, 0, "")
	s.run("place rm yard", 0, "The role Crew no longer gives Yard.")
}

func TestAUserIsNoGroupToAffiliateTo(t *testing.T) {
	withYard(t).run("place use Yard --all --affiliate "+exampleID, 1, "is a user")
}

func TestOverlappingPlacesInOneRuleAreWarnedOf(t *testing.T) {
	for file, want := range map[string]bool{"across": true, "within": true, "far": false} {
		s := withYard(t)
		s.run("place set Other DIR/"+file+".wkt", 0, "")
		s.run("place use Other --all"+portAlias, 0, "")
		for range 2 { // the second time, the rule has Yard's own area too
			var said strings.Builder
			program := Program{In: strings.NewReader(""), Out: &said, Err: &said}
			status := Run(t.Context(), program, strings.Fields("place use Yard --all"+portAlias))
			if status != 0 || strings.Contains(said.String(), "overlaps another area") != want {
				t.Errorf("%s: status %d\n%s", file, status, &said)
			}
		}
	}
}

func TestARoleWarnsOfOverlappingPlacesToo(t *testing.T) {
	s := withYard(t)
	s.run("place set Other DIR/across.wkt", 0, "")
	s.run("role save Crew Priority=9", 0, "")
	s.run("role apply Crew --all", 0, "")
	s.run("place use Other --for-role Crew"+portAlias, 0, "")
	s.run("place use Yard --for-role Crew"+portAlias, 0, "Yard overlaps another area")
	s.run("place use Yard --for-role Crew --affiliate "+exampleID, 1, "is a user")
}

func TestARenamedPlaceStaysInItsRoles(t *testing.T) {
	s := withYard(t)
	s.run("place set Other DIR/far.wkt", 0, "")
	s.run("role save Crew Priority=9", 0, "")
	s.run("role apply Crew --all", 0, "")
	s.run("place use Yard --for-role Crew"+portAlias, 0, "1 changed")
	s.run("role list", 0, "1 field  0 groups  1 alias  1 holder\n")
	s.run("place rename Yard other", 1, "other")
	s.run("place rename Yard YARD", 0, "")
	s.run("place rename yard Depot", 0, "yard is now called Depot")
	s.run("role drift Crew", 0, "0 of 1")
	s.run("place use Depot --for-role Crew --remove"+portAlias, 0, "1 changed")
	s.run("area at 50.005,10.005", 0, "No area holds")
	s.run("role take Crew --all --dry-run", 0, "Without --dry-run: 1 user no longer holds Crew")
	s.run("role take Crew --all", 0, "1 user no longer holds Crew")
	s.run("role take Crew --all", 0, "0 users no longer hold Crew")
}
