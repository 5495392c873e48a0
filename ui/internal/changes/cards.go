package changes

import (
	"errors"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/look"
	"mcadmin/internal/exchange"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/parts"
)

// fewChanges is how many changes a card lists, unless it is the first.
const fewChanges = 12

func (p *Page) card(r workspace.Record, d exchange.Draft, limit int) fyne.CanvasObject {
	rows := append(parts.Objects{p.cardHead(r)}, p.notices(r, d)...)
	switch {
	case r.Head == 0:
		rows = append(rows, look.Body("It will be deleted from the server."))
	case d.Imported:
		rows = append(rows, look.Help("It was imported, and will be created on the server. "+
			"If the server has it as it was imported, only what you changed since goes."))
	case len(d.Changes) == 0:
		rows = append(rows, look.Help("No setting differs: only layout, order or comments do."))
	}
	if len(d.Changes) > 0 {
		rows = append(rows, widget.NewSeparator())
		rows = append(rows, parts.ChangeRows(d.Changes, limit)...)
	}
	if others := len(d.Findings) - len(d.Blockers); others > 0 {
		example := d.Findings[len(d.Findings)-1].Message
		rows = append(rows, look.Help("Not stopping the push: "+look.Count(others, "finding")+", such as: "+example))
	}
	return look.Card(rows...)
}

func (p *Page) cardHead(r workspace.Record) fyne.CanvasObject {
	badge := look.NewBadge()
	badge.Set(parts.StateBadge(r.Entry))
	open := p.Screen.Button("Open", nil, func() { p.Go.OpenDocument(r.Ref, model.Field{}) }).Quiet()
	discard := p.Screen.Button("Discard", theme.ContentUndoIcon(), func() {
		if r.State == workspace.New && r.Origin != 0 {
			p.Lifecycle.Delete(r.Entry)
		} else {
			p.Lifecycle.Discard(r.Entry)
		}
	}, p.Store.Writable).Quiet()
	look.SetVisible(discard, p.Store.CanWrite())
	name := look.Column(0, look.Strong(r.Title()).OneLine(), look.Help(parts.DescribeRef(r.Ref)).OneLine())
	return look.Row(0, name, badge.Container, open, discard)
}

func (p *Page) notices(r workspace.Record, d exchange.Draft) (all parts.Objects) {
	if r.InConflict {
		resolve := p.Screen.Button("Resolve…", nil, func() { p.Conflicts.Show(r.Ref) }).Primary()
		return parts.Objects{look.Notice(theme.ColorNameError, theme.WarningIcon(), "Somebody else changed this too.", resolve)}
	}
	obstacle := d.Obstacle(exchange.PushOptions{})
	if o, ok := p.outcomes[r.Ref]; ok && (o.Result != exchange.Blocked || obstacle == "") {
		all = p.refusal(r, o)
	}
	for _, f := range d.Blockers[:min(len(d.Blockers), 4)] {
		show := p.Screen.Button("Show", nil, func() { p.Go.OpenDocument(r.Ref, f.Field) })
		all = append(all, look.Notice(theme.ColorNameError, theme.ErrorIcon(), f.Message, show))
	}
	if obstacle == "" {
		return all
	}
	anyway := p.Screen.Button("Push anyway…", nil, func() {
		p.Screen.Confirm("Push "+r.Title()+" anyway?", parts.Sentence(obstacle), "Push anyway", func() {
			p.send([]workspace.Record{r}, exchange.PushOptions{AllowInvalid: true, AllowNoMembers: true})
		})
	}, p.Store.Writable)
	why := parts.Sentence(obstacle)
	if len(d.Blockers) > 0 {
		why = "Errors that the draft adds hold it back."
	}
	return append(all, look.Row(0, look.Help(why), anyway))
}

// refusal says why the last push left a draft behind.
func (p *Page) refusal(r workspace.Record, o exchange.Outcome) parts.Objects {
	export := p.Screen.Button("Export…", nil, func() { p.Transfer.Export([]workspace.Entry{r.Entry}) })
	look.SetVisible(export, o.Result != exchange.Moved && o.Result != exchange.Blocked && o.Suggestions == nil && !errors.Is(o.Err, exchange.ErrUnconfirmed))
	all := parts.Objects{look.Notice(theme.ColorNameError, theme.ErrorIcon(), "Not pushed: "+o.Detail+".", export)}
	if errors.Is(o.Err, exchange.ErrUnconfirmed) {
		insist := p.Screen.Button("It really is not there…", nil, func() {
			const text = "Say so only if the server's address is right and the server is working. The document then counts as not being on it."
			p.Screen.Confirm("Believe the server about "+r.Title()+"?", text, "Believe it", func() {
				p.sendBelieving([]workspace.Record{r}, exchange.PushOptions{}, true)
			})
		}, p.Store.Writable)
		all = append(all, look.Row(-1, insist))
	}
	for _, id := range o.Suggestions {
		use := p.Screen.Button("Use "+id+"…", nil, func() { p.Lifecycle.AskNewID(r.Entry, id) }, p.Store.Writable)
		all = append(all, look.Row(-1, use))
	}
	switch {
	case len(o.Changes) == 0:
	case o.Result == exchange.NotKept:
		all = append(all, parts.ChangeCard("What the server did not keep", o.Changes))
	default:
		all = append(all, parts.ChangeCard("What somebody else changed meanwhile", o.Changes))
	}
	return all
}
