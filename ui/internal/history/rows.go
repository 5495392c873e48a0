package history

import (
	"cmp"
	"slices"

	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/plaintext"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/parts"
)

// row is one event, or stands for all the events of one action or push.
type row struct {
	workspace.Event
	folded []workspace.Event
	inside bool // it is one of an unfolded row's
}

func together(a, b workspace.Event) bool {
	isExchange := a.Kind == workspace.ActionPush || a.Kind == workspace.ActionPull
	return a.Kind == b.Kind && (isExchange && a.Batch == b.Batch || a.Time.Equal(b.Time) && a.What == b.What)
}

func foldedRows(events []workspace.Event) (rows []row) {
	for _, e := range events {
		last := len(rows) - 1
		switch {
		case last < 0 || !together(rows[last].Event, e) || rows[last].Ref == e.Ref:
			rows = append(rows, row{Event: e})
		case rows[last].folded == nil:
			rows[last].folded = []workspace.Event{rows[last].Event, e}
		default:
			rows[last].folded = append(rows[last].folded, e)
		}
	}
	return rows
}

func (d *eventsDialog) line(r row) look.Line {
	line := look.Line{Icon: Icon(r.Kind), Title: d.past.describe(r.Event), Detail: r.Time.Format(parts.TimeLayout) + " · " + r.Who()}
	switch {
	case r.folded != nil:
		line.Title = d.titleOfAll(r)
		line.Detail += " · " + look.Count(len(r.folded), "document")
	case r.inside:
		line = look.Line{Icon: theme.NavigateNextIcon(), Title: d.past.title(r.Ref)}
		line.Detail = parts.Dotted(r.Ref.Kind.Info().Label, parts.DescribeRef(r.Ref))
	case d.of != r.Ref && r.Ref.Kind != workspace.LocalKind:
		line.Detail += " · " + d.past.title(r.Ref)
	}
	if len(d.ticked) > 1 && r.folded == nil && slices.Contains(d.ticked, r.Event) {
		line.Badge, line.Color = "compared", theme.ColorNamePrimary
	}
	return line
}

func (d *eventsDialog) titleOfAll(r row) string {
	what := d.past.names.In(r.What)
	if r.Comment == "" {
		return what
	}
	return what + ": " + r.Comment
}

// pickRow unfolds a row that stands for several events, and folds the others.
func (d *eventsDialog) pickRow(r row, how look.Pick) {
	if r.folded == nil {
		d.pick(r.Event, how)
		return
	}
	at := slices.IndexFunc(d.rows, func(other row) bool { return other.Event == r.Event })
	inside := make([]row, len(r.folded))
	for i, e := range r.folded {
		inside[i] = row{Event: e, inside: true}
	}
	slices.SortStableFunc(inside, func(a, b row) int {
		return cmp.Compare(plaintext.SortKey(d.past.title(a.Ref)), plaintext.SortKey(d.past.title(b.Ref)))
	})
	d.list.Set(slices.Concat(d.rows[:at+1], inside, d.rows[at+1:]), func(a, b row) bool { return a.Event == b.Event })
	d.ticked = nil
	d.comparing.Drop()
	d.offer(workspace.Event{Kind: r.Kind})
	d.dialog.Reflow()
	text := "This changed " + look.Count(len(r.folded), "document") + ". Pick one on the left to see what changed in it, or to restore it."
	cards := parts.Objects{look.Card(look.Strong(d.titleOfAll(r)), look.Body(text))}
	if r.Kind == workspace.ActionPush {
		cards = append(cards, carriedCard(d.past.carried(r.folded))...)
	}
	d.detail.Set(cards...)
}

func carriedCard(actions []string) parts.Objects {
	const most = 30
	if len(actions) == 0 {
		return nil
	}
	rows := parts.Objects{look.Strong("What led to this push")}
	if earlier := len(actions) - most; earlier > 0 {
		rows = append(rows, look.Help(look.Count(earlier, "earlier action")+", and then:"))
		actions = actions[earlier:]
	}
	for _, action := range actions {
		rows = append(rows, look.Body(action))
	}
	return parts.Objects{look.Card(rows...)}
}
