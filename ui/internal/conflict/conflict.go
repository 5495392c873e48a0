// Package conflict settles the clashes between a draft and the server's version.
package conflict

import (
	"context"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/exchange"
	"mcadmin/model"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

// mostCards is how many clashes are shown one by one. The buttons above them settle the rest.
const mostCards = 100

// Resolver opens conflicts.
type Resolver struct {
	Jobs   *jobs.Runner
	Screen *screen.Screen
	Store  *store.Store
	// OnResolved, if set, is told of each conflict that is finished.
	OnResolved func(model.Ref)
}

// dialog settles clashes one by one. Each decision is stored at once, so it survives a restart.
type dialog struct {
	*Resolver
	conflict exchange.Conflict
	refresh  []func()
	summary  *look.Text
	finish   *look.Button
	page     *look.Page
	box      *look.Dialog
}

// Show opens the conflict of a document.
func (r *Resolver) Show(ref model.Ref) {
	jobs.Run(r.Jobs, func(ctx context.Context) (exchange.Conflict, error) {
		return exchange.ConflictOf(ctx, r.Store.Workspace, ref)
	}, func(c exchange.Conflict, err error) {
		if r.Screen.Failed("The conflict cannot be shown", err) {
			return
		}
		d := &dialog{Resolver: r, conflict: c, summary: look.Body(""), page: look.NewPage(2)}
		d.finish = r.Screen.Button("Finish", theme.ConfirmIcon(), func() { d.decide(nil, true) }, r.Store.Writable).Primary()
		top := look.Row(0, d.summary, d.allButton("Keep all mine", model.Mine), d.allButton("Take all the server's", model.Theirs))
		d.box = r.Screen.Dialog("Conflict in "+c.Title(), screen.Large, look.Frame(parts.Above(top), d.page, nil), "Later", d.finish)
		d.build()
	})
}

func (d *dialog) allButton(label string, side model.Side) *look.Button {
	return d.Screen.Button(label, nil, func() {
		decisions := map[string]model.Decision{}
		for _, clash := range d.conflict.Clashes {
			decisions[clash.Key] = model.Decision{Side: side}
		}
		d.decide(decisions, false)
	}, d.Store.Writable)
}

func (d *dialog) build() {
	c := d.conflict
	var cards parts.Objects
	for i := range min(len(c.Clashes), mostCards) {
		cards = append(cards, d.card(i))
	}
	theirs, mine := "Merged by itself: changes from the server", "Merged by itself: your changes"
	if c.Whole {
		theirs, mine = "How the server's version differs", "What you changed"
	}
	if len(c.Theirs) > 0 {
		cards = append(cards, parts.ChangeCard(theirs, c.Theirs))
	}
	if len(c.Mine) > 0 {
		cards = append(cards, parts.ChangeCard(mine, c.Mine))
	}
	d.page.Set(cards...)
	d.update()
}

var sideWords = map[model.Side]string{model.Mine: "mine", model.Theirs: "the server's", model.Other: "a third value"}

func (d *dialog) card(i int) fyne.CanvasObject {
	clash := d.conflict.Clashes[i]
	badge := look.NewBadge()
	rows := parts.Objects{
		look.Row(0, look.Heading(clash.Label), badge.Container),
		look.Columns(
			look.Column(2, look.Help("Before either of you"), look.Body(clash.Base)),
			look.Column(2, look.Help("Mine"), look.Strong(clash.Mine), d.sideBox(i, "Keep mine", model.Mine)),
			look.Column(2, look.Help("The server's"), look.Strong(clash.Theirs), d.sideBox(i, "Take the server's", model.Theirs)),
		),
	}
	if clash.Typeable && d.Store.CanWrite() {
		rows = append(rows, d.thirdValue(i))
	}
	d.refresh = append(d.refresh, func() {
		if side := d.conflict.Clashes[i].Decision.Side; side == "" {
			badge.Set("to decide", theme.ColorNameWarning, nil)
		} else {
			badge.Set(sideWords[side], theme.ColorNameSuccess, nil)
		}
	})
	return look.Card(rows...)
}

func (d *dialog) sideBox(i int, verb string, side model.Side) *look.Check {
	key := d.conflict.Clashes[i].Key
	box := look.NewCheck(verb, func(on bool) {
		var decision model.Decision
		if on {
			decision.Side = side
		}
		d.decide(map[string]model.Decision{key: decision}, false)
	})
	look.SetEnabled(box, d.Store.CanWrite())
	d.refresh = append(d.refresh, func() { box.Load(d.conflict.Clashes[i].Decision.Side == side, false) })
	return box
}

func (d *dialog) thirdValue(i int) fyne.CanvasObject {
	clash := d.conflict.Clashes[i]
	problem := look.Help("")
	other := look.NewEntry("A third value for "+clash.Label, "Or type a third value")
	other.Password = clash.Field.Row().Secret
	other.Load(clash.Decision.Value)
	other.OnChanged = func(text string) {
		var decision model.Decision
		problem.SetText("")
		switch _, err := clash.Field.Row().Parse(text); {
		case text == "":
		case err != nil:
			problem.Set(parts.Reason(err), theme.ColorNameError)
		default:
			decision = model.Decision{Side: model.Other, Value: text}
		}
		d.decide(map[string]model.Decision{clash.Key: decision}, false)
	}
	return look.Columns(parts.Spacer(), other, problem)
}

func (d *dialog) update() {
	for _, refresh := range d.refresh {
		refresh()
	}
	open := d.conflict.Open()
	d.summary.SetText("You and somebody else changed the same thing. " + look.Count(open, "field") + " left to decide.")
	if open == 0 {
		d.summary.SetText("All decided. Finish makes the result your draft; nothing is sent until you push.")
	}
	look.SetEnabled(d.finish, open == 0 && d.Store.CanWrite())
	d.page.Reflow()
	d.box.Reflow()
}

func (d *dialog) decide(decisions map[string]model.Decision, finish bool) {
	seen := d.conflict
	store.Save(d.Store, "Resolve the conflict in "+seen.Title(), func(ctx context.Context) (exchange.Conflict, error) {
		return exchange.Decide(ctx, d.Store.Workspace, seen, decisions, finish)
	}, func(now exchange.Conflict, err error) {
		if err == nil && (!finish || now.Open() > 0) {
			d.conflict = now
			d.update()
			return
		}
		d.box.Close()
		d.Store.Changed()
		if d.Screen.Failed("The conflict is not resolved", err) {
			return
		}
		d.Screen.Notify("Resolved. Whatever is left of your draft waits under Changes.")
		if d.OnResolved != nil {
			d.OnResolved(seen.Ref)
		}
	})
}
