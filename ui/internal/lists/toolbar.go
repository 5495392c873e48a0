package lists

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/pick"
)

// toolbar is the search and the filters above a table. The filters count only while they are shown.
type toolbar struct {
	page    *Page
	content *fyne.Container
	search  *look.Entry

	filter                                    *look.Button // nil except for users
	filtering                                 bool
	group                                     *pick.One
	organisation, participantType, permission *look.Select
	permissions                               []model.Field // behind the options of permission

	only      []string // IDs that another page has sent the user to see; nil for all
	onlyTitle string
}

func newToolbar(p *Page) *toolbar {
	t := &toolbar{page: p, content: look.Column(0)}
	t.search = look.NewSearch("Search "+parts.Noun(p.category)+"s", func(string) { p.restart() })
	t.search.OnKey = func(key fyne.KeyName) bool {
		switch {
		case look.IsEnter(key), key == fyne.KeyDown && p.isOpen():
			p.openFirst()
		case key == fyne.KeyDown && p.length() > 0:
			p.table.Cursor = 0
			p.Screen.Focus(p.table.Focusable())
		default:
			return false
		}
		return true
	}
	if p.category == workspace.Users {
		t.addFilters()
	}
	return t
}

func (t *toolbar) addFilters() {
	p := t.page
	t.group = p.Names.NewOne("Filter by group", model.TargetGroup, func() {
		look.Reflow(p.left)
		p.restart()
	})
	t.group.Entry.PlaceHolder = "Any group"
	t.organisation = pick.NewFilter("Any organisation", "Any organisation", p.restart)
	t.participantType = pick.NewFilter("Any participant type", "Any participant type", p.restart)
	t.permission = pick.NewFilter("Any permissions", "Any permissions", p.restart)
	t.filter = look.NewButton("Filter", nil, func() {
		t.filtering = !t.filtering
		t.offerPermissions()
		p.Names.FillFilters(p.Jobs, t.organisation, t.participantType)
		p.Screen.Release(t.content)
		t.arrange()
		p.restart()
	})
}

func (t *toolbar) offerPermissions() {
	t.permissions = fleet.UserPermissions()
	t.permission.Options = t.permission.Options[:1]
	for _, f := range t.permissions {
		label := f.Row().Label
		if kind := fleet.KindOf(f); kind != t.page.kind {
			label = parts.ServiceTitle(kinds.Of(kind).Service) + ": " + label
		}
		t.permission.Options = append(t.permission.Options, label)
	}
}

// arrange lays the toolbar out for a table that has the whole width, or for one beside an open row.
func (t *toolbar) arrange() {
	p := t.page
	rows := parts.Objects{t.wideRow()}
	if p.isOpen() {
		rows = t.narrowRows()
	}
	if t.filter != nil {
		t.filter.SetText("Filter")
	}
	if t.filtering {
		t.filter.SetText("No filter")
		filters := parts.Objects{t.group.Container, t.organisation, t.participantType, t.permission}
		if p.isOpen() {
			rows = append(rows, filters...)
		} else {
			rows = append(rows, look.Columns(filters[0], look.Column(0, filters[1]), look.Column(0, filters[2]), look.Column(0, filters[3])))
		}
	}
	if t.only != nil {
		all := look.NewButton("Show all", nil, func() { t.showOnly("", nil) }).Quiet()
		rows = append(rows, look.Notice(theme.ColorNamePrimary, theme.InfoIcon(), t.onlyTitle, all))
	}
	t.content.Objects = parts.Objects{look.Inset(look.Gap+2, look.Gap, 4, 12, look.Column(6, rows...))}
	p.Screen.Repaint(t.content)
	look.Reflow(p.left)
}

func (t *toolbar) wideRow() fyne.CanvasObject {
	p := t.page
	row := look.Row(3, look.Inset(0, 12, 0, 0, look.Title(p.title).Whole()), look.Width(340, t.search), look.Column(0), parts.Spacer())
	if t.filter != nil {
		row.Objects[2] = t.filter
	}
	if p.Store.CanWrite() {
		label := "New " + parts.Noun(p.category) + "…"
		row.Objects = append(row.Objects, p.Screen.Button(label, theme.ContentAddIcon(), p.create, p.Store.Writable).Primary())
	}
	return row
}

func (t *toolbar) narrowRows() parts.Objects {
	p := t.page
	rows := parts.Objects{look.Row(0, t.search, p.Screen.Button("", theme.ContentAddIcon(), p.create, p.Store.Writable))}
	if p.category == workspace.System {
		return rows
	}
	whole := look.NewButton("Whole table", theme.ViewFullScreenIcon(), func() { p.Go.Travel(p.close) }).Quiet()
	second := look.Row(1, whole, parts.Spacer())
	if t.filter != nil {
		second.Objects = append(second.Objects, t.filter)
	}
	return append(rows, second)
}

func (t *toolbar) showOnly(title string, ids []string) {
	t.only = ids
	t.onlyTitle = title
	t.filtering = false
	t.search.Load("")
	t.page.Screen.Release(t.content)
	t.arrange()
	t.page.restart()
}

// narrows reports whether anything is left out.
func (t *toolbar) narrows() bool { return t.search.Text != "" || t.filtering || t.only != nil }

func (t *toolbar) query() query {
	q := query{filter: workspace.Filter{Text: strings.TrimSpace(t.search.Text), IDs: t.only}}
	if !t.filtering {
		return q
	}
	q.group = t.group.ID
	q.filter.Organisation = pick.Filtered(t.organisation)
	q.filter.ParticipantType = pick.Filtered(t.participantType)
	if i := t.permission.SelectedIndex(); i > 0 {
		q.filter.Kind = fleet.KindOf(t.permissions[i-1])
		q.filter.Permission = t.permissions[i-1].Row().Name
	}
	return q
}
