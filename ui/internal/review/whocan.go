package review

import (
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/workspace"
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
	users       *parts.Rows[workspace.Entry]
	title, help *look.Text
	content     *fyne.Container
}

func newWhoCanView(s Services) nav.Page {
	v := &whoCanView{Services: s, title: look.Heading(""), help: look.Help("")}
	v.permissions = parts.NewRows(func(f model.Field) look.Line {
		return look.Line{Title: f.Row().Label, Detail: f.Row().Section.Title}
	}, func(model.Field, look.Pick) {
		v.users.ScrollToTop()
		v.Refresh()
	})
	v.users = parts.NewLinks(holderLine, func(e workspace.Entry) {
		permission, _ := v.permissions.Current()
		s.Go.OpenDocument(e.Ref, permission)
	})
	v.search = look.NewSearch("Search permissions", v.narrow)
	left := look.Frame(look.Inset(0, 0, 4, 0, v.search), v.permissions.List, nil)
	right := look.Frame(parts.Above(look.Column(1, v.title, v.help)), look.Panel(look.Pad(4, v.users.List)), nil)
	v.content = parts.Beside(340, left, look.Pad(12, right))
	v.narrow("")
	return v
}

func holderLine(e workspace.Entry) look.Line {
	line := parts.EntryLine(e)
	line.Detail = strings.Trim(e.Organisation+" · "+e.ParticipantType, " ·") + "  " + e.Ref.ID
	return line
}

func (v *whoCanView) narrow(text string) {
	words := strings.Fields(strings.ToLower(text))
	v.permissions.Set(slices.DeleteFunc(editing.SingleFields(), func(f model.Field) bool {
		row := f.Row()
		known := strings.ToLower(row.Label + " " + row.Name + " " + row.Help)
		return row.Type != model.Permission || slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(known, word) })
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
	jobs.Newest(v.Jobs, &v.loading, func(ctx context.Context) ([]workspace.Entry, error) {
		return questions.WhoCan(ctx, v.Store.Workspace, permission)
	}, func(users []workspace.Entry, err error) {
		if v.Screen.Failed("The users cannot be read", err) {
			return
		}
		v.title.SetText(permission.Row().Label + ": " + look.Count(len(users), "user"))
		v.help.SetText(permission.Row().Help)
		v.users.Set(users, nil)
		look.Reflow(v.content)
	})
}
