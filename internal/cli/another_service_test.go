package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/model"
)

func TestANewServiceKeepsTheSuspensionAndTheName(t *testing.T) {
	s := newSession(t)
	video, data := "mcvideo-profile:"+exampleID, "mcdata-profile:"+exampleID
	s.run("new profile "+exampleID+" --name Pumper", 0, "")
	s.run("set profile:"+exampleID+" MissionCriticalOrganization=Fire", 0, "")
	s.run("suspend "+exampleID, 0, "")
	s.run("new mcvideo-profile "+exampleID, 0, "Pumper is suspended")
	s.run("get "+video+" Status", 0, "false")
	s.run("get "+video+" MissionCriticalOrganization", 0, "Fire")
	s.run("get "+video+" MCVideoUserID/display-name", 0, "Pumper")

	fx.Check(t, os.WriteFile(filepath.Join(s.dir, "data.csv"), []byte("user,allow-transmit-data\n"+exampleID+",yes\n"), 0o600))
	s.run("sheet import DIR/data.csv", 0, "")
	s.run("get "+data+" Status", 0, "false")
	s.run("get "+data+" MCDataUserID/display-name", 0, "Pumper")

	s.run("set "+video+" Status=true", 0, "")
	s.run("validate", 0, "can still sign in for video")
}

func TestANewServiceListsTheGroupsThatServeIt(t *testing.T) {
	s := newSession(t)
	const north, south = "sip:north@example.org", "sip:south@example.org"
	s.run("new profile "+exampleID, 0, "")
	for _, group := range []string{north, south} {
		s.run("new group "+group, 0, "")
		s.run("add group:"+group+" list "+exampleID, 0, "")
	}
	s.run("add group:"+south+" supported-services "+string(model.EnablerMCVideo), 0, "")
	s.run("new mcvideo-profile "+exampleID, 0, "")
	if got := s.run("get mcvideo-profile:"+exampleID+videoGroups, 0, south); strings.Contains(got, north) {
		t.Errorf("the video groups are %q", got)
	}
	s.run("get group:"+south+" entry["+exampleID+"]/mcvideo-mcvideo-id/@uri", 0, exampleID)
	s.run("can "+exampleID+" video-call "+south+" --service mcdata", 2, "for video alone")
}

func TestAMasterThatDisplacesAnotherSaysSo(t *testing.T) {
	s := newSession(t)
	for _, name := range []string{"master-handhelds.xml", "master-vehicles.xml"} {
		forAll := regexp.MustCompile(`(?s)<mcptt-UE-id>.*</mcptt-UE-id>`).ReplaceAll(fx.Must(os.ReadFile(documentCases+name)), nil)
		fx.Check(t, os.WriteFile(filepath.Join(s.dir, name), forAll, 0o600))
	}
	s.run("import DIR/master-handhelds.xml", 0, "1 new")
	s.run("import DIR/master-vehicles.xml", 0, "takes the place of “Handhelds”")
	s.run("undo", 0, "")
	if out := s.run("devices 00100200-000100-0", 0, "Handhelds"); strings.Contains(out, "mistyped") {
		t.Errorf("the spare digit is taken for a check digit:\n%s", out)
	}
}
