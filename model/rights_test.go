package model

import (
	"slices"
	"strings"
	"testing"
	"time"

	"mcadmin/internal/kinds/schema"
)

const (
	e1, e2, e3  = "sip:e1@example.org", "sip:e2@example.org", "sip:e3@example.org"
	membersOnly = "<is-list-member/>"
	grantsJoin  = "<join-handling>true</join-handling>"
	deniesJoin  = "<join-handling>false</join-handling>"
	grantsStart = "<allow-initiate-conference>true</allow-initiate-conference>"
)

func naming(ids ...string) string {
	return `<cp:identity><cp:one id="` + strings.Join(ids, `"/><cp:one id="`) + `"/></cp:identity>`
}

func during(from, until string) string {
	return "<cp:validity><cp:from>" + from + "-01-01T00:00:00Z</cp:from><cp:until>" + until + "-01-01T00:00:00Z</cp:until></cp:validity>"
}

// groupWith returns a group of e1 and e2 with some rules.
func groupWith(t *testing.T, rules ...string) *Document {
	return parsed(t, `<group xmlns="urn:oma:xml:poc:list-service" xmlns:cp="urn:ietf:params:xml:ns:common-policy" `+
		`xmlns:ocp="urn:oma:xml:xdm:common-policy"><list-service uri="sip:north@example.org">`+
		`<list><entry uri="`+e1+`"/><entry uri="`+e2+`"/></list><cp:ruleset>`+strings.Join(rules, "")+`</cp:ruleset></list-service></group>`)
}

func with(t *testing.T, d *Document, edits ...Edit) *Document {
	t.Helper()
	d = d.Clone()
	applied(t, d, edits...)
	return d
}

func findingsOf(d *Document, rule Rule) []Finding {
	return slices.DeleteFunc(d.Check(Ref{}), func(f Finding) bool { return f.Rule != rule })
}

func TestTheEvaluatorIsGivenItsTime(t *testing.T) {
	d := groupWith(t, ruleXML("exercise", membersOnly+during("2500", "2600"), grantsJoin))
	times, join := d.RuleTimes(), fieldIn(t, d, "join-handling")
	if len(times) != 2 {
		t.Fatal(times)
	}
	for at, want := range map[time.Time]bool{times[0].Add(-1): false, times[0]: true, times[1].Add(-1): true, times[1]: false} {
		if d.GrantAt(join, Subject{Member: true}, at).Bool() != want || (len(d.GrantedAt(Subject{Member: true}, at)) == 1) != want {
			t.Errorf("at %s: want %t", at, want)
		}
	}
}

func TestARuleGoesWithItsLastName(t *testing.T) {
	d := groupWith(t, ruleXML("members", membersOnly, grantsJoin), ruleXML("chiefs", naming(e1)+during("2000", "2900"), grantsStart))
	for _, edit := range []Edit{
		Remove{fieldIn(t, d, "rule[chiefs]/conditions/identity/one"), []string{e1}},
		Unset{d.Naming("SIP:e1@EXAMPLE.org")[0]},
		Unset{fieldIn(t, d, "rule[chiefs]/conditions/identity/one")},
		Unset{fieldIn(t, d, "rule[chiefs]/conditions/identity")},
		Unset{fieldIn(t, d, "rule[chiefs]/conditions")},
		Redirect{From: "sip:e1@EXAMPLE.org"},
		Restore{d.Naming(e1)[0], groupWith(t, ruleXML("chiefs", naming(e2), grantsStart))},
	} {
		if got := with(t, d, edit).Keys(d.table.ruleList()); !slices.Equal(got, []string{"members"}) {
			t.Errorf("%s leaves %v", edit, got)
		}
	}
}

func TestRevertingANameBringsBackTheRuleAsItWas(t *testing.T) {
	base := groupWith(t, ruleXML("members", membersOnly, grantsJoin))
	d := with(t, base, Add{fieldIn(t, base, "rule[members]/conditions/identity/one"), e1})
	if got := with(t, d, Restore{d.Naming(e1)[0], base}); !Equal(got, base) {
		t.Error(string(got.Bytes()))
	}
}

func TestATickForMembersNeverReachesStrangers(t *testing.T) {
	for _, conditions := range []string{"", "<cp:identity><cp:many/></cp:identity>", "<ocp:other-identity/>"} {
		d := groupWith(t, ruleXML("all", conditions, deniesJoin))
		join := fieldIn(t, d, "join-handling")
		applied(t, d, Set{join, "true"})
		if !d.Get(join).Bool() || d.Grant(join, Subject{ID: e3}).Bool() {
			t.Error(string(d.Bytes()))
		}
	}
}

func TestARuleThatReachesStrangersIsAWarning(t *testing.T) {
	for conditions, want := range map[string]int{
		"": 1, during("2000", "2900"): 1, `<cp:identity><cp:many domain="example.org"/></cp:identity>`: 1, "<ocp:other-identity/>": 1,
		membersOnly: 0, naming(e1): 0,
	} {
		d := groupWith(t, ruleXML("r", conditions, grantsJoin), ruleXML("idle", "", deniesJoin))
		if got := findingsOf(d, schema.RuleReachesStrangers); len(got) != want {
			t.Errorf("%q: %v", conditions, got)
		}
	}
}

func TestARuleThatNamesAFormerMemberIsAWarning(t *testing.T) {
	d := groupWith(t, ruleXML("chiefs", naming("sip:e1@EXAMPLE.org", e2), grantsJoin))
	applied(t, d, Remove{fieldIn(t, d, "list"), []string{e2}})
	found := findingsOf(d, schema.RuleNamesNonMember)
	if len(found) != 1 || !strings.Contains(found[0].Message, e2) {
		t.Fatal(found)
	}
	applied(t, d, found[0].Fix)
	if len(d.Naming(e1, e2)) != 1 {
		t.Error(string(d.Bytes()))
	}
}

const (
	criterion = "OnNetwork/MCPTTGroupInfo/entry[sip:north@example.org]/RulesForDeaffiliation"
	port      = "sip:port@roles.example.org"
	pump      = "sip:pump@roles.example.org"
)

// deaffiliating returns a profile that leaves a group at a place while one of some aliases is active, and the list of those.
func deaffiliating(t *testing.T, aliases ...string) (*Document, Field) {
	d := profileWith(t, "")
	applied(t, d, Add{fieldIn(t, d, "OnNetwork/MCPTTGroupInfo"), "sip:north@example.org"})
	list := fieldIn(t, d, criterion+"/ListOfActiveFunctionalAliasCriteria")
	applied(t, d, Add{fieldIn(t, d, criterion+"/ListOfLocationCriteria/EnterSpecificArea"), ""}, AddAll{list, aliases})
	return d, list
}

func TestACriterionGoesWithItsLastAlias(t *testing.T) {
	d, list := deaffiliating(t, port, pump)
	rule := fieldIn(t, d, criterion)
	one := with(t, d, Redirect{From: pump})
	if !one.Has(rule) {
		t.Fatal("it went while it still had an alias")
	}
	for _, edit := range []Edit{Redirect{From: port}, Remove{list, []string{port}}, Unset{list}} {
		if got := with(t, one, edit); got.Has(rule) || !got.Has(rule.Parent().Parent()) {
			t.Errorf("%s leaves %s", edit, got.Bytes())
		}
	}
	if got, clashes := Merge(d, one, with(t, d, Redirect{From: port}), nil); got.Has(rule) || clashes != nil {
		t.Errorf("two removals leave %s, %v", got.Bytes(), clashes)
	}
}

func TestEmptyingTheCallersWarns(t *testing.T) {
	d := profileWith(t, "")
	callers := fieldIn(t, d, "IncomingPrivateCallList/PrivateCallURI")
	applied(t, d, AddAll{callers, []string{e1, e2}})
	one, other := with(t, d, Redirect{From: e1}), with(t, d, Redirect{From: e2})
	if got := Widenings(d, one); got != nil {
		t.Error(got)
	}
	if got := Widenings(one, with(t, one, Redirect{From: e2})); len(got) != 1 || !strings.Contains(got[0].Message, "anybody may now call") {
		t.Error(got)
	}
	open := with(t, one, Set{fieldIn(t, d, "allow-to-receive-private-call-from-any-user"), "true"})
	if got := append(Widenings(one, open), Widenings(open, with(t, open, Unset{callers}))...); got != nil {
		t.Error(got)
	}
	if got, clashes := Merge(d, one, other, nil); len(clashes) != 1 || !got.Has(callers) {
		t.Errorf("two removals opened the list: %v", clashes)
	}
}

func TestIDsCompareAsSIPSays(t *testing.T) {
	const loud = "SIP:e1@EXAMPLE.org"
	d := groupWith(t, ruleXML("chiefs", naming(loud), grantsJoin))
	list := fieldIn(t, d, "list").List()
	if err := d.Apply(Add{list, loud}); err == nil {
		t.Error("added twice")
	}
	if !d.Grant(fieldIn(t, d, "join-handling"), Subject{ID: e1}).Bool() || d.Has(list.Item("sip:E1@example.org")) {
		t.Error("the rule or the list compares wrongly")
	}
	edited := with(t, d, AddAll{list, []string{loud}}, SetAll{list, []string{loud}, "user-priority", "3"})
	expectValue(t, edited, "entry["+loud+"]/user-priority", "3")
	for want, got := range map[string]*Document{
		e1 + " " + e2:   edited,
		e2:              with(t, d, Remove{list, []string{loud}}),
		loud + " " + e2: with(t, d, Redirect{e1, loud}),
		e3 + " " + e2:   with(t, d, Redirect{loud, e3}),
	} {
		if keys := strings.Join(got.Keys(list), " "); keys != want {
			t.Errorf("got %s, want %s", keys, want)
		}
	}
	twice := parsed(t, strings.Replace(string(d.Bytes()), e2, loud, 1))
	if len(findingsOf(twice, schema.RuleRepeated)) != 1 {
		t.Error("two spellings are not found to be one member")
	}
	merged, clashes := Merge(d, with(t, d, Add{list, "sip:e3@EXAMPLE.org"}), with(t, d, Add{list, e3}), nil)
	if clashes != nil || !slices.Equal(merged.Keys(list), []string{e1, e2, e3}) {
		t.Error(merged.Keys(list), clashes)
	}
}

func TestAdHocCallsDefaultToOnWhereTheyAreSetUp(t *testing.T) {
	for block, want := range map[string]string{"": "false", "<adhoc-group-call/>": "true"} {
		d := parsed(t, `<service-configuration-info xmlns="urn:3gpp:ns:mcpttServiceConfig:1.0"><service-configuration-params>`+
			`<on-network><anyExt>`+block+`</anyExt></on-network></service-configuration-params></service-configuration-info>`)
		expectValue(t, d, "allow-adhoc-group-call-support", want)
	}
}

func TestOffNetworkEmergenciesNeedPacketPriorities(t *testing.T) {
	d := groupWith(t)
	set := func(path, value string) { applied(t, d, Set{fieldIn(t, d, path), value}) }
	missing := func() int {
		return len(slices.DeleteFunc(d.Check(Ref{}), func(f Finding) bool { return !strings.Contains(f.Message, "no emergency call can") }))
	}
	set("allow-MCPTT-emergency-call", "true")
	onNetworkOnly := missing()
	set("off-network-PDN-type", "IPv4")
	both := missing()
	set("off-network-ProSe-emergency-call-media-PPPP", "7")
	if onNetworkOnly != 0 || both != 2 || missing() != 1 {
		t.Error(onNetworkOnly, both, missing())
	}
}

func TestRightsToAskAreNotLabelledAsConsentOrDemand(t *testing.T) {
	for name, former := range map[string]string{
		"allow-request-locally-initiated-ambient-listening": "Let another user listen in",
		"allow-private-call-media-protection":               "Encrypt speech in private calls",
	} {
		if row := TableOf(KindProfile).MustField(name).row; row.Label == former || !row.IsCalled(former) || !strings.HasPrefix(row.Help, "The right to") {
			t.Errorf("%s: %s", row.Label, row.Help)
		}
	}
}
