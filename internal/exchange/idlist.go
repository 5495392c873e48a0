package exchange

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"mcadmin/internal/kinds"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// ParseList reads documents to pull, one a line or separated by spaces or commas. A bare ID may be a user's or a group's.
func ParseList(text string) (refs []model.Ref, bare map[string]bool, err error) {
	bare = map[string]bool{}
	for number, line := range strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n") {
		line = strings.TrimSpace(line)
		if strings.HasPrefix(line, "#") {
			continue
		}
		for _, word := range model.SplitIDs(line) {
			ref, err := model.ParseRef(word)
			if err == nil {
				refs = append(refs, ref)
				continue
			}
			id, idErr := model.ParseID(word)
			if idErr != nil || startsWithKind(word) {
				return nil, nil, fmt.Errorf("line %d: %w", number+1, err)
			}
			bare[id] = true
			refs = append(refs, userRef(workspace.UserKinds()[0], id), groupRef(id))
		}
	}
	return refs, bare, nil
}

func startsWithKind(word string) bool {
	kind, _, _ := strings.Cut(word, ":")
	return slices.Contains(kinds.All(), model.Kind(kind))
}

// PullList fetches what [ParseList] reads. A bare ID is looked for in every service, and is missing only if it is neither a user's nor a group's.
func (s *Session) PullList(ctx context.Context, text string, follow bool) ([]Outcome, error) {
	refs, bare, err := ParseList(text)
	if err == nil && len(refs) == 0 {
		err = errors.New("the list names no ID")
	}
	if err != nil {
		return nil, err
	}
	outcomes, err := s.pullPeople(ctx, refs, slices.Sorted(maps.Keys(bare)), follow)
	found := map[string]bool{}
	for _, o := range outcomes {
		found[sipid.Key(o.Ref.ID)] = found[sipid.Key(o.Ref.ID)] || o.Result != Missing
	}
	return slices.DeleteFunc(outcomes, func(o Outcome) bool {
		return o.Result == Missing && o.Err == nil && bare[o.Ref.ID] && (found[sipid.Key(o.Ref.ID)] || isGroup(o.Ref))
	}), err
}

// everyAddressOf returns where the documents of an ID are, if it is a user's or a group's.
func everyAddressOf(id string) []model.Ref {
	if id == "" {
		return nil
	}
	refs := []model.Ref{groupRef(id)}
	for _, kind := range workspace.UserKinds() {
		refs = append(refs, userRef(kind, id))
	}
	return refs
}
