package workspace

import (
	"slices"
	"strings"
)

// Compact makes facts fit for keeping, and returns them. They no longer hold their document's text alive,
// and share whatever is equal with the facts of another version, which may be nil.
func (f *Facts) Compact(other *Facts) *Facts {
	if other == nil {
		other = &Facts{}
	}
	for _, text := range []*string{&f.Name, &f.Organisation, &f.ParticipantType, &f.ProSeID} {
		*text = strings.Clone(*text)
	}
	theirs := other.lists()
	for i, list := range f.lists() {
		if i < len(theirs) && slices.Equal(*list, *theirs[i]) {
			*list = *theirs[i]
			continue
		}
		for at, text := range *list {
			(*list)[at] = strings.Clone(text)
		}
	}
	if slices.Equal(f.Targets, other.Targets) {
		f.Targets = other.Targets
		return f
	}
	for i, target := range f.Targets {
		f.Targets[i].ID = strings.Clone(target.ID)
	}
	return f
}
