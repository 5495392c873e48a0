// Package pick finds users, groups and aliases by name, and has the widgets that ask for them.
package pick

import (
	"context"
	"errors"
	"slices"
	"strings"

	"mcadmin/forms"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/plaintext"
	"mcadmin/internal/sipid"
	"mcadmin/internal/synonyms"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/store"
)

// Directory answers from the workspace's indexes, quickly enough for the window's goroutine.
// A fault gives no answer, and shows elsewhere.
type Directory struct {
	ctx     context.Context
	store   *store.Store
	known   map[named]forms.Known // zero for an ID that nobody has
	aliases []candidate           // nil until they are asked for
}

type named struct {
	target model.Target
	key    string
}

// candidate is somebody who can be picked.
type candidate struct {
	forms.Known
	detail   string
	disabled bool
}

var targetCategories = map[model.Target]workspace.Category{model.TargetUser: workspace.Users, model.TargetGroup: workspace.Groups}

// NewDirectory returns the directory of a workspace, which answers until the context ends.
func NewDirectory(ctx context.Context, of *store.Store) *Directory {
	d := &Directory{ctx: ctx, store: of, known: map[named]forms.Known{}}
	of.OnChanged(func() {
		clear(d.known)
		d.aliases = nil
	})
	return d
}

// Complete implements forms.Directory.
func (d *Directory) Complete(target model.Target, text string, limit int) (known []forms.Known) {
	found, _ := d.search(target, workspace.Filter{Text: text, Limit: limit})
	for _, c := range found {
		known = append(known, c.Known)
	}
	return known
}

// search lists each match once, and reports whether the filter's limit left some out.
func (d *Directory) search(target model.Target, filter workspace.Filter) (found []candidate, more bool) {
	filter.Text = strings.TrimSpace(filter.Text)
	if target == model.TargetAlias {
		return d.searchAliases(filter)
	}
	filter.Category = targetCategories[target]
	var entries []workspace.Entry
	if filter.Limit == 0 {
		entries, _ = d.store.Workspace.List(d.ctx, filter)
	} else {
		entries, more, _ = d.store.Workspace.Search(d.ctx, filter)
	}
	seen := sipid.Set{}
	for _, e := range entries {
		if e.Head != 0 && seen.Add(e.Ref.ID) {
			found = append(found, candidate{forms.Known{ID: e.Ref.ID, Name: e.Name}, e.Organisation, e.Disabled})
		}
	}
	return found, more
}

func (d *Directory) searchAliases(filter workspace.Filter) (found []candidate, more bool) {
	words := strings.Fields(synonyms.Fold(filter.Text))
	for _, c := range d.allAliases() {
		text := synonyms.Fold(c.Name + " " + c.ID)
		if !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(text, word) }) {
			found = append(found, c)
		}
	}
	if filter.Limit > 0 && len(found) > filter.Limit {
		return found[:filter.Limit], true
	}
	return found, false
}

// allAliases returns those of every service's catalogue, by name.
func (d *Directory) allAliases() []candidate {
	if d.aliases != nil {
		return d.aliases
	}
	d.aliases = []candidate{}
	systems, _ := d.store.Workspace.Facts(d.ctx, workspace.Filter{Category: workspace.System})
	seen := sipid.Set{}
	for _, f := range systems {
		if f.System == nil {
			continue
		}
		for _, alias := range f.System.Aliases {
			if seen.Add(alias.ID) {
				d.aliases = append(d.aliases, candidate{Known: forms.Known{ID: alias.ID, Name: editing.AliasName(alias.ID)}})
			}
		}
	}
	slices.SortFunc(d.aliases, func(a, b candidate) int { return strings.Compare(plaintext.SortKey(a.Name), plaintext.SortKey(b.Name)) })
	return d.aliases
}

// lookUp returns the name of an ID, and the ID as the workspace spells it.
func (d *Directory) lookUp(target model.Target, id string) (known forms.Known, ok bool) {
	key := named{target, sipid.Key(id)}
	known, cached := d.known[key]
	if cached || id == "" {
		return known, known.ID != ""
	}
	if target == model.TargetAlias {
		if at := slices.IndexFunc(d.allAliases(), func(c candidate) bool { return sipid.Same(c.ID, id) }); at >= 0 {
			known = d.aliases[at].Known
		}
	} else if found, _ := d.search(target, workspace.Filter{IDs: []string{id}, Order: workspace.Unsorted}); len(found) > 0 {
		known = found[0].Known
	}
	d.known[key] = known
	return known, known.ID != ""
}

// Name implements forms.Directory.
func (d *Directory) Name(target model.Target, id string) string {
	known, _ := d.lookUp(target, id)
	return known.Name
}

// Knows reports whether the workspace holds the user, group or alias with an ID.
func (d *Directory) Knows(target model.Target, id string) bool {
	_, ok := d.lookUp(target, id)
	return ok
}

// FreeID reads an ID that no document of a kind has.
func (d *Directory) FreeID(text string, kind model.Kind) (string, error) {
	id, err := model.ParseID(text)
	if bad := (*model.ValueError)(nil); errors.As(err, &bad) {
		return "", errors.New(bad.Reason)
	}
	taken, err := d.store.Workspace.List(d.ctx, workspace.Filter{Kind: kind, IDs: []string{id}})
	if len(taken) > 0 && taken[0].Head != 0 {
		err = errors.New(taken[0].Title() + " has that ID already")
	}
	return id, err
}

// Domain returns the domain of the workspace's IDs of a kind, or "".
func (d *Directory) Domain(kind model.Kind) string {
	others, _ := d.store.Workspace.List(d.ctx, workspace.Filter{Kind: kind, Limit: 1})
	if len(others) == 0 {
		return ""
	}
	_, domain, _ := strings.Cut(others[0].Ref.ID, "@")
	return domain
}
