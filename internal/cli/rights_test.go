package cli

import (
	"testing"

	fx "mcadmin/internal/testkit/fixture"
)

func TestSwitchingOffClashesWithANewRule(t *testing.T) {
	for side, want := range map[string]string{"--mine": "false", "--theirs": "true", "--mine join-handling": "false"} {
		s := newFireStation(t)
		s.b.do("add :north ruleset more", "set :north rule[more]/conditions/is-list-member=true rule[more]/actions/join-handling=true", "push")
		s.a.do("set :north join-handling=false")
		s.a.expect("push", 1, "conflict")
		s.a.do("resolve :north "+side, "push")
		s.has("north", "join-handling="+want, "ruleset=members more")
	}
}

func TestRemovalsSayWhatFollows(t *testing.T) {
	const named, everybody = "rule[lead]/conditions/identity/one", "rule[rest]/conditions/identity/many"
	s := newFireStation(t)
	s.a.do("add :north ruleset lead rest", "add :north "+named+" @e1 @e2", "set :north rule[lead]/actions/allow-MCPTT-emergency-call=true",
		"add :north "+everybody+" example.org", "add :north "+everybody+"[1]/except @e3",
		"set :north rule[rest]/actions/join-handling=true")
	s.a.expect("validate", 0, "strangers too")
	s.a.expect("remove :north list @e1", 0, "“lead” still names")
	s.a.do("fix :north", "remove :north list @e2 --rules")
	s.a.prints("get "+stationRef("north").String()+" ruleset", "members\nrest")
	s.a.expect("retire @e3", 0, "no longer leaves out")
}

func TestTheExamplesAirAmbulanceNeverStartsACall(t *testing.T) {
	d := newFireStation(t).newDesk()
	fx.Put(t, fx.Open(t, d.path), fx.Example()...)
	d.expect("can @helimed-1 group-call @air-ambulance", 1, "members to start")
}
