package lists

import (
	"context"

	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

const (
	pageful     = 200
	mostMatches = 200
)

// listing holds the part of a long list that is in view, so that a national fleet costs no more than a county.
type listing struct {
	Jobs    *jobs.Runner
	Screen  *screen.Screen
	Store   *store.Store
	arrived func()

	filter  workspace.Filter
	total   int
	more    bool // a search has more matches than it shows
	loaded  bool
	pages   map[int][]workspace.Entry
	asked   map[int]bool
	near    int // the page last looked at
	loading jobs.Latest
}

// load reads a list afresh. What it held stays on the screen until then.
func (l *listing) load(filter workspace.Filter, group string) {
	near := l.near
	jobs.Newest(l.Jobs, &l.loading, func(ctx context.Context) (next listing, err error) {
		next.filter, next.pages = filter, map[int][]workspace.Entry{}
		if group != "" {
			if next.filter, err = editing.InGroup(ctx, l.Store.Workspace, filter, group); err != nil {
				return listing{}, nil // an unknown group has no members
			}
		}
		window := next.filter
		if filter.Text != "" {
			window.Limit = mostMatches
			next.pages[0], next.more, err = l.Store.Workspace.Search(ctx, window)
			next.total = len(next.pages[0])
			return next, err
		}
		if next.total, err = l.Store.Workspace.Count(ctx, window); err == nil {
			window.Offset, window.Limit = near*pageful, pageful
			next.pages[near], err = l.Store.Workspace.List(ctx, window)
		}
		return next, err
	}, func(next listing, err error) {
		if !l.Screen.Failed("The list cannot be read", err) {
			l.filter, l.total, l.more, l.pages, l.asked, l.loaded = next.filter, next.total, next.more, next.pages, map[int]bool{}, true
			l.arrived()
		}
	})
}

// at returns a row, and asks for its page if that is not here.
func (l *listing) at(i int) (workspace.Entry, bool) {
	n := i / pageful
	l.near = n
	if i%pageful < len(l.pages[n]) {
		return l.pages[n][i%pageful], true
	}
	if window, asked := l.filter, l.asked; !asked[n] {
		asked[n], window.Offset, window.Limit = true, n*pageful, pageful
		pages := l.pages
		jobs.Run(l.Jobs, func(ctx context.Context) ([]workspace.Entry, error) { return l.Store.Workspace.List(ctx, window) }, func(entries []workspace.Entry, err error) {
			for other := range pages {
				if max(other-n, n-other) > 4 {
					delete(pages, other)
					delete(asked, other)
				}
			}
			pages[n] = entries
			if err == nil {
				l.arrived()
			}
		})
	}
	return workspace.Entry{}, false
}

// span reads the rows from one position to another. With to below 0 it reads every match, shown or not.
func (l *listing) span(from, to int, done func([]workspace.Entry)) {
	window := l.filter
	if to >= 0 && window.Text != "" {
		done(l.pages[0][from : to+1])
		return
	}
	window.Offset, window.Limit = from, max(to-from+1, 0)
	jobs.Run(l.Jobs, func(ctx context.Context) ([]workspace.Entry, error) { return l.Store.Workspace.List(ctx, window) }, func(entries []workspace.Entry, err error) {
		if !l.Screen.Failed("The list cannot be read", err) {
			done(entries)
		}
	})
}
