package ui

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/internal/exchange"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// cardsAtOnce is how many drafts are shown in detail, from the one that is picked onwards.
const cardsAtOnce = 10

// changesPage previews drafts and pushes them. It sends the versions that it read, or nothing.
type changesPage struct {
	s          *shell
	held       map[model.Ref]bool // unticked
	outcomes   map[model.Ref]exchange.Outcome
	lastPush   string
	loading    latest
	describing latest

	list            *rows[workspace.Record]
	cards           *look.Page
	comment         *look.Entry
	push, all       *look.Button
	body, full, top *fyne.Container
	content         *fyne.Container
}

func newChangesPage(s *shell) *changesPage {
	p := &changesPage{s: s, held: map[model.Ref]bool{}, cards: look.NewPage(12), body: container.NewStack(), comment: look.NewEntry("Comment", "Why? A comment for the history")}
	p.list = newRows(p.line, func(r workspace.Record, how look.Pick) {
		if how == look.PickToggle {
			p.held[r.Ref] = !p.held[r.Ref]
			p.count()
		} else {
			p.describe()
			p.cards.ScrollTo(0)
		}
	})
	p.list.IconToggles, p.list.OnPickAll = true, p.toggleAll
	p.push = s.button("Push", theme.UploadIcon(), func() { p.send(p.going(), exchange.PushOptions{}) }, s.writable, when(func() bool { return len(p.going()) > 0 }, "No draft is ticked.")).Primary()
	p.comment.OnSubmitted = func(string) { p.push.OnTapped() }
	p.all = look.NewButton("Tick none", nil, p.toggleAll).Quiet()
	p.top = look.Row(1, look.Title("Changes").Whole(), spacer(), s.button("Refresh from the server", theme.ViewRefreshIcon(), s.refreshFromServer), look.Width(320, p.comment), p.push)
	p.full = beside(300, look.Frame(nil, p.list.List, look.Row(0, look.Help("Only ticked drafts are pushed."), p.all)), p.cards)
	p.content = look.Frame(header(p.top), p.body, nil)
	return p
}

func (p *changesPage) object() fyne.CanvasObject { return p.content }

func (p *changesPage) find() { p.s.canvas().Focus(p.comment) }

func (p *changesPage) line(r workspace.Record) look.Line {
	line := entryLine(r.Entry)
	line.Icon, line.IconColor, line.Detail = theme.CheckButtonCheckedIcon(), theme.ColorNamePrimary, describeRef(r.Ref)
	if p.held[r.Ref] || r.InConflict {
		line.Icon, line.IconColor = theme.CheckButtonIcon(), ""
	}
	if o, ok := p.outcomes[r.Ref]; ok && !r.InConflict {
		line.Badge, line.Color, line.BadgeIcon = map[bool]string{true: "look again", false: "not pushed"}[o.Result == exchange.Moved], theme.ColorNameError, theme.WarningIcon()
	}
	return line
}

func (p *changesPage) going() []workspace.Record {
	return slices.DeleteFunc(slices.Clone(p.list.items), func(r workspace.Record) bool { return p.held[r.Ref] || r.InConflict })
}

func (p *changesPage) toggleAll() {
	none := len(p.going()) == 0
	for _, r := range p.list.items {
		p.held[r.Ref] = !none
	}
	p.list.Refresh()
	p.count()
}

func (p *changesPage) count() {
	n := len(p.going())
	p.push.SetText("Push" + map[bool]string{true: " " + look.Count(n, "draft")}[n > 0])
	p.all.SetText(map[bool]string{true: "Tick none", false: "Tick all"}[n > 0])
	look.SetEnabled(p.push, n > 0 && p.s.writable() == "")
	look.Reflow(p.content)
}

func (p *changesPage) refresh() {
	newest(p.s.jobs, &p.loading, func(ctx context.Context) ([]workspace.Record, error) { return exchange.Pending(ctx, p.s.w, nil) }, func(records []workspace.Record, err error) {
		if p.s.failed("The drafts cannot be read", err) {
			return
		}
		// What needs attention comes first.
		rank := func(r workspace.Record) int {
			return map[bool]int{false: 1}[r.InConflict || p.outcomes[r.Ref].Result != ""]
		}
		slices.SortStableFunc(records, func(a, b workspace.Record) int { return rank(a) - rank(b) })
		p.list.set(records, func(a, b workspace.Record) bool { return a.Ref == b.Ref })
		p.count()
		if len(records) > 0 {
			p.lastPush = ""
			p.s.swap(p.body, p.full)
			p.describe()
			return
		}
		p.s.swap(p.body, look.Empty(theme.ConfirmIcon(), cmp.Or(p.lastPush, "No drafts"), "Whatever you edit is saved on this computer at once, and waits here until you push it."))
	})
}

func (p *changesPage) describe() {
	first := max(p.list.picked, 0)
	records := p.list.items[first:min(first+cardsAtOnce, len(p.list.items))]
	rest := len(p.list.items) - first - len(records)
	newest(p.s.jobs, &p.describing, func(ctx context.Context) (drafts []exchange.Draft, err error) {
		drafts = make([]exchange.Draft, len(records))
		for i := 0; err == nil && i < len(records); i++ {
			drafts[i], err = exchange.Describe(ctx, p.s.w, records[i])
		}
		return drafts, err
	}, func(drafts []exchange.Draft, err error) {
		if errors.Is(err, workspace.ErrStale) || p.s.failed("A draft cannot be read", err) {
			return
		}
		var cards objects
		for i, draft := range drafts {
			cards = append(cards, p.card(records[i], draft, map[bool]int{true: manyChanges, false: 12}[i == 0]))
		}
		if rest > 0 {
			cards = append(cards, look.Help(look.Count(rest, "more draft")+"; pick one on the left to see it."))
		}
		p.s.unfocusWithin(p.cards)
		p.cards.Set(cards...)
	})
}

func (p *changesPage) card(r workspace.Record, d exchange.Draft, limit int) fyne.CanvasObject {
	s, badge := p.s, look.NewBadge()
	badge.Set(stateBadge(r.Entry))
	discard := s.button("Discard", theme.ContentUndoIcon(), func() {
		if r.State == workspace.New {
			s.delete(r.Entry)
		} else {
			s.discard(r.Entry)
		}
	}, s.writable).Quiet()
	look.SetVisible(discard, s.writable() == "")
	parts := objects{look.Row(0, look.Column(0, look.Strong(r.Title()).OneLine(), look.Help(describeRef(r.Ref)).OneLine()), badge.Container,
		s.button("Open", nil, func() { s.openDocument(r.Ref, model.Field{}) }).Quiet(), discard)}
	parts = append(parts, p.notices(r, d)...)
	switch {
	case r.Head == 0:
		parts = append(parts, look.Body("It will be deleted from the server."))
	case d.Imported:
		parts = append(parts, look.Help("It was imported, and will be created on the server. If the server has it as it was imported, only what you changed since goes."))
	case len(d.Changes) == 0:
		parts = append(parts, look.Help("No setting differs: only layout, order or comments do."))
	}
	if len(d.Changes) > 0 {
		parts = append(append(parts, widget.NewSeparator()), changeRows(d.Changes, limit)...)
	}
	if others := len(d.Findings) - len(d.Blockers); others > 0 {
		parts = append(parts, look.Help(look.Count(others, "finding")+" that do not stop the push, such as: "+d.Findings[len(d.Findings)-1].Message))
	}
	return look.Card(parts...)
}

func (p *changesPage) notices(r workspace.Record, d exchange.Draft) (all objects) {
	s := p.s
	if r.InConflict {
		return objects{look.Notice(theme.ColorNameError, theme.WarningIcon(), "Somebody else changed this too.", s.button("Resolve…", nil, func() { s.showConflict(r.Ref) }).Primary())}
	}
	if o, ok := p.outcomes[r.Ref]; ok && (o.Result != exchange.Blocked || d.Obstacle(exchange.PushOptions{}) == "") {
		export := s.button("Export…", nil, func() { s.export([]workspace.Entry{r.Entry}) })
		look.SetVisible(export, o.Result != exchange.Moved && o.Suggestions == nil)
		all = append(all, look.Notice(theme.ColorNameError, theme.ErrorIcon(), "Not pushed: "+o.Detail+".", export))
		for _, id := range o.Suggestions {
			all = append(all, look.Row(-1, s.button("Use "+id+"…", nil, func() { s.askNewID(r.Entry, id) }, s.writable)))
		}
		if len(o.Changes) > 0 {
			all = append(all, changeCard(map[bool]string{true: "What the server did not keep", false: "What somebody else changed meanwhile"}[o.Result == exchange.NotKept], o.Changes))
		}
	}
	for _, f := range d.Blockers[:min(len(d.Blockers), 4)] {
		all = append(all, look.Notice(theme.ColorNameError, theme.ErrorIcon(), f.Message, s.button("Show", nil, func() { s.openDocument(r.Ref, f.Field) })))
	}
	if obstacle := d.Obstacle(exchange.PushOptions{}); obstacle != "" {
		anyway := s.button("Push anyway…", nil, func() {
			s.confirm("Push "+r.Title()+" anyway?", look.Sentence(errors.New(obstacle)), "Push anyway", func() {
				p.send([]workspace.Record{r}, exchange.PushOptions{AllowInvalid: true, AllowNoMembers: true})
			})
		}, s.writable)
		all = append(all, look.Row(0, look.Help(map[bool]string{true: "Errors that the draft adds hold it back.", false: look.Sentence(errors.New(obstacle))}[len(d.Blockers) > 0]), anyway))
	}
	return all
}

func (p *changesPage) send(records []workspace.Record, options exchange.PushOptions) {
	options.Exact, options.Comment = true, p.comment.Text
	p.s.exchanging("Pushing", func(ctx context.Context, session *exchange.Session) ([]exchange.Outcome, error) {
		return session.Push(ctx, records, options)
	}, func(outcomes []exchange.Outcome) {
		p.outcomes, p.lastPush, p.list.picked = map[model.Ref]exchange.Outcome{}, "Done: "+exchange.Summarise(outcomes), -1
		for _, o := range outcomes {
			if !o.Result.OK() {
				p.outcomes[o.Ref] = o
			}
		}
		if len(p.outcomes) == 0 {
			p.comment.Load("")
		}
	})
}
