package review

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet/review"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/parts"
)

// requestsView lists what supervisors have asked for. Administrators answer here, and supervisors read the answers.
type requestsView struct {
	Services
	loading   jobs.Latest
	list      *parts.Rows[review.Request]
	summary   *look.Text
	acceptAll *look.Button
	detail    *look.Page
	body      *fyne.Container
	full      fyne.CanvasObject
	content   *fyne.Container
}

func newRequestsView(s Services) nav.Page {
	v := &requestsView{Services: s, summary: look.Body(""), detail: look.NewPage(12), body: container.NewStack()}
	v.list = parts.NewRows(requestLine, func(request review.Request, _ look.Pick) { v.show(request) })
	v.acceptAll = s.Screen.Button("Accept all…", nil, func() { v.accept(v.open()) }, s.Store.Writable)
	top := look.Row(0, v.summary, v.acceptAll,
		s.Screen.Button(ImportLabel, theme.DownloadIcon(), s.ImportTeam),
		s.Screen.Button(ExportLabel, theme.MailSendIcon(), s.ExportTeam))
	v.full = parts.Beside(440, v.list.List, v.detail)
	v.content = look.Frame(look.Inset(8, 12, 8, 12, top), v.body, nil)
	return v
}

var stateLooks = map[review.State]struct {
	badge string
	color fyne.ThemeColorName
}{
	review.Open:     {"open", theme.ColorNameWarning},
	review.Accepted: {"accepted", theme.ColorNamePrimary},
	review.Done:     {"done", theme.ColorNameSuccess},
	review.Declined: {"declined", theme.ColorNameError},
	review.Obsolete: {"no longer applies", look.Muted},
}

var wishIcons = map[catalogue.Wish]func() fyne.Resource{
	catalogue.WishRemove: theme.ContentRemoveIcon,
	catalogue.WishAdd:    theme.ContentAddIcon,
	catalogue.WishNote:   theme.DocumentIcon,
}

func requestLine(r review.Request) look.Line {
	state := stateLooks[r.State]
	return look.Line{Icon: wishIcons[r.Wish](), Title: r.Describe(), Detail: parts.Dotted(r.Author, r.Reason), Badge: state.badge, Color: state.color}
}

func (v *requestsView) Object() fyne.CanvasObject { return v.content }

func (v *requestsView) Find() {
	if len(v.list.Items) > 0 {
		v.Screen.Focus(v.list.List)
	}
}

func (v *requestsView) open() []review.Request {
	return slices.DeleteFunc(slices.Clone(v.list.Items), func(r review.Request) bool { return r.State != review.Open || !r.CanBeAccepted() })
}

func (v *requestsView) Refresh() {
	jobs.Newest(v.Jobs, &v.loading, func(ctx context.Context) ([]review.Request, error) {
		return review.Requests(ctx, v.Store.Workspace)
	}, func(requests []review.Request, err error) {
		if v.Screen.Failed("The requests cannot be read", err) {
			return
		}
		v.markRead(slices.Clone(requests))
		open := slices.DeleteFunc(slices.Clone(requests), func(r review.Request) bool { return r.State != review.Open })
		others := slices.DeleteFunc(requests, func(r review.Request) bool { return r.State == review.Open })
		slices.Reverse(others)
		v.list.Set(append(open, others...), func(a, b review.Request) bool { return a.Number == b.Number })
		v.summary.SetText(look.Count(len(open), "open request") + ". Requests and answers travel in the team's file.")
		look.SetVisible(v.acceptAll, v.Store.CanWrite() && len(v.open()) > 1)
		v.showList()
	})
}

// markRead ends Home's notice of the answers. If that cannot be stored, the notice only stays.
func (v *requestsView) markRead(shown []review.Request) {
	jobs.Run(v.Jobs, func(ctx context.Context) (jobs.Nothing, error) {
		return jobs.Nothing{}, review.MarkAnswersRead(ctx, v.Store.Workspace, shown)
	}, func(jobs.Nothing, error) {})
}

func (v *requestsView) showList() {
	v.list.PickFirst()
	if request, ok := v.list.Current(); ok {
		v.show(request)
		v.Screen.Swap(v.body, v.full)
	} else {
		v.Screen.Swap(v.body, look.Empty(theme.MailComposeIcon(), "No requests",
			"Supervisors ask for changes under Membership, and send you the team's file. Import it to see what they want."))
	}
	look.Reflow(v.content)
}

func (v *requestsView) show(r review.Request) {
	asked := "Request " + strconv.Itoa(r.Number) + ", by " + r.Author + " on " + r.Time.Format(parts.TimeLayout) + ". Nothing proves that name."
	all := parts.Objects{look.Column(1, look.Heading(r.Describe()), look.Help(parts.Dotted(r.User, r.Group)))}
	all = append(all, look.Card(look.Body(cmp.Or(r.Reason, "No reason was given.")), look.Help(asked)), look.Body(r.Outcome()))
	var buttons parts.Objects
	accept := "Accept…"
	if r.Wish == catalogue.WishNote {
		accept = "Mark as dealt with"
	}
	if v.Store.CanWrite() && r.CanBeAccepted() {
		buttons = append(buttons, v.Screen.Button(accept, theme.ConfirmIcon(), func() { v.accept([]review.Request{r}) }, v.Store.Writable).Primary())
	}
	if v.Store.CanWrite() && (r.State == review.Open || r.State == review.Accepted && r.CanBeAccepted()) {
		buttons = append(buttons, v.Screen.Button("Decline…", nil, func() { v.decline(r) }, v.Store.Writable))
	}
	if r.State == review.Open && r.Author == v.Store.Settings.Author() {
		buttons = append(buttons, v.Screen.Button("Withdraw", nil, func() { v.withdraw(r) }).Quiet())
	}
	v.Screen.Release(v.detail)
	v.detail.Set(append(all, look.Row(-1, buttons...))...)
}

func (v *requestsView) accept(requests []review.Request) {
	what := review.Answering("Accept", requests)
	if len(requests) == 1 && requests[0].Wish == catalogue.WishNote {
		v.Store.Update(what, func(tx *workspace.Tx) error { return review.Accept(tx, requests, "") }, nil)
		return
	}
	v.Preview.Show(what, func(tx *workspace.Tx, _ work.Progress) error { return review.Accept(tx, requests, "") }, func() {
		v.Screen.Notify("Accepted as drafts. Push them from Changes, then send the team's file back.")
	})
}

func (v *requestsView) decline(r review.Request) {
	reason := look.NewEntry("Reason", "Needed until March")
	guard(v.Screen.Ask("Decline: "+r.Describe(), "Decline", func() error {
		text, requests := reason.Text, []review.Request{r}
		if strings.TrimSpace(text) == "" {
			return errors.New("give the supervisor a reason")
		}
		v.Store.Update(review.Answering("Decline", requests), func(tx *workspace.Tx) error { return review.Decline(tx, requests, text) }, nil)
		return nil
	}, parts.Labelled("Why", reason, r.Author+" reads it once you send the team's file back.")), reason)
}
