package cli

import (
	"testing"

	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/model"
)

func TestSuspendPushesNothingElseOfADraft(t *testing.T) {
	engine := fx.User("Engine 4")
	server, s := fx.Serve(t, practice.Options{}, fx.New(engine, "Priority=5")), newSession(t)
	onServer := func(want string) {
		t.Helper()
		doc := server.Holds(engine)
		if got := fx.Value(doc, "Status") + " " + fx.Value(doc, "Priority"); got != want {
			t.Errorf("the server has %s, want %s", got, want)
		}
	}
	s.run("config cms "+server.Root, 0, "")
	s.run("pull U", 0, "")
	s.run("suspend sip:nobody@example.org", 2, "not in the workspace")
	s.run("suspend "+exampleID+" --dry-run", 0, "1 would change")
	s.run("set U Priority=9", 0, "")
	s.run("suspend "+exampleID+" --push", 0, "pushed")
	onServer("false 5")
	s.run("diff", 0, "9")
	s.run("push", 0, "pushed")
	onServer("false 9")
	s.run("resume "+exampleID, 0, "1 changed")
	onServer("false 9")
	s.run("resume "+exampleID+" --push", 0, "pushed")
	onServer("true 9")
	if drafts := s.run("diff", 0, ""); drafts != "" {
		t.Errorf("a draft is left: %s", drafts)
	}
}

func TestRetireTakesASuccessorAndAddFollowsInTheCatalogue(t *testing.T) {
	const alias = "sip:port@roles.example.org"
	s := newSession(t)
	for _, line := range []string{
		"new profile " + exampleID, "new profile sip:c1@example.org", "new profile sip:c2@example.org", "new service example.org",
		"set U PrivateEmergencyAlert/entry/uri-entry=sip:c1@example.org", "add service functional-alias-list " + alias, "add U FunctionalAliasList " + alias,
	} {
		s.run(line, 0, "")
	}
	s.run("get service functional-alias-entry["+alias+"]/mcptt-user-list", 0, exampleID)
	s.run("retire sip:c1@example.org --dry-run", 0, "loses their emergency target")
	s.run("retire sip:c1@example.org --successor sip:c3@example.org", 2, "pull it first")
	s.run("retire sip:c1@example.org --successor sip:c2@example.org", 0, "2 changed")
	s.run("get U PrivateEmergencyAlert/entry/uri-entry", 0, "sip:c2@example.org")
}

func TestLocationRulesAreToldByName(t *testing.T) {
	const location = "location:" + exampleID
	s := newSession(t)
	for _, line := range []string{
		"new profile " + exampleID + " --name Pump", "new profile sip:c1@example.org --name Control", "new location " + exampleID,
		"add " + location + " ruleset control",
		"add " + location + " ruleset/rule[control]/conditions/identity/one sip:c1@example.org",
		"set " + location + " ruleset/rule[control]/actions/allow-to-share-location-information=true",
	} {
		s.run(line, 0, "")
	}
	s.run("who-can allow-to-share-location-information", 0, "Pump")
	s.run("retire sip:c1@example.org", 0, "Pump loses the location rules towards Control.")
}

func TestAnAliasKeepsItsIDToItself(t *testing.T) {
	const port, quay = " sip:port@roles.example.org", " sip:quay@roles.example.org"
	s := newSession(t)
	for _, line := range []string{"new profile " + exampleID, "new service example.org", "add service functional-alias-list" + port + quay} {
		s.run(line, 0, "")
	}
	s.run("rename "+exampleID+port, 1, "the functional alias"+port)
	s.run("rename"+quay+port, 1, "the functional alias"+port)
	s.run("rename"+quay+" "+exampleID, 1, exampleID)
	s.run("add U FunctionalAliasList sip:prot@roles.example.org", 0, "")
	s.run("rename sip:prot@roles.example.org"+port, 0, "1 changed")
}

func TestACopyOfASuspendedUserSaysSo(t *testing.T) {
	s := newSession(t)
	s.run("new profile "+exampleID, 0, "")
	s.run("suspend "+exampleID, 0, "")
	s.run("new profile sip:spare@example.org --name Spare --from U", 0, "Spare is suspended, as the original is.")
}

func TestAMemberWhoIsAddedAgainLosesNothing(t *testing.T) {
	s := newFireStation(t)
	s.a.do("set :north list/entry["+stationRef("e1").ID+"]/user-priority=7", "push")
	s.a.do("remove :north list @e1", "add :north list @e1")
	s.a.says("status", "No drafts")
	s.a.do("remove :e1 OnNetwork/MCPTTGroupInfo @north", "add :e1 OnNetwork/MCPTTGroupInfo @north")
	s.a.says("status", "No drafts")
}

func TestSuspendReachesWhatTheServerHolds(t *testing.T) {
	engine := fx.User("Engine 4")
	video := model.Ref{Kind: model.KindVideoProfile, ID: engine.ID, Index: 1}
	for _, lines := range [][]string{
		{"suspend " + exampleID + " --push"},
		{"rename " + exampleID + " sip:e104@example.org", "suspend sip:e104@example.org --push"},
		{"rename " + exampleID + " sip:e104@example.org", "suspend " + exampleID + " --push"},
		{"retire " + exampleID, "suspend " + exampleID + " --push"},
	} {
		server, s := fx.Serve(t, practice.Options{}, fx.New(engine), fx.New(video)), newSession(t)
		for _, line := range append([]string{"config cms " + server.Root, "pull U"}, lines...) {
			s.run(line, 0, "")
		}
		for _, ref := range []model.Ref{engine, video} {
			if fx.Value(server.Holds(ref), "Status") != "false" {
				t.Errorf("after %q, %s is live", lines, ref)
			}
		}
		s.run("push", 0, "")
		for _, ref := range []model.Ref{engine, video, {Kind: engine.Kind, ID: "sip:e104@example.org", Index: 1}} {
			if doc := server.Holds(ref); doc != nil && fx.Value(doc, "Status") != "false" {
				t.Errorf("after %q and a push, %s is live", lines, ref)
			}
		}
		s.run("suspend sip:nobody@example.org --push", 2, "nor on the server")
	}
}
