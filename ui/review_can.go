package ui

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// whoCanView lists the holders of a permission.
type whoCanView struct {
	s           *shell
	loading     latest
	search      *look.Entry
	permissions *rows[model.Field]
	users       *rows[workspace.Entry]
	title, help *look.Text
	content     *fyne.Container
}

func newWhoCanView(s *shell) page {
	v := &whoCanView{s: s, title: look.Heading(""), help: look.Help("")}
	v.permissions = newRows(func(f model.Field) look.Line { return look.Line{Title: f.Row().Label, Detail: f.Row().Section.Title} }, func(model.Field, look.Pick) { v.users.ScrollToTop(); v.refresh() })
	v.users = newLinks(func(e workspace.Entry) look.Line {
		line := entryLine(e)
		line.Detail = strings.Trim(e.Organisation+" · "+e.ParticipantType, " ·") + "  " + e.Ref.ID
		return line
	}, func(e workspace.Entry) {
		permission, _ := v.permissions.current()
		s.openDocument(e.Ref, permission)
	})
	v.search = look.NewSearch("Search permissions", v.narrow)
	v.content = beside(340, look.Frame(look.Inset(0, 0, 4, 0, v.search), v.permissions.List, nil),
		look.Pad(12, look.Frame(look.Inset(0, 0, look.Gap, 0, look.Column(1, v.title, v.help)), look.Panel(look.Pad(4, v.users.List)), nil)))
	v.narrow("")
	return v
}

func (v *whoCanView) narrow(text string) {
	v.permissions.set(slices.DeleteFunc(editing.SingleFields(), func(f model.Field) bool {
		row := f.Row()
		known := strings.ToLower(row.Label + " " + row.Name + " " + row.Help)
		return row.Type != model.Permission || slices.ContainsFunc(strings.Fields(strings.ToLower(text)), func(word string) bool { return !strings.Contains(known, word) })
	}), nil)
	v.permissions.pickFirst()
}

func (v *whoCanView) object() fyne.CanvasObject { return v.content }
func (v *whoCanView) find()                     { v.s.canvas().Focus(v.search) }

func (v *whoCanView) refresh() {
	permission, ok := v.permissions.current()
	if !ok {
		return
	}
	newest(v.s.jobs, &v.loading, func(ctx context.Context) ([]workspace.Entry, error) { return questions.WhoCan(ctx, v.s.w, permission) }, func(users []workspace.Entry, err error) {
		if !v.s.failed("The users cannot be read", err) {
			v.title.SetText(permission.Row().Label + ": " + look.Count(len(users), "user"))
			v.help.SetText(permission.Row().Help)
			v.users.set(users, nil)
			look.Reflow(v.content)
		}
	})
}

// canView answers whether one user can do one thing, and why.
type canView struct {
	s                 *shell
	asking            latest
	user, target      *picker
	action            *look.Select
	from, into        *severalPicker
	single, two       *fyne.Container
	questions, answer *look.Page
	content           fyne.CanvasObject
}

func newCanView(s *shell) page {
	v := &canView{s: s, answer: look.NewPage(12)}
	v.user, v.target = s.newPicker("User", model.TargetUser, v.refresh), s.newPicker("Target", model.TargetGroup, v.refresh)
	v.from, v.into = s.newSeveralPicker("The call that ends", model.TargetUser, v.refresh), s.newSeveralPicker("The call that goes on", model.TargetUser, v.refresh)
	v.action = look.NewSelect("Action", nil, func(string) { v.refresh() })
	for _, action := range questions.Actions() {
		v.action.Options = append(v.action.Options, action.Label)
	}
	v.action.Load(v.action.Options[2])
	v.single = look.Column(0, v.target.Container)
	v.two = look.Column(look.Gap, labelled("Others in the call that ends", v.from.Container, ""), labelled("Others in the call that goes on", v.into.Container, ""))
	v.questions = look.NewPage(6, labelled("Can this user", v.user.Container, ""), labelled("do this?", v.action, ""), v.single, v.two)
	v.content = beside(340, v.questions, v.answer)
	return v
}

func (v *canView) object() fyne.CanvasObject { return v.content }
func (v *canView) find()                     { v.s.canvas().Focus(v.user.entry) }

func (v *canView) refresh() {
	action := questions.Actions()[v.action.SelectedIndex()]
	if v.target.target != action.Target && action.Target != "" {
		v.target.target = action.Target
		v.target.set("", "")
	}
	look.SetVisible(v.single, action.Target != "")
	look.SetVisible(v.two, action.Name == questions.MergeAction)
	v.questions.Reflow()
	if v.user.id == "" || action.Target != "" && v.target.id == "" {
		v.asking.drop()
		v.answer.Set(look.Heading("Ask on the left"), look.Help("The answer follows the profile, the group's rules and the service configuration, drafts included."))
		return
	}
	me := []string{v.user.id}
	question := questions.Question{User: model.Ref{Kind: model.KindProfile, ID: v.user.id, Index: model.AnyIndex}, Action: action.Name, Target: v.target.id, From: slices.Concat(me, v.from.ids), Into: slices.Concat(me, v.into.ids)}
	newest(v.s.jobs, &v.asking, func(ctx context.Context) (questions.Answer, error) { return questions.Can(ctx, v.s.w, question) }, func(answer questions.Answer, err error) {
		if !v.s.failed("The question cannot be answered", err) {
			v.show(answer)
		}
	})
}

func verdictLook(verdict questions.Verdict) (fyne.Resource, fyne.ThemeColorName) {
	switch verdict {
	case questions.Yes:
		return theme.ConfirmIcon(), theme.ColorNameSuccess
	case questions.No:
		return theme.CancelIcon(), theme.ColorNameError
	}
	return theme.QuestionIcon(), theme.ColorNameWarning
}

func (v *canView) show(answer questions.Answer) {
	title := look.Title(map[questions.Verdict]string{questions.Yes: "Yes", questions.No: "No", questions.Unknown: "Not known: a document is not loaded"}[answer.Verdict])
	_, title.Color = verdictLook(answer.Verdict)
	var reasons, messages objects
	for _, r := range answer.Reasons {
		link := look.NewButton("Show", nil, func() { v.s.openDocument(r.Document, r.Field) }).Quiet()
		look.SetVisible(link, !r.Field.IsZero())
		reasons = append(reasons, look.Row(1, look.Icon(verdictLook(r.Verdict)), look.Body(r.Text), link))
	}
	parts := objects{title, look.Card(look.Column(2, reasons...))}
	name := func(id string) string { return cmp.Or(v.s.directory.Name(model.TargetUser, id), id) }
	for _, m := range answer.Messages {
		messages = append(messages, look.Row(1, look.Width(24, look.Strong(m.Step)), look.Column(0, look.Body(m.Name+", from "+name(m.From)+" to "+name(m.To)), look.Help(m.Content()))))
	}
	if messages != nil {
		parts = append(parts, look.Heading("The messages that would follow"), look.Card(messages...))
	}
	v.s.unfocusWithin(v.answer)
	v.answer.Set(parts...)
}
