package overview

import (
	"context"
	"slices"
	"strings"
	"sync"

	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/synonyms"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Match is one result of a search over everything. It is a document, an alias or a setting.
type Match struct {
	Entry   workspace.Entry // zero unless it is a document
	Alias   string
	Setting model.Field
	Kind    model.Kind // of a setting
}

// Search finds users, groups, aliases, devices and settings, in that order, and at most so many of each.
// A name that is just the text comes first. More reports whether any were left out.
func (r *Reader) Search(ctx context.Context, text string, most int) (all []Match, more bool, err error) {
	add := func(found []Match) {
		more = more || len(found) > most
		all = append(all, found[:min(len(found), most)]...)
	}
	for _, category := range []workspace.Category{workspace.Users, workspace.Groups, workspace.Devices, workspace.System} {
		entries, _, err := r.Workspace.Search(ctx, workspace.Filter{Category: category, Text: text, Limit: most + 1})
		if err != nil {
			return nil, false, err
		}
		found := make([]Match, len(entries))
		for i, e := range entries {
			found[i].Entry = e
		}
		add(found)
		if category != workspace.Groups {
			continue
		}
		if found, err = r.matchAliases(ctx, text); err != nil {
			return nil, false, err
		}
		add(found)
	}
	add(matchSettings(text))
	exact := func(m Match) bool { return synonyms.Fold(m.Entry.Name) == synonyms.Fold(strings.TrimSpace(text)) }
	if at := slices.IndexFunc(all, exact); at > 0 {
		all = slices.Concat(all[at:at+1], all[:at], all[at+1:])
	}
	return all, more, nil
}

func (r *Reader) matchAliases(ctx context.Context, text string) (found []Match, err error) {
	systems, err := r.Workspace.Facts(ctx, workspace.Filter{Category: workspace.System})
	seen := sipid.Set{}
	for _, f := range systems {
		if f.System == nil {
			continue
		}
		for _, alias := range f.System.Aliases {
			if synonyms.Matches(editing.AliasName(alias.ID)+" "+alias.ID, text) && seen.Add(alias.ID) {
				found = append(found, Match{Alias: alias.ID})
			}
		}
	}
	return found, err
}

// settings lists what a form shows outside its lists, and the lists themselves.
var settings = sync.OnceValue(func() (all []Match) {
	for _, kind := range kinds.WithTables() {
		for _, f := range model.TableOf(kind).Fields() {
			if row := f.Row(); row.Label != "" && row.Section != nil && !row.Technical && !row.Identity && isOutermost(f) {
				all = append(all, Match{Setting: f, Kind: kind})
			}
		}
	}
	return all
})

func isOutermost(f model.Field) bool {
	if f.Row().Type == model.Permission {
		return true
	}
	for outer := f.Row().Parent(); outer != nil; outer = outer.Parent() {
		if outer.IsList() {
			return false
		}
	}
	return !f.Row().IsContainer() || f.Row().IsList()
}

// matchSettings puts permissions first, then what matches by its own label, and last what does by its surroundings or its help.
func matchSettings(text string) []Match {
	var permissions, byLabel, others []Match
	for _, m := range settings() {
		row := m.Setting.Row()
		label := row.Label
		if kinds.Is(m.Setting, mark.TargetID) { // which stands for its target
			label = m.Setting.Label()
		}
		switch named := synonyms.Matches(label, text); {
		case named && row.Type == model.Permission && fleet.IsProfile(m.Kind):
			permissions = append(permissions, m)
		case named:
			byLabel = append(byLabel, m)
		case synonyms.Matches(m.Setting.Label()+" "+row.Section.Title+" "+row.Name+" "+row.Help, text):
			others = append(others, m)
		}
	}
	return slices.Concat(permissions, byLabel, others)
}
