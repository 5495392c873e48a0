package review

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/questions"
	"mcadmin/model"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/pick"
)

// canView answers whether one user can do one thing, and why.
type canView struct {
	Services
	asking       jobs.Latest
	user, target *pick.One
	action       *look.Select
	from, into   *pick.Several
	single, two  *fyne.Container
	form, answer *look.Page
	content      fyne.CanvasObject
}

var verdictTitles = map[questions.Verdict]string{
	questions.Yes:     "Yes",
	questions.No:      "No",
	questions.Unknown: "Not known: a document is not loaded",
}

func newCanView(s Services) nav.Page {
	v := &canView{Services: s, answer: look.NewPage(12)}
	v.user = s.Names.NewOne("User", model.TargetUser, v.Refresh)
	v.target = s.Names.NewOne("Target", model.TargetGroup, v.Refresh)
	v.from = s.Names.NewSeveral("The call that ends", model.TargetUser, v.Refresh)
	v.into = s.Names.NewSeveral("The call that goes on", model.TargetUser, v.Refresh)
	v.action = look.NewSelect("Action", nil, func(string) { v.Refresh() })
	for _, action := range questions.Actions() {
		v.action.Options = append(v.action.Options, action.Label)
	}
	v.action.Load(v.action.Options[2])
	v.single = look.Column(0, v.target.Container)
	v.two = look.Column(look.Gap,
		parts.Labelled("Others in the call that ends", v.from.Container, ""),
		parts.Labelled("Others in the call that goes on", v.into.Container, ""),
	)
	v.form = look.NewPage(6, parts.Labelled("Can this user", v.user.Container, ""), parts.Labelled("do this?", v.action, ""), v.single, v.two)
	v.content = parts.Beside(340, v.form, v.answer)
	return v
}

func (v *canView) Object() fyne.CanvasObject { return v.content }

func (v *canView) Find() { v.Screen.Focus(v.user.Entry) }

func (v *canView) Refresh() {
	action := questions.Actions()[v.action.SelectedIndex()]
	if v.target.Target != action.Target && action.Target != "" {
		v.target.Target = action.Target
		v.target.Set("", "")
	}
	look.SetVisible(v.single, action.Target != "")
	look.SetVisible(v.two, action.Name == questions.MergeAction)
	v.form.Reflow()
	if v.user.ID == "" || action.Target != "" && v.target.ID == "" {
		v.asking.Drop()
		v.answer.Set(look.Heading("Ask on the left"), look.Help(v.whatIsMissing()))
		return
	}
	me := []string{v.user.ID}
	question := questions.Question{
		User:   model.Ref{Kind: model.KindProfile, ID: v.user.ID, Index: model.AnyIndex},
		Action: action.Name,
		Target: v.target.ID,
		From:   slices.Concat(me, v.from.IDs),
		Into:   slices.Concat(me, v.into.IDs),
	}
	jobs.Newest(v.Jobs, &v.asking, func(ctx context.Context) (questions.Answer, error) {
		return questions.Can(ctx, v.Store.Workspace, question)
	}, func(answer questions.Answer, err error) {
		if !v.Screen.Failed("The question cannot be answered", err) {
			v.show(answer)
		}
	})
}

func (v *canView) whatIsMissing() string {
	for _, one := range []*pick.One{v.user, v.target} {
		if typed := strings.TrimSpace(one.Entry.Text); typed != "" && one.ID == "" {
			return fmt.Sprintf("“%s” is not the whole name of one %s. Pick a match, or type an ID.", typed, one.Target)
		}
	}
	return "The answer follows the profile, the group's rules and the service configuration, drafts included."
}

func (v *canView) show(answer questions.Answer) {
	title := look.Title(verdictTitles[answer.Verdict])
	_, title.Color = parts.VerdictLook(answer.Verdict)
	var reasons, messages parts.Objects
	for _, r := range answer.Reasons {
		link := look.NewButton("Show", nil, func() { v.Go.OpenDocument(r.Document, r.Field) }).Quiet()
		look.SetVisible(link, !r.Field.IsZero())
		reasons = append(reasons, look.Row(1, look.Icon(parts.VerdictLook(r.Verdict)), look.Body(r.Text), link))
	}
	all := parts.Objects{title, look.Card(look.Column(2, reasons...))}
	name := func(id string) string { return cmp.Or(v.Names.Name(model.TargetUser, id), id) }
	for _, m := range answer.Messages {
		text := look.Column(0, look.Body(m.Name+", from "+name(m.From)+" to "+name(m.To)), look.Help(m.Content()))
		messages = append(messages, look.Row(1, look.Width(24, look.Strong(m.Step)), text))
	}
	if messages != nil {
		all = append(all, look.Heading("The messages that would follow"), look.Card(messages...))
	}
	v.Screen.Release(v.answer)
	v.answer.Set(all...)
}
