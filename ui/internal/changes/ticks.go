package changes

import (
	"context"
	"slices"

	"fyne.io/fyne/v2"

	"mcadmin/forms/look"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/lifecycle"
)

func (p *Page) pick(r workspace.Record, how look.Pick) {
	if how != look.PickToggle {
		p.describe()
		p.cards.ScrollTo(0)
		return
	}
	p.list.Picked = -1
	hold := !p.held[r.Ref]
	p.setHeld([]workspace.Record{r}, hold)
	if hold {
		p.offerLinked(r)
	}
}

func (p *Page) toggleAll() {
	if !p.partial {
		p.setHeld(p.list.Items, len(p.going()) > 0)
	}
}

func (p *Page) setHeld(records []workspace.Record, held bool) {
	for _, r := range records {
		p.held[r.Ref] = held
	}
	p.list.Refresh()
	p.count()
	p.describe()
}

// offerLinked asks whether the drafts that were made together with an unticked one stay behind too.
func (p *Page) offerLinked(r workspace.Record) {
	jobs.Run(p.Jobs, func(ctx context.Context) ([]workspace.Record, error) {
		return p.Store.Workspace.Linked(ctx, r.Ref, 0)
	}, func(linked []workspace.Record, err error) {
		linked = slices.DeleteFunc(linked, func(other workspace.Record) bool { return !p.goes(other) })
		if p.Screen.Failed("The linked drafts cannot be read", err) || len(linked) == 0 {
			return
		}
		var dialog *look.Dialog
		keepBack := func(records ...workspace.Record) {
			dialog.OnClosed = nil
			dialog.Close()
			p.setHeld(records, true)
		}
		all := look.NewButton("Untick them too", nil, func() { keepBack(linked...) }).Primary()
		alone := look.NewButton("Only this one", nil, func() { keepBack(r) })
		text := lifecycle.DescribeLinks(r.Entry, linked) + " Pushing them without it sends only a part of what you did."
		dialog = p.Screen.Dialog("Keep the linked drafts back too?", fyne.NewSize(560, 0), look.Body(text), "Cancel", alone, all)
		dialog.OnClosed = func() { p.setHeld([]workspace.Record{r}, false) }
	})
}
