package workspace

import (
	"strings"
)

// Folded is facts with their lists in one text. A fleet's worth of those costs the garbage collector little,
// and holds no document's text alive. The zero value stands for an absent document.
type Folded struct {
	rest  *Facts
	lists string
}

// Fold takes the facts apart, so they must not be used any more.
func (f *Facts) Fold() Folded {
	for _, text := range []*string{&f.Name, &f.Organisation, &f.ParticipantType, &f.ProSeID} {
		*text = strings.Clone(*text)
	}
	parts := []string{encodeTargets(f.Targets)}
	f.Targets = nil
	for _, list := range f.lists() {
		parts = append(parts, strings.Join(*list, betweenItems))
		*list = nil
	}
	return Folded{f, strings.Join(parts, betweenParts)}
}

// Unfold returns the facts, or nil. They share whatever is equal with those of another version, which may be nil.
func (d Folded) Unfold(other *Facts) *Facts {
	f := d.rest
	if f == nil {
		return nil
	}
	if other == nil {
		other = &Facts{}
	}
	parts := strings.Split(d.lists, betweenParts)
	f.Targets = other.Targets
	if parts[0] != encodeTargets(other.Targets) {
		f.Targets = decodeTargets(strings.Clone(parts[0]))
	}
	theirs := other.lists()
	for i, list := range f.lists() {
		if i < len(theirs) && parts[i+1] == strings.Join(*theirs[i], betweenItems) {
			*list = *theirs[i]
		} else {
			*list = splitItems(strings.Clone(parts[i+1]))
		}
	}
	return f
}
