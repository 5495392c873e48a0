package changes

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/exchange"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/jobs"
)

// drafts are all that wait, with the action that ties each to others.
type drafts struct {
	records []workspace.Record
	links   map[model.Ref]workspace.ActionID
}

// Refresh implements nav.Page. Of thousands of drafts it shows the first at once, since reading them all takes seconds.
func (p *Page) Refresh() {
	if len(p.list.Items) > 0 {
		p.loadAll()
		return
	}
	jobs.Newest(p.Jobs, &p.loading, p.Store.Workspace.FirstOfManyDrafts, func(first []workspace.Record, _ error) { // loadAll meets any fault again
		if len(first) > 0 {
			p.partial = true
			p.display(first)
		}
		p.loadAll()
	})
}

func (p *Page) loadAll() {
	jobs.Newest(p.Jobs, &p.loading, func(ctx context.Context) (all drafts, err error) {
		if all.records, err = exchange.Pending(ctx, p.Store.Workspace, nil); err == nil {
			all.links, err = p.Store.Workspace.LatestLinks(ctx)
		}
		return all, err
	}, func(all drafts, err error) {
		if !p.Screen.Failed("The drafts cannot be read", err) {
			p.show(all)
		}
	})
}

func (p *Page) show(all drafts) {
	records := all.records
	slices.SortStableFunc(records, func(a, b workspace.Record) int {
		return cmp.Or(p.rank(a)-p.rank(b), cmp.Compare(all.links[b.Ref], all.links[a.Ref]))
	})
	p.forgetAllBut(all.links)
	p.partial = false
	p.display(records)
}

func (p *Page) display(records []workspace.Record) {
	p.list.Set(records, func(a, b workspace.Record) bool { return a.Ref == b.Ref })
	p.count()
	if len(records) == 0 {
		p.Screen.Swap(p.body, look.Empty(theme.ConfirmIcon(), cmp.Or(p.lastPush, "No drafts"),
			"Whatever you edit is saved on this computer at once, and waits here until you push it."))
		return
	}
	p.lastPush = ""
	p.Screen.Swap(p.body, p.full)
	p.describe()
}

// forgetAllBut drops what is remembered of drafts that are no more, so that a later draft of the same document starts ticked.
func (p *Page) forgetAllBut(present map[model.Ref]workspace.ActionID) {
	isGone := func(ref model.Ref) bool {
		_, ok := present[ref]
		return !ok
	}
	maps.DeleteFunc(p.held, func(ref model.Ref, _ bool) bool { return isGone(ref) })
	maps.DeleteFunc(p.outcomes, func(ref model.Ref, _ exchange.Outcome) bool { return isGone(ref) })
}

// rank puts what needs attention first.
func (p *Page) rank(r workspace.Record) int {
	if r.InConflict || p.outcomes[r.Ref].Result != "" {
		return 0
	}
	return 1
}
