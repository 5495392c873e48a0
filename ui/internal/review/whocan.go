package review

import (
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/basis"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/model"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
)

// whoCanView lists the holders of a permission.
type whoCanView struct {
	Services
	loading     jobs.Latest
	search      *look.Entry
	permissions *parts.Rows[model.Field]
	users       *parts.Rows[basis.Holder]
	title, help *look.Text
	content     *fyne.Container
}

func newWhoCanView(s Services) nav.Page {
	v := &whoCanView{Services: s, title: look.Heading(""), help: look.Help("")}
	v.permissions = parts.NewRows(func(f model.Field) look.Line {
		return look.Line{Title: f.Row().Label, Detail: parts.Dotted(f.Row().Section.Title, fleet.ServiceName(kinds.Of(fleet.KindOf(f)).Service))}
	}, func(model.Field, look.Pick) {
		v.users.ScrollToTop()
		v.Refresh()
	})
	v.users = parts.NewLinks(holderLine, func(h basis.Holder) { s.Go.OpenDocument(h.Ref, h.Permission) })
	v.search = look.NewSearch("Search permissions", v.narrow)
	left := look.Frame(look.Inset(0, 0, 4, 0, v.search), v.permissions.List, nil)
	right := look.Frame(parts.Above(look.Column(1, v.title, v.help)), look.Panel(look.Pad(4, v.users.List)), nil)
	v.content = parts.Beside(340, left, look.Pad(12, right))
	v.narrow("")
	return v
}

func holderLine(h basis.Holder) look.Line {
	line := parts.EntryLine(h.Entry)
	line.Detail = parts.Dotted(h.Organisation, h.ParticipantType, h.Ref.ID)
	if h.Caveat() != "" {
		line.Badge = h.Caveat()
		line.Color = theme.ColorNameWarning
	}
	return line
}

func (v *whoCanView) narrow(text string) {
	words := strings.Fields(strings.ToLower(text))
	v.permissions.Set(slices.DeleteFunc(sensitiveFirst(fleet.UserPermissions()), func(f model.Field) bool {
		row := f.Row()
		known := strings.ToLower(row.Label + " " + row.Name + " " + row.Help)
		return slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(known, word) })
	}), nil)
	v.permissions.PickFirst()
}

// choose shows the holders of one permission.
func (v *whoCanView) choose(permission model.Field) {
	v.search.Load(permission.Row().Label)
	v.permissions.Set([]model.Field{permission}, nil)
	v.permissions.PickFirst()
}

func (v *whoCanView) Object() fyne.CanvasObject { return v.content }

func (v *whoCanView) Find() { v.Screen.Focus(v.search) }

func (v *whoCanView) Refresh() {
	permission, ok := v.permissions.Current()
	if !ok {
		return
	}
	jobs.Newest(v.Jobs, &v.loading, func(ctx context.Context) ([]basis.Holder, error) {
		return basis.WhoCan(ctx, v.Store.Workspace, permission)
	}, func(users []basis.Holder, err error) {
		if v.Screen.Failed("The users cannot be read", err) {
			return
		}
		v.title.SetText(permission.Row().Label + ": " + countHolders(users))
		v.help.SetText(permission.Row().Help)
		v.users.Set(users, nil)
		look.Reflow(v.content)
	})
}

func countHolders(holders []basis.Holder) string {
	drafted, onServer := 0, 0
	for _, h := range holders {
		if h.WithDrafts {
			drafted++
		}
		if h.OnServer {
			onServer++
		}
	}
	if drafted == len(holders) && onServer == len(holders) {
		return look.Count(drafted, "user")
	}
	return look.Count(onServer, "user") + " on the server, " + look.Number(drafted) + " with the drafts"
}

func sensitiveFirst(permissions []model.Field) []model.Field {
	var sensitive, others []model.Field
	for _, f := range permissions {
		if kinds.Is(f, mark.Sensitive) {
			sensitive = append(sensitive, f)
		} else {
			others = append(others, f)
		}
	}
	return append(sensitive, others...)
}
