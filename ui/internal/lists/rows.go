package lists

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"mcadmin/forms/look"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/table"
)

// farthestScroll is how far down the table is searched for a document that opens. One that lies deeper is pinned on top.
const farthestScroll = 1000

func (p *Page) newTable() *table.Table {
	columns := make([]table.Column, len(p.columns))
	for i, c := range p.columns {
		columns[i] = c.Column
	}
	t := table.New(columns, p.length, p.line)
	t.Ticked = func() int { return len(p.ticked) }
	t.OnPick = p.pick
	t.OnSort = p.restart
	t.OnMenu = p.showMenu
	t.OnTickAll = func() {
		if len(p.ticked) >= p.listing.total {
			p.untick()
		} else {
			p.tickAll()
		}
	}
	return t
}

// above is how many rows stand above those of the listing.
func (p *Page) above() int {
	if p.pinned == nil {
		return 0
	}
	return 1
}

func (p *Page) length() int { return p.above() + p.listing.total }

func (p *Page) at(row int) (item, bool) {
	if row < p.above() {
		return *p.pinned, true
	}
	return p.listing.at(row - p.above())
}

func (p *Page) line(row int) table.Line {
	it, ok := p.at(row)
	if !ok {
		return table.Line{Cells: []table.Cell{{Text: "…", Color: look.Muted}}}
	}
	line := table.Line{Open: p.isOpened(it.Ref), Cells: make([]table.Cell, len(p.columns))}
	_, line.Ticked = p.ticked[it.Ref]
	for i, c := range p.columns {
		line.Cells[i] = c.cell(p, it)
	}
	return line
}

// isOpened reports whether a row is the one that is open. A user's row stands for their documents of the other kinds too.
func (p *Page) isOpened(row model.Ref) bool {
	return row == p.opened || p.category == workspace.Users && row.Kind != p.opened.Kind && p.isOpen() && sipid.Same(row.ID, p.opened.ID)
}

func (p *Page) pick(row int, how look.Pick) {
	p.Screen.Quiet()
	it, loaded := p.at(row)
	switch {
	case how == look.PickRange:
		p.tickRange(min(p.anchor, p.length()-1), row)
		return
	case !loaded:
		p.listing.span(row-p.above(), row-p.above(), func(found []workspace.Entry) {
			if len(found) > 0 {
				p.act(found[0], how)
			}
		})
	default:
		p.act(it.Entry, how)
	}
	p.anchor = row
}

func (p *Page) act(e workspace.Entry, how look.Pick) {
	switch _, ticked := p.ticked[e.Ref]; {
	case how == look.PickToggle && ticked:
		delete(p.ticked, e.Ref)
		p.update()
	case how == look.PickToggle:
		p.tick([]workspace.Entry{e})
	case e.Ref == p.opened:
	case p.isOpen():
		p.Leave(func() {
			p.setOpened(e.Ref)
			p.detail.Browse(e.Ref)
		})
	case how == look.PickOpen:
		p.Go.Travel(func() {
			p.setOpened(e.Ref)
			p.detail.Open(e.Ref, model.Field{})
		})
	}
}

// openFirst is Enter in the search box.
func (p *Page) openFirst() {
	p.onArrival = func() {
		if p.length() > 0 {
			p.table.Cursor = 0
			p.Screen.Focus(p.table.Focusable())
			p.pick(0, look.PickOpen)
		}
	}
	if !p.searching {
		p.arrived(nil)
	}
}

// tick adds to the ticked rows. Several get the whole width, for what can be done with them.
func (p *Page) tick(entries []workspace.Entry) {
	for _, e := range entries {
		p.ticked[e.Ref] = e
	}
	p.update()
	if len(p.ticked) > 1 && p.isOpen() {
		p.Leave(p.close)
	}
}

func (p *Page) tickRange(from, to int) {
	p.listing.span(max(min(from, to)-p.above(), 0), max(max(from, to)-p.above(), 0), p.tick)
}

func (p *Page) tickAll() { p.listing.all(p.tick) }

func (p *Page) untick() {
	clear(p.ticked)
	p.update()
}

func (p *Page) chosen() []workspace.Entry {
	return slices.SortedFunc(maps.Values(p.ticked), func(a, b workspace.Entry) int {
		return cmp.Or(strings.Compare(a.Ref.ID, b.Ref.ID), cmp.Compare(a.Ref.Index, b.Ref.Index))
	})
}

// forgetGone brings the ticked rows up to date, and unticks those that are no more.
func (p *Page) forgetGone() {
	if len(p.ticked) == 0 {
		return
	}
	before := slices.Collect(maps.Values(p.ticked))
	jobs.Run(p.Jobs, func(ctx context.Context) ([]workspace.Entry, error) {
		return p.Store.Current(ctx, before)
	}, func(now []workspace.Entry, err error) {
		if err != nil { // a fault shows when the list is read
			return
		}
		living := make(map[model.Ref]workspace.Entry, len(now))
		for _, e := range now {
			living[e.Ref] = e
		}
		for _, old := range before {
			if e, lives := living[old.Ref]; !lives {
				delete(p.ticked, old.Ref)
			} else if _, ticked := p.ticked[old.Ref]; ticked {
				p.ticked[old.Ref] = e
			}
		}
		p.update()
	})
}

// showMenu offers the actions for the ticked rows if the row is one of them, and else for that row alone.
func (p *Page) showMenu(row int, at fyne.Position) {
	it, loaded := p.at(row)
	if !loaded {
		return
	}
	subjects := []workspace.Entry{it.Entry}
	if _, ticked := p.ticked[it.Ref]; ticked {
		subjects = p.chosen()
	}
	open := screen.Action{Name: "Open " + it.Title(), Run: func() { p.act(it.Entry, look.PickOpen) }}
	p.Screen.PopUp(append([]screen.Action{open, screen.Separator}, p.Actions(subjects)...), at, p.table.Container)
}

// whereabouts is the position of a document in a list, or else its row.
type whereabouts struct {
	position int
	row      []item
}

// locate brings the open document's row into view, also where a search or a filter leaves it out.
func (p *Page) locate() {
	ref, q := p.opened, p.currentQuery()
	jobs.Newest(p.Jobs, &p.locating, func(ctx context.Context) (whereabouts, error) {
		return p.listing.find(ctx, q, ref)
	}, func(found whereabouts, err error) {
		wasPinned := p.pinned != nil
		p.pinned = nil
		switch {
		case err != nil: // a fault shows when the list is read
		case len(found.row) > 0:
			p.pinned = &found.row[0]
			found.position = 0
		}
		p.update()
		if found.position >= 0 && (!wasPinned || p.pinned == nil) {
			p.table.Cursor = found.position
			p.table.ScrollTo(found.position)
		}
	})
}

func (l *listing) find(ctx context.Context, q query, ref model.Ref) (found whereabouts, err error) {
	w := l.reader.Workspace
	own, err := w.List(ctx, workspace.Filter{Category: q.filter.Category, IDs: []string{ref.ID}})
	if err != nil || len(own) == 0 {
		return whereabouts{position: -1}, err
	}
	listed := own[max(0, slices.IndexFunc(own, func(e workspace.Entry) bool { return e.Ref == ref }))]
	filter := l.narrow(ctx, q)
	if filter.Text == "" {
		filter.Limit = farthestScroll
		found.position, err = w.Position(ctx, filter, listed)
	} else {
		var matches []workspace.Entry
		filter.Limit = mostMatches
		matches, _, err = w.Search(ctx, filter)
		found.position = slices.Index(matches, listed)
	}
	if err == nil && found.position < 0 {
		found.row, err = l.complete(ctx, []workspace.Entry{listed})
	}
	return found, err
}
