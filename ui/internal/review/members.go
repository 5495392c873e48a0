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
	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet/review"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/screen"
)

// membershipView shows each group as the server has it, and takes the supervisor's requests and sign-off.
type membershipView struct {
	Services
	loading, asking jobs.Latest
	shown           review.Detail
	wanted          string // the ID of a group to pick once the list is read

	search       *look.Entry
	due, mine    *look.Check
	groups       *parts.Rows[review.Group]
	members      *parts.Rows[review.Member]
	title, state *look.Text
	notices      *fyne.Container
	detail       *fyne.Container
	full         *fyne.Container
	content      fyne.CanvasObject
}

func newMembershipView(s Services) nav.Page {
	v := &membershipView{Services: s, title: look.Heading("").OneLine(), state: look.Help(""), notices: look.Column(4), detail: container.NewStack()}
	v.state.MaxLines = 2
	v.search = look.NewSearch("Search groups", func(string) { v.Refresh() })
	v.due = look.NewCheck("Due", func(bool) { v.Refresh() })
	v.mine = look.NewCheck("Mine", func(bool) { v.Refresh() })
	v.groups = parts.NewRows(groupLine, func(review.Group, look.Pick) {
		v.members.ScrollToTop()
		v.inspect()
	})
	v.members = parts.NewLinks(v.memberLine, func(m review.Member) { s.askAbout(v.shown, m) })
	read := screen.When(v.isRead, "The group is still being read.")
	open := look.NewButton("Open the group", nil, func() { s.Go.OpenDocument(v.shown.Ref, model.Field{}) }).Quiet()
	history := s.Screen.Button("History…", nil, func() { s.showHistory(v.shown) }, read).Quiet()
	add := s.Screen.Button("Ask to add…", theme.ContentAddIcon(), func() { s.askToAdd(v.shown) }, read)
	sign := s.Screen.Button("Sign off…", theme.ConfirmIcon(), func() { s.askToSignOff(v.shown) }, read).Primary()
	top := look.Column(4, look.Row(0, look.Column(1, v.title, v.state), history, open), v.notices)
	bottom := look.Inset(6, 0, 0, 0, look.Row(0, look.Help("Everybody is kept unless you ask. Click a member to ask for their removal."), add, sign))
	v.full = look.Pad(12, look.Frame(parts.Above(top), look.Panel(look.Pad(4, v.members.List)), bottom))
	filters := look.Inset(0, 0, 4, 0, look.Column(2, v.search, look.Row(-1, v.due, v.mine)))
	v.content = parts.Beside(280, look.Frame(filters, v.groups.List, nil), v.detail)
	return v
}

func (v *membershipView) isRead() bool {
	group, ok := v.groups.Current()
	return ok && group.Ref == v.shown.Ref
}

func groupLine(g review.Group) look.Line {
	line := look.Line{Icon: look.GroupIcon, Title: g.Title(), Detail: look.Count(g.Size, "member"), Badge: string(g.Status)}
	switch {
	case g.Status == review.NotReviewed:
		line.Badge = "due"
		line.Color = look.Muted
	case g.Status == review.Requested && g.Due:
		line.Badge = "asked, due"
		line.Color = theme.ColorNamePrimary
	case g.Status == review.Requested:
		line.Badge = "asked"
		line.Color = theme.ColorNamePrimary
	case g.Status == review.Reviewed && g.Due:
		line.Badge = "due again"
		line.Color = theme.ColorNameWarning
	case g.Status == review.Reviewed:
		line.Color = theme.ColorNameSuccess
	default:
		line.Color = theme.ColorNameWarning
	}
	return line
}

func (v *membershipView) memberLine(m review.Member) look.Line {
	line := look.Line{Icon: theme.ConfirmIcon(), IconColor: theme.ColorNameSuccess, Title: parts.Dotted(m.Title(), m.ParticipantType)}
	line.Detail = parts.Dotted(m.ID, m.Exceptions())
	if m.Priority != "" {
		line.Title = parts.Dotted(line.Title, "priority "+m.Priority)
	}
	line.Badge = strings.Join(m.Concerns(), ", ")
	line.Color = theme.ColorNameWarning
	if request, asked := v.shown.Pending(m.ID); asked {
		line.Icon = theme.ContentRemoveIcon()
		line.IconColor = theme.ColorNameError
		line.Detail = parts.Dotted(request.Reason, request.Outcome())
		line.Badge = "removal asked for"
		line.Color = theme.ColorNamePrimary
	}
	return line
}

func (v *membershipView) Object() fyne.CanvasObject { return v.content }

func (v *membershipView) Find() { v.Screen.Focus(v.search) }

func (v *membershipView) choose(id string) {
	v.wanted = id
	v.search.Load("")
	v.due.Load(false, false)
	v.mine.Load(false, false)
	v.Refresh()
}

func (v *membershipView) Refresh() {
	filter := workspace.Filter{Text: v.search.Text}
	jobs.Newest(v.Jobs, &v.loading, func(ctx context.Context) ([]review.Group, error) {
		return review.Groups(ctx, v.Store.Workspace, filter)
	}, func(groups []review.Group, err error) {
		if v.Screen.Failed("The groups cannot be read", err) {
			return
		}
		v.groups.Set(v.narrow(groups), func(a, b review.Group) bool { return a.Ref == b.Ref })
		if at := slices.IndexFunc(v.groups.Items, func(g review.Group) bool { return sipid.Same(g.Ref.ID, v.wanted) }); at >= 0 {
			v.groups.Picked = at
			v.groups.Cursor = at
			v.groups.ScrollTo(at)
			v.groups.Refresh()
		}
		v.wanted = ""
		v.groups.PickFirst()
		v.inspect()
	})
}

// narrow applies the ticks, and counts what each would leave. A supervisor's own groups are those that they have signed off or asked about.
func (v *membershipView) narrow(groups []review.Group) (kept []review.Group) {
	author := v.Store.Settings.Author()
	due, mine := 0, 0
	for _, g := range groups {
		own := g.IsSupervisedBy(author)
		if own {
			mine++
		}
		if g.Due && (own || !v.mine.Checked) {
			due++
		}
		if (g.Due || !v.due.Checked) && (own || !v.mine.Checked) {
			kept = append(kept, g)
		}
	}
	v.due.SetText("Due (" + look.Number(due) + ")")
	v.mine.SetText("Mine (" + look.Number(mine) + ")")
	look.Reflow(v.content)
	return kept
}

func (v *membershipView) inspect() {
	group, ok := v.groups.Current()
	if !ok {
		v.asking.Drop()
		v.Screen.Swap(v.detail, v.nothing())
		return
	}
	jobs.Newest(v.Jobs, &v.asking, func(ctx context.Context) (review.Detail, error) {
		return review.Inspect(ctx, v.Store.Workspace, group.Ref.ID)
	}, func(detail review.Detail, err error) {
		if errors.Is(err, workspace.ErrNotFound) || v.Screen.Failed("The members cannot be read", err) {
			return
		}
		v.shown = detail
		v.title.SetText(detail.Title() + ": " + look.Count(len(detail.Members), "member"))
		v.state.SetText(detail.Describe())
		v.Screen.Release(v.notices)
		v.notices.Objects = v.noticesOf(detail)
		v.members.Set(detail.Members, func(a, b review.Member) bool { return a.ID == b.ID })
		v.Screen.Swap(v.detail, v.full)
		look.Reflow(v.full)
	})
}

func (v *membershipView) nothing() fyne.CanvasObject {
	switch {
	case v.search.Text != "":
		return look.Empty(look.GroupIcon, "No groups here", "Search for another name.")
	case v.due.Checked:
		return look.Empty(theme.ConfirmIcon(), "Nothing is due", "Send the team's file to an administrator, so that they have your sign-offs and requests.",
			v.Screen.Button(ExportLabel, nil, v.ExportTeam).Primary())
	case v.mine.Checked:
		return look.Empty(look.GroupIcon, "No groups are yours yet", "A group becomes yours when you sign it off, or ask for a change to it.")
	}
	return look.Empty(look.GroupIcon, "No groups here", "Pull some with Server › Pull…, or import them.")
}

func (v *membershipView) noticesOf(d review.Detail) (all parts.Objects) {
	add := func(color fyne.ThemeColorName, icon fyne.Resource, lead string, texts []string) {
		if len(texts) > 0 {
			all = append(all, v.notice(color, icon, lead, texts))
		}
	}
	if d.Gap != "" {
		add(theme.ColorNameError, theme.ErrorIcon(), "It cannot be signed off", []string{d.Gap})
	}
	add(theme.ColorNameWarning, theme.WarningIcon(), "Beyond the members", d.Outsiders)
	add(theme.ColorNameWarning, theme.HistoryIcon(), "Since the sign-off", d.Since)
	add(theme.ColorNamePrimary, theme.DocumentCreateIcon(), "Once this workspace's draft is pushed", d.Drafted)
	var asked []string
	for _, request := range d.Outstanding() {
		if request.Wish != catalogue.WishRemove {
			asked = append(asked, request.Describe()+". "+request.Outcome())
		}
	}
	add(theme.ColorNamePrimary, theme.MailSendIcon(), "Asked for", asked)
	if len(d.Members) > 0 {
		rights := look.Help("Members may: " + cmp.Or(strings.Join(d.Usual, ", "), "nothing") + ".")
		rights.MaxLines = 2
		all = append(all, rights)
	}
	return all
}

// notice leaves room for the members: what is long is cut short, and a button shows all of it.
func (v *membershipView) notice(color fyne.ThemeColorName, icon fyne.Resource, lead string, texts []string) fyne.CanvasObject {
	const longest = 170
	text := []rune(lead + ": " + strings.Join(texts, " "))
	if len(text) <= longest {
		return look.Notice(color, icon, string(text))
	}
	all := look.NewButton("Read all", nil, func() { v.Screen.Tell(lead, strings.Join(texts, "\n\n")) })
	return look.Notice(color, icon, string(text[:longest])+"…", all)
}
