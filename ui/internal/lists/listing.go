package lists

import (
	"context"
	"maps"
	"reflect"
	"slices"

	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/overview"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/screen"
)

const (
	pageful     = 50
	mostMatches = 200
	pagesKept   = 8
)

// item is one row: a document, and what is worked out about a user once the row is in view.
type item struct {
	workspace.Entry
	priority string
	about    *overview.Row
}

// query is what a list shows.
type query struct {
	filter workspace.Filter
	group  string // whose members alone are wanted, or ""
}

// listing holds the part of a long list that is in view, so that a national fleet costs no more than a county.
type listing struct {
	jobs    *jobs.Runner
	screen  *screen.Screen
	reader  *overview.Reader
	arrived func([]item)

	contents
	loaded  bool
	near    int // the page last looked at
	loading jobs.Latest
}

// contents is one reading of a list.
type contents struct {
	filter workspace.Filter
	stamp  int64 // of the workspace
	total  int
	more   bool              // a search has more matches than it shows
	found  []workspace.Entry // all that a search shows
	pages  map[int][]item
}

// countsAs reports whether an earlier reading has the same rows, in whatever order.
func (c contents) countsAs(before contents) bool {
	before.filter.Order = c.filter.Order
	before.filter.Descending = c.filter.Descending
	return c.stamp == before.stamp && reflect.DeepEqual(c.filter, before.filter)
}

// load reads a list afresh. What it held stays on the screen until then.
func (l *listing) load(q query) {
	near, before := l.near, l.contents
	jobs.Newest(l.jobs, &l.loading, func(ctx context.Context) (contents, error) {
		return l.read(ctx, q, near, before)
	}, func(next contents, err error) {
		if l.screen.Failed("The list cannot be read", err) {
			return
		}
		l.contents = next
		l.loaded = true
		l.arrived(slices.Concat(slices.Collect(maps.Values(next.pages))...))
	})
}

func (l *listing) read(ctx context.Context, q query, near int, before contents) (c contents, err error) {
	w := l.reader.Workspace
	c = contents{filter: l.narrow(ctx, q), pages: map[int][]item{}}
	if c.stamp, err = w.Stamp(ctx); err != nil {
		return c, err
	}
	switch {
	case c.filter.Text == "" && c.countsAs(before): // counting is the one step that grows with the fleet
		c.total = before.total
	case c.filter.Text == "":
		c.total, err = w.Count(ctx, c.filter)
	default:
		search := c.filter
		search.Limit = mostMatches
		c.found, c.more, err = w.Search(ctx, search)
		c.total = len(c.found)
	}
	for n := max(near-1, 0); err == nil && n <= near; n++ { // the rows in view may lie on two pages
		c.pages[n], err = l.readPage(ctx, c, n)
	}
	return c, err
}

// narrow returns the filter that a query comes to.
func (l *listing) narrow(ctx context.Context, q query) workspace.Filter {
	if q.group == "" {
		return q.filter
	}
	filter, err := editing.InGroup(ctx, l.reader.Workspace, q.filter, q.group)
	if err != nil {
		q.filter.IDs = []string{} // an unknown group has no members
		return q.filter
	}
	return filter
}

func (l *listing) readPage(ctx context.Context, c contents, n int) ([]item, error) {
	entries, err := l.readRange(ctx, c, n*pageful, pageful)
	if err != nil {
		return nil, err
	}
	return l.complete(ctx, entries)
}

func (l *listing) readRange(ctx context.Context, c contents, first, count int) ([]workspace.Entry, error) {
	if c.filter.Text != "" {
		return c.found[min(first, c.total):min(first+count, c.total)], nil
	}
	c.filter.Offset = first
	c.filter.Limit = count
	return l.reader.Workspace.List(ctx, c.filter)
}

func (l *listing) complete(ctx context.Context, entries []workspace.Entry) ([]item, error) {
	items := make([]item, len(entries))
	for i, e := range entries {
		items[i].Entry = e
	}
	if len(entries) == 0 || workspace.CategoryOf(entries[0].Ref.Kind) != workspace.Users {
		return items, nil
	}
	rows, err := l.reader.Rows(ctx, entries)
	if err != nil {
		return nil, err
	}
	priorities, err := l.reader.Workspace.Priorities(ctx, entries)
	for i := 0; err == nil && i < len(items); i++ {
		items[i].about = &rows[i]
		items[i].priority = priorities[i]
	}
	return items, err
}

// at returns a row, and asks for its page if that is not here.
func (l *listing) at(i int) (item, bool) {
	n := i / pageful
	l.near = n
	page, asked := l.pages[n]
	if i%pageful < len(page) {
		return page[i%pageful], true
	}
	if !asked {
		l.fetch(n)
	}
	return item{}, false
}

func (l *listing) fetch(n int) {
	c := l.contents
	c.pages[n] = nil
	jobs.Run(l.jobs, func(ctx context.Context) ([]item, error) { return l.readPage(ctx, c, n) }, func(items []item, err error) {
		maps.DeleteFunc(c.pages, func(other int, _ []item) bool { return max(other-l.near, l.near-other) > pagesKept })
		c.pages[n] = items
		if err == nil {
			l.arrived(items)
		}
	})
}

// span reads the rows from one position to another.
func (l *listing) span(from, to int, done func([]workspace.Entry)) {
	c := l.contents
	l.deliver(func(ctx context.Context) ([]workspace.Entry, error) { return l.readRange(ctx, c, from, to-from+1) }, done)
}

// all reads every match, shown or not.
func (l *listing) all(done func([]workspace.Entry)) {
	filter := l.filter
	l.deliver(func(ctx context.Context) ([]workspace.Entry, error) { return l.reader.Workspace.List(ctx, filter) }, done)
}

func (l *listing) deliver(read func(context.Context) ([]workspace.Entry, error), done func([]workspace.Entry)) {
	jobs.Run(l.jobs, read, func(entries []workspace.Entry, err error) {
		if !l.screen.Failed("The list cannot be read", err) {
			done(entries)
		}
	})
}
