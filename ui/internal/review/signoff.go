package review

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/fleet/review"
	"mcadmin/model"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

// record writes a supervisor's word into the team's catalogue, which read-only mode allows.
func (s Services) record(what string, write func(context.Context) error, done string) {
	store.Save(s.Store, what, jobs.Plain(write), func(_ jobs.Nothing, err error) {
		s.Store.Changed()
		if !s.Screen.Failed("It was not saved", err) {
			s.Screen.Notify(done)
		}
	})
}

func (s Services) ask(d review.Detail, ask review.Ask) error {
	if err := d.Check(ask); err != nil {
		return err
	}
	if strings.TrimSpace(ask.Reason) == "" {
		return errors.New("give the administrator a reason")
	}
	s.record("Ask for a change to "+d.Title(), func(ctx context.Context) error { return d.Request(ctx, s.Store.Workspace, ask) },
		"Noted. When you have finished, send the team's file to an administrator, from Requests.")
	return nil
}

func (s Services) withdraw(request review.Request) {
	s.record("Withdraw a request", func(ctx context.Context) error { return review.Withdraw(ctx, s.Store.Workspace, request) },
		"The request is withdrawn.")
}

// guard keeps a question from being dismissed unasked while something is typed into it.
func guard(q *screen.Question, entry *look.Entry) {
	q.SubmitOn(entry)
	q.Unfinished = func() string {
		if entry.Text == "" {
			return ""
		}
		return "What you have typed would be lost."
	}
}

// askAbout offers to ask for a member's removal, or to take that back.
func (s Services) askAbout(d review.Detail, m review.Member) {
	var q *screen.Question
	groups := look.NewButton("Their groups…", nil, func() { q.Leave(func() { s.ShowGroupsOf(m.ID, m.Title()) }) }).Quiet()
	about := look.Row(0, look.Column(1, look.Body(parts.Dotted(m.ID, m.Organisation)), look.Help(m.Exceptions())), groups)
	title := m.Title() + " in " + d.Title()
	if request, asked := d.Pending(m.ID); asked {
		q = s.Screen.Ask(title, "Keep after all", func() error {
			if request.State != review.Open {
				return errors.New("an administrator has accepted the removal already, so speak to them")
			}
			s.withdraw(request)
			return nil
		}, about, look.Body(parts.Dotted(request.Author+" asked for their removal", request.Reason)), look.Help(request.Outcome()))
		return
	}
	reason := look.NewEntry("Reason", "Moved to the East station")
	q = s.Screen.Ask(title, "Ask to remove", func() error {
		return s.ask(d, review.Ask{Wish: catalogue.WishRemove, User: m.ID, Reason: reason.Text})
	}, about, parts.Labelled("Why should they be removed?", reason, "Nothing changes until an administrator accepts it."))
	guard(q, reason)
	s.Screen.Focus(reason)
}

func (s Services) askToAdd(d review.Detail) {
	var q *screen.Question
	user := s.Names.NewOne("User to add", model.TargetUser, func() { q.Reflow() })
	reason := look.NewEntry("Reason", "Joins this watch in March")
	q = s.Screen.Ask("Ask to add somebody to "+d.Title(), "Ask to add", func() error {
		if user.ID == "" {
			return errors.New("choose a user, or type a whole ID")
		}
		return s.ask(d, review.Ask{Wish: catalogue.WishAdd, User: user.ID, Reason: reason.Text})
	}, parts.Labelled("Who", user.Container, ""), parts.Labelled("Why", reason, "Nothing changes until an administrator accepts it."))
	guard(q, reason)
}

func (s Services) askToSignOff(d review.Detail) {
	if d.Gap != "" {
		s.Screen.Tell(d.Title()+" cannot be signed off", d.Gap)
		return
	}
	content := parts.Objects{look.Body("You confirm, as " + s.Store.Settings.Author() + ", that you have reviewed " +
		look.Count(len(d.Members), "member") + " and their rights as the server has them. It lapses when either changes.")}
	for _, caution := range cautions(d) {
		content = append(content, look.Notice(theme.ColorNameWarning, theme.WarningIcon(), caution))
	}
	note := look.NewEntry("Note", "Checked against the duty roster")
	help := "It stays in the log, and administrators see it. One that names a member, or asks for something, also becomes a request."
	what := "Sign off " + d.Title()
	guard(s.Screen.Ask(what, "Sign off", func() error {
		text := note.Text
		s.record(what, func(ctx context.Context) error { return d.SignOff(ctx, s.Store.Workspace, text) }, d.Title()+" is signed off.")
		return nil
	}, append(content, parts.Labelled("Note", note, help))...), note)
}

func cautions(d review.Detail) (texts []string) {
	var disabled []string
	for _, m := range d.Members {
		if _, asked := d.Pending(m.ID); m.Disabled && !asked {
			disabled = append(disabled, m.Title())
		}
	}
	if disabled != nil {
		texts = append(texts, "Disabled, and kept as members: "+fleet.NameFew(disabled)+".")
	}
	if d.Outsiders != nil {
		texts = append(texts, "Its rules also give rights to non-members.")
	}
	if asked := len(d.Outstanding()); asked > 0 {
		texts = append(texts, "The server does not have "+look.Count(asked, "requested change")+" yet. The group is due again once it does.")
	}
	return texts
}

// showHistory lists a group's sign-offs, and who joined and left it.
func (s Services) showHistory(d review.Detail) {
	log := parts.NewRows(signOffLine, func(review.Logged, look.Pick) {})
	log.Set(review.Log([]review.Group{d.Group}), nil)
	none := look.Help("None yet.")
	look.SetVisible(none, len(log.Items) == 0)
	var dialog *look.Dialog
	moves := parts.NewLinks(movementLine, func(m questions.Movement) { dialog.Leave(func() { s.Go.OpenUser(m.ID) }) })
	since, remark := look.NewEntry("Since", "YYYY-MM-DD"), look.Help("")
	var reading jobs.Latest
	since.OnChanged = func(text string) {
		jobs.Newest(s.Jobs, &reading, func(ctx context.Context) ([]questions.Movement, error) {
			date, err := questions.ParseSince(text)
			if err != nil {
				return nil, err
			}
			return questions.Movements(ctx, s.Store.Workspace, d.Ref.ID, date)
		}, func(found []questions.Movement, err error) {
			remark.Set("As far as this workspace has seen, and dated by when it did: "+look.Count(len(found), "change")+".", look.Muted)
			if err != nil {
				remark.Set(look.Sentence(err), theme.ColorNameError)
			}
			moves.Set(found, nil)
			dialog.Reflow()
		})
	}
	left := look.Frame(parts.Above(look.Column(2, look.Strong("Sign-offs"), none)), log.List, nil)
	right := look.Frame(parts.Above(look.Column(2, look.Strong("Joined and left since"), since, remark)), moves.List, nil)
	both := container.NewGridWithColumns(2, look.Inset(0, 12, 0, 0, left), right)
	dialog = s.Screen.Dialog("History of "+d.Title(), fyne.NewSize(900, 520), both, "Close")
	since.SetText(monthAgo())
}

func signOffLine(l review.Logged) look.Line {
	line := look.Line{Icon: theme.ConfirmIcon(), Title: parts.Dotted(l.Time.Format(parts.TimeLayout), l.Author), Detail: l.Remark()}
	if members, known := l.Members(); known {
		line.Detail = parts.Dotted(look.Count(members, "member"), line.Detail)
	}
	if l.Withdrawn {
		line.Icon = theme.ContentUndoIcon()
	}
	return line
}

func movementLine(m questions.Movement) look.Line {
	line := look.Line{
		Icon:   theme.ContentRemoveIcon(),
		Title:  cmp.Or(m.Name, m.ID) + " " + m.Verb(),
		Detail: parts.Dotted(m.Time.Format(parts.TimeLayout), m.By),
	}
	if m.Joined {
		line.Icon = theme.ContentAddIcon()
	}
	return line
}
