package home

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/overview"
	"mcadmin/internal/kinds"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/screen"
)

// mostOfEach is how many users, groups, aliases, devices and settings a search lists.
const mostOfEach = 12

// search finds anything, and takes the dashboard's place while it has a text.
type search struct {
	page    *Page
	running jobs.Latest
	// onArrival is what Enter or an arrow key asked for while the search was still running.
	onArrival func()
	busy      bool

	entry   *look.Entry
	results *parts.Rows[overview.Match]
	summary *look.Text
	content fyne.CanvasObject
}

func newSearch(p *Page) *search {
	s := &search{page: p, summary: look.Help("")}
	s.entry = look.NewSearch("Search users, groups, aliases, devices and settings", func(string) { s.run() })
	s.entry.OnKey = s.key
	s.results = parts.NewLinks(matchLine, s.open)
	s.content = look.AtMost(900, look.Pad(12, look.Frame(nil, look.Panel(look.Pad(6, s.results.List)), look.Inset(4, 0, 0, 0, s.summary))))
	return s
}

func (s *search) key(key fyne.KeyName) bool {
	if key != fyne.KeyDown && !look.IsEnter(key) {
		return false
	}
	s.onArrival = func() {
		switch {
		case len(s.results.Items) == 0:
		case key == fyne.KeyDown:
			s.results.PickFirst()
			s.page.Screen.Focus(s.results.List)
		default:
			s.open(s.results.Items[0])
		}
	}
	if !s.busy {
		s.arrived()
	}
	return true
}

func (s *search) arrived() {
	s.busy = false
	if then := s.onArrival; then != nil {
		s.onArrival = nil
		then()
	}
}

func (s *search) run() {
	p, text := s.page, strings.TrimSpace(s.entry.Text)
	if text == "" {
		s.running.Drop()
		s.results.Set(nil, nil)
		s.arrived()
		p.Screen.Swap(p.body, p.dashboard)
		return
	}
	s.busy = true
	more := false
	jobs.Newest(p.Jobs, &s.running, func(ctx context.Context) (found []overview.Match, err error) {
		found, more, err = p.Reader.Search(ctx, text, mostOfEach)
		return found, err
	}, func(found []overview.Match, err error) {
		if !p.Screen.Failed("The search failed", err) {
			s.show(found, more)
		}
		s.arrived()
	})
}

func (s *search) show(found []overview.Match, more bool) {
	p := s.page
	for _, m := range found {
		p.Fonts.Check(m.Entry.Name)
	}
	s.results.Set(found, nil)
	s.results.ScrollToTop()
	s.summary.SetText("Enter opens the first.")
	if more {
		s.summary.SetText("Enter opens the first. These are the best of each kind: type more to narrow them down.")
	}
	if len(found) == 0 {
		p.Screen.Swap(p.body, look.Empty(theme.SearchIcon(), "Nothing matches", "Try fewer words. What is only on the server has to be pulled first."))
	} else {
		p.Screen.Swap(p.body, s.content)
	}
}

func matchLine(m overview.Match) look.Line {
	switch {
	case m.Alias != "":
		return look.Line{Icon: look.TagIcon, Title: editing.AliasName(m.Alias), Detail: parts.Dotted("Alias", m.Alias)}
	case !m.Setting.IsZero():
		where := m.Kind.Info().Label + " › " + m.Setting.Row().Section.Title
		return look.Line{Icon: theme.SettingsIcon(), Title: m.Setting.Label(), Detail: parts.Dotted("Setting", where, m.Setting.Row().Help)}
	}
	line := parts.EntryLine(m.Entry)
	what := m.Entry.Ref.Kind.Info().Label
	if workspace.CategoryOf(m.Entry.Ref.Kind) == workspace.Users {
		what = "User"
	}
	if m.Entry.Ref.Device == "" { // whose detail names the kind already
		line.Detail = parts.Dotted(what, parts.DescribeRef(m.Entry.Ref), m.Entry.Organisation)
	}
	return line
}

func (s *search) open(m overview.Match) {
	switch p := s.page; {
	case m.Alias != "":
		p.Go.OpenAlias(m.Alias)
	case !m.Setting.IsZero():
		p.openSetting(m.Kind, m.Setting)
	default:
		p.Go.OpenDocument(m.Entry.Ref, model.Field{})
	}
}

// openSetting goes to a setting. Where each user or group has it, it asks whose.
func (p *Page) openSetting(kind model.Kind, setting model.Field) {
	target := model.TargetUser
	switch workspace.CategoryOf(kind) {
	case workspace.Users:
	case workspace.Groups:
		target = model.TargetGroup
	default:
		p.Screen.Failed("The setting cannot be shown", p.openFirst(workspace.Filter{Kind: kind}, setting))
		return
	}
	var q *screen.Question
	whose := p.Names.NewOne("Whose", target, func() { q.Reflow() })
	holders := look.NewButton("Who has this right?", nil, func() {
		q.Close()
		p.Go.WhoCan(setting)
	})
	look.SetVisible(holders, fleet.IsProfile(kind) && setting.Row().Type == model.Permission)
	accept := func() error {
		if whose.ID == "" {
			return fmt.Errorf("choose a %s", target)
		}
		return p.openFirst(workspace.Filter{Kind: kind, IDs: []string{whose.ID}}, setting)
	}
	q = p.Screen.Ask(setting.Label(), "Show", accept,
		look.Body(setting.Row().Help),
		parts.Labelled(fmt.Sprintf("Show it for this %s", target), whose.Container, ""),
		look.Row(-1, holders),
	)
	q.SubmitOn(whose.Entry)
}

func (p *Page) openFirst(filter workspace.Filter, setting model.Field) error {
	filter.Limit = 1
	found, err := p.Store.Workspace.List(p.Jobs.Context(), filter)
	if err != nil || len(found) == 0 {
		return cmp.Or(err, fmt.Errorf("no such %s is in the workspace", kinds.Of(filter.Kind).Noun))
	}
	p.Jobs.Later(func() { p.Go.OpenDocument(found[0].Ref, setting) })
	return nil
}
