package simulation_test

import (
	"strings"

	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/model"
)

// cell is one thing that a person can mean: a value, a member, a rule, or that somebody exists.
// Its subject is a person or a group under whatever ID, so a renaming changes no cell.
type cell struct{ subject, name string }

// cells holds values. One that is absent is "".
type cells map[cell]string

const (
	exists = "exists"
	yes    = "yes"
	groups = "OnNetwork/MCPTTGroupInfo"
	rules  = "list-service/ruleset"
	right  = "allow-MCPTT-emergency-call"
)

var (
	profileTexts = []string{"ProfileName", "Common/MissionCriticalOrganization"}
	groupTexts   = []string{"list-service/owner", "list-service/display-name"}
)

// subjectOf returns u1 for sip:u1@x, and for the sip:u1.37@x that it was renamed to.
func subjectOf(id string) string {
	name := strings.TrimPrefix(id, "sip:")
	return name[:strings.IndexAny(name, ".@")]
}

func texts(ref model.Ref) []string {
	if ref.Kind == model.KindGroup {
		return groupTexts
	}
	return profileTexts
}

// flag returns the path of a document's one yes-or-no value.
func flag(ref model.Ref) string {
	if ref.Kind == model.KindGroup {
		return right
	}
	return "Status"
}

func cellsOf(ref model.Ref, doc *model.Document) cells {
	all := cells{}
	if doc == nil {
		return all
	}
	subject := subjectOf(ref.ID)
	all[cell{subject, exists}] = yes
	for _, path := range append([]string{flag(ref)}, texts(ref)...) {
		all[cell{subject, path}] = fx.Value(doc, path)
	}
	list := groups
	if ref.Kind == model.KindGroup {
		list = "list-service/list"
		for id := range strings.FieldsSeq(fx.Value(doc, rules)) {
			all[cell{subject, "rule " + id}] = yes
		}
	}
	for id := range strings.FieldsSeq(fx.Value(doc, list)) {
		all[cell{subject, "with " + subjectOf(id)}] = yes
	}
	return all
}

// differing returns the cells whose values differ.
func differing(a, b cells) (all []cell) {
	for c, value := range a {
		if b[c] != value {
			all = append(all, c)
		}
	}
	for c, value := range b {
		if _, seen := a[c]; !seen && value != "" {
			all = append(all, c)
		}
	}
	return all
}

// concerns reports whether a cell is a subject's own, or says that somebody is with them.
func (c cell) concerns(subject string) bool { return c.subject == subject || c.name == "with "+subject }
