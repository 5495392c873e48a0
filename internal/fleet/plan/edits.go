package plan

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strings"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/model"
)

// editGroups gathers the documents in which the same field changes in the same way.
type editGroups map[editedField]map[string]*editGroup

type editedField struct {
	kind   model.Kind
	path   string
	change model.ChangeKind
}

// editGroup is the documents that get one value.
type editGroup struct {
	change      model.Change
	subjects    []Subject
	otherBefore bool // they did not all have the same value
	otherAfter  bool // it stands for many groups
}

// valuesApart is how many different new values of one field get lines of their own.
const valuesApart = 5

func (g editGroups) add(subject Subject, changes []model.Change) {
	for _, change := range changes {
		field := editedField{subject.Ref.Kind, change.Field.String(), change.Kind}
		if g[field] == nil {
			g[field] = map[string]*editGroup{}
		}
		group := g[field][change.After]
		if group == nil {
			// Cloned, or they would keep the whole text of their document alive.
			change.Before, change.After = strings.Clone(change.Before), strings.Clone(change.After)
			group = &editGroup{change: change}
			g[field][change.After] = group
		}
		group.subjects = append(group.subjects, subject)
		group.otherBefore = group.otherBefore || change.Before != group.change.Before
	}
}

// lines joins the groups that have the same documents, so that several edits made to the same users are one line.
func (g editGroups) lines() (lines []Line) {
	together := map[[sha256.Size]byte][]*editGroup{}
	for _, byValue := range g {
		for _, group := range fewGroups(byValue) {
			key := sha256.Sum256(fmt.Append(nil, group.subjects))
			together[key] = append(together[key], group)
		}
	}
	for _, groups := range together {
		slices.SortFunc(groups, func(a, b *editGroup) int {
			return cmp.Or(cmp.Compare(a.rank(), b.rank()), cmp.Compare(a.change.Label, b.change.Label), cmp.Compare(a.words(), b.words()))
		})
		line := Line{Topic: Edited, Subjects: groups[0].subjects}
		for _, group := range groups {
			line.Changes = append(line.Changes, group.change)
		}
		says := ": " + literal(groups[0].words())
		if len(groups) > 1 {
			says += literal(", and " + count(len(groups)-1, "more change", "more changes"))
		}
		line.Text = says.sentence(line.Subjects)
		lines = append(lines, line)
	}
	return lines
}

// fewGroups returns the groups of one field, or a single one for them all if they are many.
func fewGroups(byValue map[string]*editGroup) (groups []*editGroup) {
	for _, value := range slices.Sorted(maps.Keys(byValue)) {
		groups = append(groups, byValue[value])
	}
	if len(groups) <= valuesApart {
		return groups
	}
	all := &editGroup{change: groups[0].change, otherAfter: true}
	for _, group := range groups {
		all.subjects = append(all.subjects, group.subjects...)
	}
	return []*editGroup{all}
}

// rank puts the name beside an ID last, so that a line is headed by what has an effect.
func (g *editGroup) rank() int {
	if kinds.Is(g.change.Field, mark.ShownName) {
		return 1
	}
	return 0
}

func (g *editGroup) words() string {
	switch {
	case g.otherAfter:
		return g.change.Label + " changes, to different values"
	case g.otherBefore && g.change.Kind == model.Changed:
		return g.change.Label + " becomes " + g.change.After
	}
	return g.change.String()
}
