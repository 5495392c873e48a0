package model

import (
	"slices"
	"testing"
)

// settled merges with every clash decided for one side, and fails if that leaves one open.
func settled(t *testing.T, base, mine, theirs *Document, side Side) *Document {
	t.Helper()
	_, clashes := Merge(base, mine, theirs, nil)
	decisions := map[string]Decision{}
	for _, clash := range clashes {
		decisions[clash.Key] = Decision{Side: side}
	}
	result, clashes := Merge(base, mine, theirs, decisions)
	if slices.ContainsFunc(clashes, func(c Clash) bool { return c.Decision.Side == "" }) {
		t.Fatalf("still open: %+v", clashes)
	}
	return parsed(t, string(result.Bytes()))
}

func TestChangesToDifferentRulesClashOverARight(t *testing.T) {
	profile := func(rules string) *Document { return profileWith(t, "<cp:ruleset>"+rules+"</cp:ruleset>") }
	on, off := ruleXML("members", membersOnly, grantsJoin), ruleXML("members", membersOnly, deniesJoin)
	spare := ruleXML("spare", membersOnly, grantsJoin)
	regroups := ruleXML("user", "", grantsRegroup)
	for name, c := range map[string]struct {
		permission string
		base, a, b *Document
	}{
		"for members":   {"join-handling", groupWith(t, on), groupWith(t, off), groupWith(t, on, spare)},
		"for one user":  {"join-handling", groupWith(t, on), groupWith(t, off), groupWith(t, on, ruleXML("x", naming(e1), grantsJoin+grantsStart))},
		"for later":     {"join-handling", groupWith(t, on), groupWith(t, off), groupWith(t, on, ruleXML("x", during("2500", "2600"), grantsJoin))},
		"rule removed":  {"join-handling", groupWith(t, on), groupWith(t), groupWith(t, on, spare)},
		"both removed":  {"join-handling", groupWith(t, on, spare), groupWith(t, on), groupWith(t, spare)},
		"rule narrowed": {"join-handling", groupWith(t, off), groupWith(t, on), groupWith(t, ruleXML("members", naming(e1), deniesJoin))},
		"in a profile": {"allow-regroup", profile(regroups), profile(ruleXML("user", "", "<allow-regroup>false</allow-regroup>")),
			profile(regroups + ruleXML("more", "", grantsRegroup))},
	} {
		t.Run(name, func(t *testing.T) {
			permission := fieldIn(t, c.base, c.permission)
			for _, sides := range [][2]*Document{{c.a, c.b}, {c.b, c.a}} {
				mine, theirs := sides[0], sides[1]
				if _, clashes := Merge(c.base, mine, theirs, nil); len(clashes) != 1 || clashes[0].Field.row != permission.row {
					t.Fatalf("%+v", clashes)
				}
				for side, winner := range map[Side]*Document{Mine: mine, Theirs: theirs} {
					result := settled(t, c.base, mine, theirs, side)
					for _, probe := range probes() {
						if result.GrantAt(permission, probe.who, probe.at).Bool() != winner.GrantAt(permission, probe.who, probe.at).Bool() {
							t.Fatalf("%s does not settle it for %+v: %s", side, probe, result.Bytes())
						}
					}
				}
			}
		})
	}
}

func TestSettlingARightKeepsTheRestOfTheRule(t *testing.T) {
	on := ruleXML("members", membersOnly, grantsJoin)
	theirs := groupWith(t, on, ruleXML("x", naming(e1), grantsStart+grantsJoin))
	result := settled(t, groupWith(t, on), groupWith(t, ruleXML("members", membersOnly, deniesJoin)), theirs, Mine)
	expectValue(t, result, "rule[x]/actions/allow-initiate-conference", "true")
}

func TestWhoAndWhatOfOneRuleMerge(t *testing.T) {
	chiefs := func(actions string, ids ...string) *Document {
		return groupWith(t, ruleXML("chiefs", naming(ids...), actions))
	}
	base := chiefs(grantsJoin, e1, e2)
	for _, names := range [][]string{{e1, e2, e3}, {e1}} {
		result, clashes := Merge(base, chiefs(grantsJoin, names...), chiefs(grantsStart+grantsJoin, e1, e2), nil)
		if clashes != nil || !Equal(result, chiefs(grantsStart+grantsJoin, names...)) {
			t.Errorf("%s %+v", result.Bytes(), clashes)
		}
	}
	if result, clashes := Merge(base, chiefs(grantsJoin, e1), chiefs(grantsJoin, e2), nil); clashes != nil || len(result.rules()) != 0 {
		t.Errorf("two removals leave %s %+v", result.Bytes(), clashes)
	}
}
