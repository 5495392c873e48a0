package ui

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// membershipView shows who is in each group, and takes the supervisor's mark.
type membershipView struct {
	s               *shell
	loading, asking latest

	search, since *look.Entry
	groups        *rows[questions.GroupReview]
	members       *rows[questions.Member]
	moves         *rows[questions.Movement]
	title, state  *look.Text
	drafts, moved *look.Text
	rights        *look.Text
	common        []string // what every member may do
	detail        *fyne.Container
	full          *fyne.Container
	content       fyne.CanvasObject
}

func newMembershipView(s *shell) page {
	v := &membershipView{s: s, title: look.Heading("").OneLine(), state: look.Help(""), drafts: look.Help(""), moved: look.Help(""), rights: look.Body(""), detail: container.NewStack()}
	v.search = look.NewSearch("Search groups", func(string) { v.refresh() })
	v.groups = newRows(func(g questions.GroupReview) look.Line {
		line := look.Line{Icon: look.GroupIcon, Title: g.Title(), Detail: look.Count(g.Size, "member")}
		if g.Status != questions.NotReviewed {
			line.Badge, line.Color = string(g.Status), map[questions.ReviewState]fyne.ThemeColorName{questions.Reviewed: theme.ColorNameSuccess, questions.Lapsed: theme.ColorNameWarning}[g.Status]
		}
		return line
	}, func(questions.GroupReview, look.Pick) { v.members.ScrollToTop(); v.show() })
	v.members = newLinks(v.memberLine, func(m questions.Member) { s.showGroupsOf(m.ID, cmp.Or(m.Name, m.ID)) })
	v.moves = newLinks(func(m questions.Movement) look.Line {
		return look.Line{Icon: map[bool]fyne.Resource{true: theme.ContentAddIcon(), false: theme.ContentRemoveIcon()}[m.Joined], Title: cmp.Or(m.Name, m.ID) + " " + m.Verb(), Detail: m.Time.Format(timeLayout) + " · " + m.By}
	}, func(m questions.Movement) { s.openUser(m.ID) })
	v.since = look.NewEntry("Since", "YYYY-MM-DD")
	v.since.Load(time.Now().AddDate(0, 0, -30).Format(time.DateOnly))
	v.since.OnChanged = func(string) { v.show() }
	top := look.Row(0, look.Column(1, v.title, v.state, v.drafts), look.NewButton("Open the group", nil, func() {
		if g, ok := v.groups.current(); ok {
			s.openDocument(g.Ref, model.Field{})
		}
	}), look.NewButton("Mark as reviewed…", theme.ConfirmIcon(), v.mark).Primary())
	history := look.Width(230, look.Inset(0, 0, 0, 12, look.Frame(look.Column(2, look.Strong("Joined and left since"), v.since, v.moved), v.moves.List, nil)))
	v.full = look.Pad(12, look.Frame(look.Inset(0, 0, look.Gap, 0, look.Column(4, top, v.rights)), container.NewBorder(nil, nil, nil, history, look.Panel(look.Pad(4, v.members.List))), nil))
	v.content = beside(250, look.Frame(look.Inset(0, 0, 4, 0, v.search), v.groups.List, nil), v.detail)
	return v
}

func (v *membershipView) memberLine(m questions.Member) look.Line {
	parts := slices.DeleteFunc([]string{cmp.Or(m.Name, m.ID), m.ParticipantType, map[bool]string{true: "priority " + m.Priority}[m.Priority != ""]}, func(part string) bool { return part == "" })
	line := look.Line{Icon: theme.AccountIcon(), Title: strings.Join(parts, "  ·  "), Detail: m.ID}
	m.May = slices.DeleteFunc(slices.Clone(m.May), func(right string) bool { return slices.Contains(v.common, right) })
	if m.Rights() != "" {
		line.Detail, line.Badge, line.Color = m.Rights(), "differs", theme.ColorNameWarning
	}
	if m.Draft != "" {
		line.Badge, line.Color = m.Draft+" with the draft", theme.ColorNamePrimary
	}
	return line
}

func (v *membershipView) object() fyne.CanvasObject { return v.content }
func (v *membershipView) find()                     { v.s.canvas().Focus(v.search) }

func (v *membershipView) refresh() {
	filter := workspace.Filter{Text: v.search.Text}
	newest(v.s.jobs, &v.loading, func(ctx context.Context) ([]questions.GroupReview, error) {
		return questions.Reviews(ctx, v.s.w, filter)
	}, func(groups []questions.GroupReview, err error) {
		if !v.s.failed("The groups cannot be read", err) {
			v.groups.set(groups, func(a, b questions.GroupReview) bool { return a.Ref == b.Ref })
			v.groups.pickFirst()
			v.show()
		}
	})
}

func (v *membershipView) show() {
	group, ok := v.groups.current()
	if !ok {
		v.asking.drop()
		v.s.swap(v.detail, look.Empty(look.GroupIcon, "No groups here", "Pull or import some, or search for another name."))
		return
	}
	since, badDate := questions.ParseSince(v.since.Text)
	var moves []questions.Movement
	newest(v.s.jobs, &v.asking, func(ctx context.Context) (members []questions.Member, err error) {
		if members, err = questions.Members(ctx, v.s.w, group.Ref.ID); err == nil && badDate == nil {
			moves, err = questions.Movements(ctx, v.s.w, group.Ref.ID, since)
		}
		return members, err
	}, func(members []questions.Member, err error) {
		if errors.Is(err, workspace.ErrNotFound) || v.s.failed("The members cannot be read", err) {
			return
		}
		counts := map[string]int{}
		for i, m := range members {
			counts[m.Draft]++
			if i == 0 {
				v.common = slices.Clone(m.May)
			}
			v.common = slices.DeleteFunc(v.common, func(right string) bool { return !slices.Contains(m.May, right) })
		}
		v.rights.SetText(map[bool]string{true: "The rules let every member: " + cmp.Or(strings.ToLower(strings.Join(v.common, ", ")), "nothing") + "."}[len(members) > 0])
		slices.SortStableFunc(members, func(a, b questions.Member) int { return len(b.Draft) - len(a.Draft) })
		v.title.SetText(group.Title() + ": " + look.Count(group.Size, "member"))
		v.state.SetText(group.Describe())
		v.drafts.Set(map[bool]string{true: "Once the draft is pushed, " + look.Number(counts["joins"]) + " will have joined and " + look.Number(counts["leaves"]) + " left."}[counts[""] < len(members)], theme.ColorNamePrimary)
		v.moved.Set(map[bool]string{true: "Nobody, as far as this workspace has seen."}[len(moves) == 0], look.Muted)
		if badDate != nil {
			v.moved.Set("Write YYYY-MM-DD, or a number of days.", theme.ColorNameError)
		}
		v.members.set(members, nil)
		v.moves.set(moves, nil)
		v.s.swap(v.detail, v.full)
	})
}

func (v *membershipView) mark() {
	group, ok := v.groups.current()
	if !ok {
		return
	}
	s, note := v.s, look.NewEntry("Note", "Checked against the duty roster")
	s.ask("Mark "+group.Title()+" as reviewed", "Mark", func() error {
		text := note.Text
		save(s.jobs, plain(func(ctx context.Context) error { return group.Mark(ctx, s.w, text) }), func(_ nothing, err error) {
			s.changed()
			s.failed("The mark was not saved", err)
		})
		return nil
	}, labelled("Note", note, "The mark carries your name and the date. It lapses when somebody joins or leaves.")).submitOn(note)
}

// showGroupsOf lists a user's groups, as both kinds of document have them.
func (s *shell) showGroupsOf(id, name string) {
	background(s.jobs, func(ctx context.Context) ([]questions.Belonging, error) { return questions.Groups(ctx, s.w, id) }, func(groups []questions.Belonging, err error) {
		if s.failed("The groups cannot be read", err) {
			return
		}
		var dialog *look.Dialog
		list := newLinks(func(g questions.Belonging) look.Line {
			return look.Line{Icon: look.GroupIcon, Title: cmp.Or(g.Name, g.ID), Detail: g.ID + map[bool]string{true: " · affiliated at sign-in"}[g.Implicit], Badge: string(g.Tie), Color: tieColors[g.Tie]}
		}, func(g questions.Belonging) {
			if g.Tie != questions.TieNotLoaded || g.Name != "" {
				dialog.Close()
				s.openDocument(model.Ref{Kind: model.KindGroup, ID: g.ID}, model.Field{})
			}
		})
		list.set(groups, nil)
		dialog = look.ShowDialog(s.canvas(), "Groups of "+name, fyne.NewSize(620, 480), list.List, "Close", look.NewButton("Open the profile", nil, func() { dialog.Close(); s.openUser(id) }))
	})
}

var tieColors = map[questions.Tie]fyne.ThemeColorName{
	questions.TieBoth: theme.ColorNameSuccess, questions.TieGroupOnly: theme.ColorNameWarning, questions.TieProfileOnly: theme.ColorNameWarning, questions.TieNotLoaded: look.Muted,
}
