package home

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/basis"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/history"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
)

func (p *Page) fleetCard() fyne.CanvasObject {
	sizes := look.Column(0)
	if s := p.status.survey; s != nil {
		sizes = look.Columns(p.size(s.Users, "Users", nav.Users), p.size(s.Groups, "Groups", nav.Groups), p.size(s.Devices, "Devices", nav.Devices))
	}
	b, now := p.status.basis, time.Now()
	icon, color := theme.ConfirmIcon(), theme.ColorNameSuccess
	if b.IsDoubtful(now) {
		icon, color = theme.WarningIcon(), theme.ColorNameWarning
	}
	text := look.Column(1, look.Body(b.Age(now)), look.Help(b.Completeness()))
	if !b.Pulled {
		text = look.Column(1, look.Body("Nothing has been pulled from a server."))
	}
	refresh := p.Screen.Button("Refresh", theme.ViewRefreshIcon(), p.RefreshFromServer)
	return look.Card(sizes, widget.NewSeparator(), look.Row(1, look.Icon(icon, color), text, refresh))
}

func (p *Page) size(n int, title string, page nav.PageID) fyne.CanvasObject {
	return look.Column(0, look.Title(look.Number(n)), look.Words(parts.NewLink(title, func() { p.Go.Show(page) })))
}

func (p *Page) activityCard() fyne.CanvasObject {
	all := parts.NewHint("The whole history", func() { p.History(workspace.Entry{}) })
	rows := parts.Objects{look.Row(0, look.Heading("Recent changes"), all)}
	for _, a := range p.status.activities {
		a.What = questions.Names{sipid.Key(a.Ref.ID): a.Name}.In(a.What)
		what := look.Body(a.Describe())
		what.MaxLines = 2
		when := look.Help(parts.Dotted(basis.Ago(a.Time, time.Now()), a.Who()))
		rows = append(rows, look.Row(1, look.Icon(history.Icon(a.Kind), look.Muted), look.Column(0, what, look.Words(p.subject(a), when))))
	}
	if len(p.status.activities) == 0 {
		rows = append(rows, look.Help("Nothing has happened yet."))
	}
	return look.Card(rows...)
}

// subject names what an activity changed, and leads there if that is one document which is still here.
func (p *Page) subject(a workspace.Activity) fyne.CanvasObject {
	title := workspace.Entry{Ref: a.Ref, Name: a.Name}.Title()
	switch {
	case a.Documents == 0:
		return look.Help("The team's catalogue  ·")
	case a.Documents >= workspace.ManyDocuments:
		return look.Help(look.Number(a.Documents) + " documents or more  ·")
	case a.Documents > 1:
		return look.Help(look.Count(a.Documents, "document") + "  ·")
	case !a.Listed:
		return look.Help(title + "  ·")
	}
	return parts.NewHint(title, func() { p.Go.OpenDocument(a.Ref, model.Field{}) })
}
