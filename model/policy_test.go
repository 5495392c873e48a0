package model

import (
	"strings"
	"testing"
)

func ruleXML(id, conditions, actions string) string {
	return `<cp:rule id="` + id + `"><cp:conditions>` + conditions + `</cp:conditions><cp:actions>` + actions + `</cp:actions></cp:rule>`
}

const (
	grantsRegroup = "<allow-regroup>true</allow-regroup>"
	someoneElse   = `<cp:identity><cp:one id="sip:medic-1@example.org"/></cp:identity>`
)

func TestConditions(t *testing.T) {
	for conditions, want := range map[string]string{
		"":          "true",
		someoneElse: "false",
		`<cp:identity><cp:one id="sip:engine-4@example.org"/></cp:identity>`:                                          "true",
		`<identity><one id="sip:engine-4@example.org"/></identity>`:                                                   "true",
		`<cp:identity><cp:many domain="EXAMPLE.org"/></cp:identity>`:                                                  "true",
		`<cp:identity><cp:many domain="example.com"/></cp:identity>`:                                                  "false",
		`<cp:identity><cp:many><cp:except id="sip:engine-4@example.org"/></cp:many></cp:identity>`:                    "false",
		`<cp:identity><cp:many><cp:except domain="example.com"/></cp:many></cp:identity>`:                             "true",
		`<cp:identity><cp:many/></cp:identity><v:weather xmlns:v="urn:v"/>`:                                           "false",
		`<cp:validity><cp:from>2001-01-01T00:00:00Z</cp:from><cp:until>2002-01-01T00:00:00Z</cp:until></cp:validity>`: "false",
		`<cp:validity><cp:from>2001-01-01T00:00:00Z</cp:from><cp:until>2902-01-01T00:00:00Z</cp:until></cp:validity>`: "true",
	} {
		t.Run(conditions, func(t *testing.T) {
			expectValue(t, profileWith(t, "<cp:ruleset>"+ruleXML("r", conditions, grantsRegroup)+"</cp:ruleset>"), "allow-regroup", want)
		})
	}
}

func TestSwitchingOffClearsEveryRuleThatGrantsItToThisUser(t *testing.T) {
	d := profileWith(t, "<cp:ruleset>"+ruleXML("no", "", "<allow-regroup>0</allow-regroup>")+ruleXML("a", "", grantsRegroup)+
		ruleXML("b", "", grantsRegroup)+ruleXML("other", someoneElse, grantsRegroup)+"</cp:ruleset>")
	f := fieldIn(t, d, "allow-regroup")
	expectValue(t, d, "allow-regroup", "true")
	base := d.Clone()
	applied(t, d, Set{f, "false"})
	expectValue(t, d, "allow-regroup", "false")
	expectValue(t, d, "rule[other]/actions/allow-regroup", "true")
	if got := applied(t, d, Restore{f, base}); got != string(base.Rewritten()) {
		t.Errorf("restored as\n%s", got)
	}
}

func TestAPermissionGetsARuleAndGivesItBack(t *testing.T) {
	d := profileWith(t, "\n  <Status>true</Status>\n")
	base := d.Clone()
	expectValue(t, d, "allow-imminent-peril-change", "true")
	expectValue(t, d, "allow-private-call-media-protection", "true")
	if got := len(d.Granted(Subject{})); got != 2 {
		t.Errorf("%d permissions default to true", got)
	}
	f := fieldIn(t, d, "allow-adhoc-group-call")
	applied(t, d, Set{f, "true"})
	expectValue(t, d, "ruleset/rule[user]/actions/anyExt/allow-adhoc-group-call", "true")
	if got := applied(t, d, Restore{f, base}); got != string(base.Bytes()) {
		t.Errorf("restored as\n%s", got)
	}
}

func TestANewGroupPermissionGoesToMembersOnly(t *testing.T) {
	d := parsed(t, `<group xmlns="urn:oma:xml:poc:list-service" xmlns:cp="urn:ietf:params:xml:ns:common-policy"><list-service uri="sip:g@x"><cp:ruleset>`+
		ruleXML("everyone", "", "<join-handling>true</join-handling>")+`</cp:ruleset></list-service></group>`)
	f := fieldIn(t, d, "allow-MCPTT-emergency-call")
	xml := applied(t, d, Set{f, "true"})
	if !d.Grant(f, Subject{ID: "sip:a@x", Member: true}).Bool() || d.Grant(f, Subject{ID: "sip:a@x"}).Bool() {
		t.Error(xml)
	}
	if !strings.Contains(xml, `xmlns:mcpttgi="urn:3gpp:ns:mcpttGroupInfo:1.0"`) {
		t.Errorf("the new element's namespace is not declared:\n%s", xml)
	}
}
