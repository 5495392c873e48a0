// Package pick finds users, groups and aliases by name, and has the widgets that ask for them.
package pick

import (
	"context"
	"errors"
	"strings"

	"mcadmin/forms"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/store"
)

// Directory answers from the workspace's indexes, quickly enough for the window's goroutine.
// A fault gives no answer, and shows elsewhere.
type Directory struct {
	ctx   context.Context
	store *store.Store
	names map[named]string
}

type named struct {
	target model.Target
	id     string
}

var targetKinds = map[model.Target]model.Kind{model.TargetUser: model.KindProfile, model.TargetGroup: model.KindGroup}

// NewDirectory returns the directory of a workspace, which answers until the context ends.
func NewDirectory(ctx context.Context, of *store.Store) *Directory {
	d := &Directory{ctx: ctx, store: of, names: map[named]string{}}
	of.OnChanged(func() { clear(d.names) })
	return d
}

// Complete implements forms.Directory.
func (d *Directory) Complete(target model.Target, text string, limit int) (known []forms.Known) {
	if target == model.TargetAlias {
		return d.completeAlias(text, limit)
	}
	entries, _, _ := d.store.Workspace.Search(d.ctx, workspace.Filter{Kind: targetKinds[target], Text: text, Limit: limit})
	for _, e := range entries {
		if e.Head != 0 && (len(known) == 0 || known[len(known)-1].ID != e.Ref.ID) {
			known = append(known, forms.Known{ID: e.Ref.ID, Name: e.Name})
		}
	}
	return known
}

func (d *Directory) completeAlias(text string, limit int) (known []forms.Known) {
	service := d.store.Service
	if service == nil {
		return nil
	}
	wanted := strings.ReplaceAll(strings.ToLower(text), " ", "-")
	for _, id := range service.Keys(service.Table().MustField("functional-alias-list")) {
		if len(known) < limit && strings.Contains(strings.ToLower(id), wanted) {
			known = append(known, forms.Known{ID: id})
		}
	}
	return known
}

// Name implements forms.Directory.
func (d *Directory) Name(target model.Target, id string) string {
	name, cached := d.names[named{target, id}]
	if cached || target == model.TargetAlias {
		return name
	}
	filter := workspace.Filter{Kind: targetKinds[target], IDs: []string{id}, Order: workspace.Unsorted, Limit: 1}
	if entries, _ := d.store.Workspace.List(d.ctx, filter); len(entries) > 0 {
		name = entries[0].Name
	}
	d.names[named{target, id}] = name
	return name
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
