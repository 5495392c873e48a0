package server

import (
	"context"
	"errors"
	"slices"
	"strings"

	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/exchange"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/screen"
)

// notableResults are the results of a pull that the user is shown, each with its badge and its explanation.
var notableResults = map[exchange.Result]struct{ badge, text string }{
	exchange.Updated: {"changed", "Somebody else changed it."},
	exchange.Merged:  {"merged", "Somebody else changed it, and your draft has taken that in."},
	exchange.Removed: {"deleted", "Somebody else deleted it. Its history is kept."},
	exchange.Missing: {"not there", "The server has no such document."},
	exchange.Clashed: {"conflict", ""},
	exchange.Failed:  {"failed", ""},
}

// showPulled says what others have changed or deleted, and what went wrong.
func (s *Server) showPulled(outcomes []exchange.Outcome) {
	notable := slices.DeleteFunc(slices.Clone(outcomes), func(o exchange.Outcome) bool {
		_, ok := notableResults[o.Result]
		return !ok || errors.Is(o.Err, context.Canceled)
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
	dialog = s.Screen.Dialog("From the server: "+exchange.Summarise(outcomes), screen.Large, parts.Beside(320, list.List, detail), "Close")
	list.Set(notable, nil)
	list.PickFirst()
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
