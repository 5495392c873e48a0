package server

import (
	"context"
	"errors"
	"slices"
	"strings"

	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/exchange"
	"mcadmin/model"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/screen"
)

// notableResults are the results of a pull that the user is shown, each with its badge and its explanation.
var notableResults = map[exchange.Result]struct{ badge, text string }{
	exchange.Fetched: {"new", "It is new on the server, or has come back."},
	exchange.Updated: {"changed", "Somebody else changed it."},
	exchange.Merged:  {"merged", "Somebody else changed it, and your draft has taken that in."},
	exchange.Removed: {"deleted", "Somebody else deleted it. Its history is kept."},
	exchange.Missing: {"not there", "The server has no such document."},
	exchange.Clashed: {"conflict", ""},
	exchange.Failed:  {"failed", ""},
}

// showPulled says what others have changed or deleted, and what went wrong.
func (s *Server) showPulled(outcomes []exchange.Outcome) { s.showOutcomes(outcomes, exchange.Fetched) }

// ShowRefreshed also says what is new, since nobody asked for that by name.
func (s *Server) ShowRefreshed(outcomes []exchange.Outcome) {
	s.showOutcomes(outcomes, exchange.Unchanged)
}

func (s *Server) showOutcomes(outcomes []exchange.Outcome, expected exchange.Result) {
	notable := slices.DeleteFunc(slices.Clone(outcomes), func(o exchange.Outcome) bool {
		_, ok := notableResults[o.Result]
		return !ok || o.Result == expected || errors.Is(o.Err, context.Canceled)
	})
	if len(notable) == 0 {
		return
	}
	var dialog *look.Dialog
	detail := look.NewPage(12)
	list := parts.NewRows(outcomeLine, func(o exchange.Outcome, _ look.Pick) {
		s.Screen.Release(detail)
		detail.Set(s.explain(o, dialog)...)
	})
	unconfirmed := slices.DeleteFunc(slices.Clone(notable), func(o exchange.Outcome) bool { return !errors.Is(o.Err, exchange.ErrUnconfirmed) })
	insist := look.NewButton("They really are gone…", nil, func() { s.confirmGone(unconfirmed, dialog) })
	look.SetVisible(insist, len(unconfirmed) > 0)
	title := "From the server: " + exchange.Summarise(outcomes)
	dialog = s.Screen.Dialog(title, screen.Large, parts.Beside(320, list.List, detail), "Close", insist)
	list.Set(notable, nil)
	list.PickFirst()
}

// confirmGone pulls documents again, this time taking the server's word that it does not have them.
func (s *Server) confirmGone(missing []exchange.Outcome, from *look.Dialog) {
	var refs []model.Ref
	for _, o := range missing {
		refs = append(refs, o.Ref)
	}
	text := "The server does not have " + namesOf(missing) + ", but nothing shows that it is the right server and is working. " +
		"Go on only if you know that they were deleted there. Your drafts and the history are kept."
	s.Screen.Confirm("Take "+look.Count(len(refs), "document")+" as gone?", text, "They are gone", func() {
		from.Close()
		s.Exchange("Pulling", func(ctx context.Context, session *exchange.Session) ([]exchange.Outcome, error) {
			session.AcceptMissing = true
			return session.Pull(ctx, refs, false)
		}, s.showPulled)
	})
}

func outcomeLine(o exchange.Outcome) look.Line {
	line := look.Line{Icon: parts.KindIcon(o.Ref.Kind), Title: o.Name, Detail: parts.DescribeRef(o.Ref)}
	line.Badge, line.Color = notableResults[o.Result].badge, theme.ColorNameError
	if o.Result.OK() {
		line.Color = theme.ColorNamePrimary
	}
	return line
}

func (s *Server) explain(o exchange.Outcome, in *look.Dialog) parts.Objects {
	text := notableResults[o.Result].text
	if o.Err != nil {
		text = "" // the error says it all
	}
	if o.Detail != "" {
		text = strings.TrimSpace(text + " " + parts.Sentence(o.Detail))
	}
	all := parts.Objects{look.Heading(o.Name), look.Body(text)}
	if o.Result == exchange.Clashed {
		resolve := s.Screen.Button("Resolve…", nil, func() {
			in.Close()
			s.Conflicts.Show(o.Ref)
		})
		all = append(all, look.Row(-1, resolve.Primary()))
	}
	if o.Changes != nil {
		all = append(all, parts.ChangeCard("Their changes", o.Changes))
	}
	return all
}
