package review

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/store"
)

// membershipView shows who is in each group, and takes the supervisor's mark.
type membershipView struct {
	Services
	loading, asking jobs.Latest

	search, since *look.Entry
	groups        *parts.Rows[questions.GroupReview]
	members       *parts.Rows[questions.Member]
	moves         *parts.Rows[questions.Movement]
	title, state  *look.Text
	drafts, moved *look.Text
	rights        *look.Text
	common        []string // what every member may do
	detail        *fyne.Container
	full          *fyne.Container
	content       fyne.CanvasObject
}

func newMembershipView(s Services) nav.Page {
	v := &membershipView{
		Services: s,
		title:    look.Heading("").OneLine(),
		state:    look.Help(""),
		drafts:   look.Help(""),
		moved:    look.Help(""),
		rights:   look.Body(""),
		detail:   container.NewStack(),
	}
	v.search = look.NewSearch("Search groups", func(string) { v.Refresh() })
	v.groups = parts.NewRows(groupLine, func(questions.GroupReview, look.Pick) {
		v.members.ScrollToTop()
		v.readMembers()
	})
	v.members = parts.NewLinks(v.memberLine, func(m questions.Member) { s.ShowGroupsOf(m.ID, cmp.Or(m.Name, m.ID)) })
	v.moves = parts.NewLinks(movementLine, func(m questions.Movement) { s.Go.OpenUser(m.ID) })
	v.since = look.NewEntry("Since", "YYYY-MM-DD")
	v.since.Load(monthAgo())
	v.since.OnChanged = func(string) { v.readMembers() }
	open := look.NewButton("Open the group", nil, func() {
		if g, ok := v.groups.Current(); ok {
			s.Go.OpenDocument(g.Ref, model.Field{})
		}
	})
	mark := look.NewButton("Mark as reviewed…", theme.ConfirmIcon(), v.mark).Primary()
	top := look.Column(4, look.Row(0, look.Column(1, v.title, v.state, v.drafts), open, mark), v.rights)
	moves := look.Frame(look.Column(2, look.Strong("Joined and left since"), v.since, v.moved), v.moves.List, nil)
	lists := container.NewBorder(nil, nil, nil, look.Width(230, look.Inset(0, 0, 0, 12, moves)), look.Panel(look.Pad(4, v.members.List)))
	v.full = look.Pad(12, look.Frame(parts.Above(top), lists, nil))
	v.content = parts.Beside(250, look.Frame(look.Inset(0, 0, 4, 0, v.search), v.groups.List, nil), v.detail)
	return v
}

func groupLine(g questions.GroupReview) look.Line {
	line := look.Line{Icon: look.GroupIcon, Title: g.Title(), Detail: look.Count(g.Size, "member")}
	switch g.Status {
	case questions.Reviewed:
		line.Badge, line.Color = string(g.Status), theme.ColorNameSuccess
	case questions.Lapsed:
		line.Badge, line.Color = string(g.Status), theme.ColorNameWarning
	}
	return line
}

func movementLine(m questions.Movement) look.Line {
	line := look.Line{
		Icon:   theme.ContentRemoveIcon(),
		Title:  cmp.Or(m.Name, m.ID) + " " + m.Verb(),
		Detail: m.Time.Format(parts.TimeLayout) + " · " + m.By,
	}
	if m.Joined {
		line.Icon = theme.ContentAddIcon()
	}
	return line
}

func (v *membershipView) memberLine(m questions.Member) look.Line {
	line := look.Line{Icon: theme.AccountIcon(), Title: parts.Dotted(cmp.Or(m.Name, m.ID), m.ParticipantType), Detail: m.ID}
	if m.Priority != "" {
		line.Title = parts.Dotted(line.Title, "priority "+m.Priority)
	}
	m.May = slices.DeleteFunc(slices.Clone(m.May), func(right string) bool { return slices.Contains(v.common, right) })
	if m.Rights() != "" {
		line.Detail = m.Rights()
		line.Badge, line.Color = "differs", theme.ColorNameWarning
	}
	if m.Draft != "" {
		line.Badge, line.Color = m.Draft+" with the draft", theme.ColorNamePrimary
	}
	return line
}

func (v *membershipView) Object() fyne.CanvasObject { return v.content }

func (v *membershipView) Find() { v.Screen.Focus(v.search) }

func (v *membershipView) Refresh() {
	filter := workspace.Filter{Text: v.search.Text}
	jobs.Newest(v.Jobs, &v.loading, func(ctx context.Context) ([]questions.GroupReview, error) {
		return questions.Reviews(ctx, v.Store.Workspace, filter)
	}, func(groups []questions.GroupReview, err error) {
		if !v.Screen.Failed("The groups cannot be read", err) {
			v.groups.Set(groups, func(a, b questions.GroupReview) bool { return a.Ref == b.Ref })
			v.groups.PickFirst()
			v.readMembers()
		}
	})
}

func (v *membershipView) readMembers() {
	group, ok := v.groups.Current()
	if !ok {
		v.asking.Drop()
		v.Screen.Swap(v.detail, look.Empty(look.GroupIcon, "No groups here", "Pull or import some, or search for another name."))
		return
	}
	since, badDate := questions.ParseSince(v.since.Text)
	var moves []questions.Movement
	jobs.Newest(v.Jobs, &v.asking, func(ctx context.Context) (members []questions.Member, err error) {
		members, err = questions.Members(ctx, v.Store.Workspace, group.Ref.ID)
		if err == nil && badDate == nil {
			moves, err = questions.Movements(ctx, v.Store.Workspace, group.Ref.ID, since)
		}
		return members, err
	}, func(members []questions.Member, err error) {
		if errors.Is(err, workspace.ErrNotFound) || v.Screen.Failed("The members cannot be read", err) {
			return
		}
		v.title.SetText(group.Title() + ": " + look.Count(group.Size, "member"))
		v.state.SetText(group.Describe())
		v.showMembers(members)
		v.showMoves(moves, badDate)
		v.Screen.Swap(v.detail, v.full)
	})
}

func (v *membershipView) showMembers(members []questions.Member) {
	counts := map[string]int{}
	for i, m := range members {
		counts[m.Draft]++
		if i == 0 {
			v.common = slices.Clone(m.May)
		}
		v.common = slices.DeleteFunc(v.common, func(right string) bool { return !slices.Contains(m.May, right) })
	}
	v.rights.SetText("")
	if len(members) > 0 {
		v.rights.SetText("The rules let every member: " + cmp.Or(strings.ToLower(strings.Join(v.common, ", ")), "nothing") + ".")
	}
	v.drafts.SetText("")
	if counts[""] < len(members) {
		joining, leaving := look.Number(counts["joins"]), look.Number(counts["leaves"])
		v.drafts.Set("Once the draft is pushed, "+joining+" will have joined and "+leaving+" left.", theme.ColorNamePrimary)
	}
	slices.SortStableFunc(members, func(a, b questions.Member) int { return len(b.Draft) - len(a.Draft) })
	v.members.Set(members, nil)
}

func (v *membershipView) showMoves(moves []questions.Movement, badDate error) {
	switch {
	case badDate != nil:
		v.moved.Set("Write YYYY-MM-DD, or a number of days.", theme.ColorNameError)
	case len(moves) == 0:
		v.moved.Set("Nobody, as far as this workspace has seen.", look.Muted)
	default:
		v.moved.SetText("")
	}
	v.moves.Set(moves, nil)
}

func (v *membershipView) mark() {
	group, ok := v.groups.Current()
	if !ok {
		return
	}
	what := "Mark " + group.Title() + " as reviewed"
	note := look.NewEntry("Note", "Checked against the duty roster")
	v.Screen.Ask(what, "Mark", func() error {
		text := note.Text
		write := func(ctx context.Context) error { return group.Mark(ctx, v.Store.Workspace, text) }
		store.Save(v.Store, what, jobs.Plain(write), func(_ jobs.Nothing, err error) {
			v.Store.Changed()
			v.Screen.Failed("The mark was not saved", err)
		})
		return nil
	}, parts.Labelled("Note", note, "The mark carries your name and the date. It lapses when somebody joins or leaves.")).SubmitOn(note)
}
