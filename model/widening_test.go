package model

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"
)

var everybody = []string{e1, e2, e3, "sip:engine-4@example.org", "sip:guest@example.net", "sip:nobody@example.com"}

// probes returns people and times to ask about, chosen without looking at any rule.
func probes() (all []audience) {
	for _, id := range everybody {
		for _, at := range []time.Time{time.Now(), time.Date(2550, 1, 1, 0, 0, 0, 0, time.UTC)} {
			all = append(all, audience{who: Subject{ID: id, Member: id == e1 || id == e2}, at: at})
		}
	}
	return all
}

func randomRules(random *rand.Rand, conditions, actions []string) (rules []string) {
	pick := func(from ...string) string { return from[random.IntN(len(from))] }
	somebody := func() string { return pick(everybody[:5]...) }
	for i := range 1 + random.IntN(3) {
		many := `<cp:many` + pick("", ` domain="example.org"`) + `>` + pick("", `<cp:except id="`+somebody()+`"/>`, `<cp:except domain="example.net"/>`) + `</cp:many>`
		who := pick(append(conditions, "", naming(somebody()), naming(somebody(), somebody()), "<cp:identity>"+many+"</cp:identity>",
			`<cp:identity><cp:one id="`+somebody()+`"/>`+many+"</cp:identity>")...)
		rules = append(rules, ruleXML(fmt.Sprint("r", i), who+pick("", "", "", during("2500", "2600"), during("2000", "2500")), pick(actions...)))
	}
	return rules
}

// removals returns every way to take one thing out of a document.
func removals(d *Document) (edits []Edit) {
	d.Walk(func(n Node) bool {
		if !n.Field.row.Identity && n.Field.row.Name != "list-service" && n.Field.String() != "list-service/ruleset/rule["+n.Field.Parent().key+"]/@id" {
			edits = append(edits, Unset{n.Field})
		}
		if n.Field.IsItem() {
			edits = append(edits, Remove{n.Field.List(), []string{n.Field.Key()}}, Unset{n.Field.List()})
		}
		return true
	})
	for _, id := range everybody {
		edits = append(edits, Redirect{From: id})
	}
	return edits
}

// gain describes a right that somebody has after a change and lacked before, or is empty.
func gain(before, after *Document) string {
	members := after.table.Root().At("list-service/list/entry")
	for _, probe := range probes() {
		if before.kind != KindGroup && probe.who.ID != before.usualSubject().ID {
			continue
		}
		had := before.GrantedAt(probe.who, probe.at)
		probe.who.Member = probe.who.Member && !members.IsZero() && after.Has(members.Item(probe.who.ID))
		for _, f := range after.GrantedAt(probe.who, probe.at) {
			if !slices.ContainsFunc(had, func(other Field) bool { return other.row == f.row }) {
				return probe.who.ID + " gains " + f.row.Name
			}
		}
	}
	return ""
}

// standardWidens reports whether the standard itself makes a removal widen: it takes away an exception or a restricting
// condition as such, or the document has a rule for everybody else or switches off a right that holds by default.
func standardWidens(d *Document, edit Edit) bool {
	xml := string(d.Bytes())
	var f Field
	switch e := edit.(type) {
	case Unset:
		f = e.Field
	case Remove:
		f = e.List
	case Redirect:
		if strings.Contains(xml, `except id="`+e.From) {
			return true
		}
	}
	switch {
	case strings.Contains(xml, "<ocp:other-identity") || strings.Contains(xml, "peril-change>false"):
		return true
	case f.IsZero():
		return false
	case f.row.Name == "conditions":
		return !d.Has(f.At("identity"))
	}
	return strings.Contains(f.String(), "except") || slices.Contains([]string{"validity", "is-list-member", "domain"}, f.row.Name)
}

func TestTakingAwayNeverWidensUnannounced(t *testing.T) {
	random := rand.New(rand.NewPCG(10, 3))
	tried, warned := 0, 0
	for round := range 150 {
		d := groupWith(t, randomRules(random, []string{membersOnly, "<ocp:other-identity/>"}, []string{grantsJoin, deniesJoin, grantsStart + grantsJoin})...)
		if round%3 == 0 {
			rules := randomRules(random, nil, []string{grantsRegroup, "<allow-imminent-peril-change>false</allow-imminent-peril-change>"})
			d = profileWith(t, "<cp:ruleset>"+strings.Join(rules, "")+"</cp:ruleset>")
		}
		for _, edit := range removals(d) {
			after := with(t, d, edit)
			gained, warnings := gain(d, after), Widenings(d, after)
			tried++
			if gained == "" {
				continue
			}
			warned++
			if !standardWidens(d, edit) || len(warnings) == 0 {
				t.Fatalf("%s: %s, with %d warnings\n%s\n%s", edit, gained, len(warnings), d.Bytes(), after.Bytes())
			}
		}
	}
	if warned == 0 || warned > tried/5 {
		t.Errorf("%d of %d removals widened", warned, tried)
	}
}

func TestGrantingAndRenamingAreNoWidening(t *testing.T) {
	d := groupWith(t, ruleXML("chiefs", naming(e1), grantsStart), ruleXML("rest", `<cp:identity><cp:many><cp:except id="`+e2+`"/></cp:many></cp:identity>`, grantsJoin))
	for _, edit := range []Edit{
		Set{fieldIn(t, d, "allow-initiate-conference"), "true"},
		Add{fieldIn(t, d, "rule[chiefs]/conditions/identity/one"), e2},
		Redirect{e2, e3},
	} {
		if got := Widenings(d, with(t, d, edit)); got != nil {
			t.Errorf("%s: %v", edit, got)
		}
	}
	got := Widenings(d, with(t, d, Redirect{From: e2}))
	if want := "The rule “rest” no longer leaves out " + e2 + ", and so gives them “Join calls”."; len(got) != 1 || got[0].Message != want {
		t.Error(got)
	}
}
