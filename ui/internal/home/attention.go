package home

import (
	"cmp"
	"context"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/overview"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/screen"
)

// Level says how bad something is.
type Level int

// The levels, worst first.
const (
	Danger Level = iota
	Warning
	Note
)

// Item is one thing that needs attention.
type Item struct {
	Level         Level
	Title, Detail string
	Verb          string // of the button that deals with it
	Do            func()

	affected []overview.Affected
}

func (l Level) look() (fyne.Resource, fyne.ThemeColorName) {
	switch l {
	case Danger:
		return theme.ErrorIcon(), theme.ColorNameError
	case Warning:
		return theme.WarningIcon(), theme.ColorNameWarning
	}
	return theme.InfoIcon(), theme.ColorNamePrimary
}

// counted says that a number of things are something, with the words that suit one and several.
func counted(n int, noun, one, several string) string {
	if n == 1 {
		return look.Count(n, noun) + " " + one
	}
	return look.Count(n, noun) + " " + several
}

// items lists what needs attention, worst first.
func (p *Page) items() (all []Item) {
	s := cmp.Or(p.status.survey, &overview.Survey{})
	add := func(n int, item Item) {
		if n > 0 {
			all = append(all, item)
		}
	}
	changes := func() { p.Go.Show(nav.Changes) }
	add(s.Unsent.Count, p.unsent(s.Unsent))
	add(s.Dead.Count, p.trouble(Danger, overview.Dead, s.Dead, "has no working emergency button", "have no working emergency button"))
	add(p.Store.Conflicts, Item{
		Level: Danger, Title: counted(p.Store.Conflicts, "conflict", "waits", "wait") + " for your decision",
		Detail: "Somebody else changed the same settings. Your drafts are safe.", Verb: "Resolve…", Do: changes,
	})
	add(s.Faulty, Item{
		Level: Danger, Title: counted(s.Faulty, "document", "has", "have") + " errors",
		Detail: "A server may refuse them, or a radio misread them.", Verb: "Open the first", Do: func() { p.openFaulty(s.FirstFaulty) },
	})
	add(s.Partly.Count, p.trouble(Warning, overview.Partly, s.Partly,
		"has an emergency button that works only in part", "have an emergency button that works only in part"))
	findings := Item{Level: Warning, Title: look.Count(s.Findings.Count, "finding") + " where documents disagree", Verb: "Review", Do: p.Findings}
	findings.affected = s.Findings.First
	if s.Fixable > 0 {
		findings.Detail = "mcadmin can fix " + look.Number(s.Fixable) + " of them."
	}
	add(s.Findings.Count, findings)
	drafts := p.Store.Drafts - p.Store.Conflicts
	add(drafts, Item{
		Level: Note, Title: counted(drafts, "draft", "is", "are") + " not on the server yet",
		Detail: "What this page says includes them. Radios get them once you push.", Verb: "See the changes", Do: changes,
	})
	add(s.Unknown.Count, p.trouble(Note, overview.Unknown, s.Unknown,
		"has an emergency button that cannot be checked", "have an emergency button that cannot be checked"))
	absent := s.Absent
	if p.status.basis.IsComplete() { // the server does not have them either
		absent = 0
	}
	add(absent, Item{
		Level: Note, Title: counted(absent, "document", "is", "are") + " named, but not loaded",
		Detail: "Checks that need them are left out until they are pulled.", Verb: "Show", Do: p.Findings,
	})
	add(s.Suspended.Count, p.trouble(Note, overview.Suspended, s.Suspended, "is suspended", "are suspended"))
	if p.Store.CanWrite() {
		all = append(all, p.teamItems()...)
	} else { // they are a supervisor's own business
		all = append(p.teamItems(), all...)
	}
	slices.SortStableFunc(all, func(a, b Item) int { return cmp.Compare(a.Level, b.Level) })
	return all
}

// teamItems lists what supervisors have asked for or noted, and the reviews that are due.
func (p *Page) teamItems() (all []Item) {
	const mostNotes = 3
	waiting := p.status.waiting
	if n := len(waiting.Answered); n > 0 {
		latest := waiting.Answered[n-1]
		title := counted(n, "request", "of yours has", "of yours have") + " been answered"
		all = append(all, Item{Level: Warning, Title: title, Detail: latest.Describe() + ". " + latest.Outcome(), Verb: "Read the answers", Do: p.Requests})
	}
	if n := len(waiting.Open); n > 0 {
		item := Item{Level: Warning, Detail: waiting.Open[0].Describe(), Verb: "Answer…", Do: p.Requests}
		item.Title = counted(n, "request", "from a supervisor waits", "from supervisors wait") + " for an answer"
		if !p.Store.CanWrite() {
			item.Level = Note
			item.Verb = "Show"
		}
		all = append(all, item)
	}
	if n := len(waiting.Due); n > 0 {
		names := make([]string, n)
		for i, g := range waiting.Due {
			names[i] = g.Title()
		}
		first := func() { p.ReviewGroup(waiting.Due[0].Ref.ID) }
		title := counted(n, "group", "is", "are") + " due for review"
		all = append(all, Item{Level: Note, Title: title, Detail: fleet.NameFew(names), Verb: "Open the review", Do: first})
	}
	for _, g := range waiting.Noted[:min(len(waiting.Noted), mostNotes)] {
		open := func() { p.ReviewGroup(g.Ref.ID) }
		all = append(all, Item{Level: Note, Title: g.Title() + " was signed off with a note", Detail: g.Describe(), Verb: "Read it", Do: open})
	}
	return all
}

func (p *Page) trouble(level Level, state overview.Button, t overview.Trouble, one, several string) Item {
	item := Item{Level: level, Title: counted(t.Count, "user", one, several), Verb: "Show", affected: t.First}
	if rest := t.Count - len(t.First); rest > 0 && t.First != nil {
		item.Detail = "These and " + look.Number(rest) + " more:"
	}
	item.Do = func() {
		screen.Task(p.Screen, "Finding them", func(ctx context.Context, _ work.Progress) ([]string, error) {
			return p.Reader.WithButton(ctx, state)
		}, func(ids []string, err error) {
			if !p.Screen.Failed("The users cannot be read", err) {
				p.Go.ShowOnly(workspace.Users, "Users who "+several, ids)
			}
		})
	}
	return item
}

func (p *Page) unsent(t overview.Trouble) Item {
	item := Item{Level: Danger, Title: counted(t.Count, "user", "is", "are") + " not suspended on the server yet", affected: t.First}
	item.Detail = "The suspension is only a draft, and a radio works until it is pushed."
	item.Verb = "See the changes"
	item.Do = func() { p.Go.Show(nav.Changes) }
	if t.Count == 1 && p.Store.CanWrite() {
		item.Verb = "Push now"
		item.Do = func() { p.PushSuspension(workspace.Entry{Ref: model.Ref{ID: t.First[0].ID}, Name: t.First[0].Name}) }
	}
	return item
}

func (p *Page) openFaulty(document string) {
	if ref, err := model.ParseRef(document); !p.Screen.Failed("It cannot be opened", err) {
		p.Go.OpenDocument(ref, model.Field{})
	}
}

func (p *Page) attentionCards() parts.Objects {
	checking := look.Help("").Whole()
	if !p.status.current {
		checking.SetText("Checking every user…")
	}
	cards := parts.Objects{look.Row(0, look.Heading("Needs attention"), checking)}
	for _, item := range p.items() {
		cards = append(cards, p.card(item))
	}
	if s := p.status.survey; p.status.current && s.Users > s.Suspended.Count && s.Dead.Count+s.Partly.Count+s.Unknown.Count == 0 {
		cards = append(cards, look.Notice(theme.ColorNameSuccess, theme.ConfirmIcon(), "The emergency button of every enabled user works."))
	}
	if len(cards) == 1 && p.status.current {
		cards = append(cards, look.Notice(theme.ColorNameSuccess, theme.ConfirmIcon(), "Nothing does."))
	}
	return cards
}

func (p *Page) card(item Item) fyne.CanvasObject {
	text := look.Column(1, look.Strong(item.Title), look.Help(item.Detail))
	rows := parts.Objects{look.Row(1, look.Icon(item.Level.look()), text, p.Screen.Button(item.Verb, nil, item.Do))}
	for _, a := range item.affected {
		p.Fonts.Check(a.Name)
		reason := look.Body(a.Reason)
		reason.Color = look.Muted
		open := p.Go.OpenUser
		if a.Group {
			open = p.Go.OpenGroup
		}
		name := look.Words(parts.NewLink(a.Name, func() { open(a.ID) }))
		rows = append(rows, look.Inset(0, 0, 0, 26, look.Row(1, look.Width(150, name), reason)))
	}
	return look.Card(look.Column(4, rows...))
}
