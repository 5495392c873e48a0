package ui

import (
	"context"
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/exchange"
	"mcadmin/model"
)

// conflictDialog settles clashes one by one. Each decision is stored at once, so it survives a restart.
type conflictDialog struct {
	s        *shell
	conflict exchange.Conflict
	refresh  []func()
	summary  *look.Text
	finish   *look.Button
	page     *look.Page
	dialog   *look.Dialog
}

func (s *shell) showConflict(ref model.Ref) {
	background(s.jobs, func(ctx context.Context) (exchange.Conflict, error) { return exchange.ConflictOf(ctx, s.w, ref) }, func(c exchange.Conflict, err error) {
		if s.failed("The conflict cannot be shown", err) {
			return
		}
		d := &conflictDialog{s: s, conflict: c, summary: look.Body(""), page: look.NewPage(2)}
		d.finish = s.button("Finish", theme.ConfirmIcon(), func() { d.decide(nil, true) }, s.writable).Primary()
		all := func(label string, side model.Side) *look.Button {
			return s.button(label, nil, func() {
				decisions := map[string]model.Decision{}
				for _, clash := range d.conflict.Clashes {
					decisions[clash.Key] = model.Decision{Side: side}
				}
				d.decide(decisions, false)
			}, s.writable)
		}
		top := look.Inset(0, 0, look.Gap, 0, look.Row(0, d.summary, all("Keep all mine", model.Mine), all("Take all the server's", model.Theirs)))
		d.dialog = look.ShowDialog(s.canvas(), "Conflict in "+c.Title(), largeDialog, look.Frame(top, d.page, nil), "Later", d.finish)
		d.build()
	})
}

func (d *conflictDialog) build() {
	const most = 100 // the buttons above settle the rest
	c := d.conflict
	var cards objects
	for i := range c.Clashes[:min(len(c.Clashes), most)] {
		cards = append(cards, d.card(i))
	}
	if len(c.Theirs) > 0 {
		cards = append(cards, changeCard(map[bool]string{true: "How the server's version differs", false: "Merged by itself: changes from the server"}[c.Whole], c.Theirs))
	}
	if len(c.Mine) > 0 {
		cards = append(cards, changeCard(map[bool]string{true: "What you changed", false: "Merged by itself: your changes"}[c.Whole], c.Mine))
	}
	d.page.Set(cards...)
	d.update()
}

func (d *conflictDialog) card(i int) fyne.CanvasObject {
	clash, badge := d.conflict.Clashes[i], look.NewBadge()
	side := func(title, text, verb string, side model.Side) fyne.CanvasObject {
		box := look.NewCheck(verb, func(on bool) {
			d.decide(map[string]model.Decision{clash.Key: {Side: map[bool]model.Side{true: side}[on]}}, false)
		})
		look.SetEnabled(box, d.s.writable() == "")
		d.refresh = append(d.refresh, func() { box.Load(d.conflict.Clashes[i].Decision.Side == side, false) })
		return look.Column(2, look.Help(title), look.Strong(text), box)
	}
	parts := objects{look.Row(0, look.Heading(clash.Label), badge.Container),
		look.Columns(look.Column(2, look.Help("Before either of you"), look.Body(clash.Base)), side("Mine", clash.Mine, "Keep mine", model.Mine), side("The server's", clash.Theirs, "Take the server's", model.Theirs))}
	if clash.Typeable && d.s.writable() == "" {
		other, problem := look.NewEntry("A third value for "+clash.Label, "Or type a third value"), look.Help("")
		other.Password = clash.Field.Row().Secret
		other.Load(clash.Decision.Value)
		other.OnChanged = func(text string) {
			decision := model.Decision{Side: model.Other, Value: text}
			problem.SetText("")
			if _, err := clash.Field.Row().Parse(text); text == "" || err != nil {
				decision = (model.Decision{})
				if text != "" {
					problem.Set(reasonOf(err), theme.ColorNameError)
				}
			}
			d.decide(map[string]model.Decision{clash.Key: decision}, false)
		}
		parts = append(parts, look.Columns(spacer(), other, problem))
	}
	d.refresh = append(d.refresh, func() {
		words := map[model.Side]string{"": "to decide", model.Mine: "mine", model.Theirs: "the server's", model.Other: "a third value"}
		decided := d.conflict.Clashes[i].Decision.Side
		badge.Set(words[decided], map[bool]fyne.ThemeColorName{true: theme.ColorNameWarning, false: theme.ColorNameSuccess}[decided == ""], nil)
	})
	return look.Card(parts...)
}

func (d *conflictDialog) update() {
	for _, refresh := range d.refresh {
		refresh()
	}
	open := d.conflict.Open()
	d.summary.SetText(fmt.Sprintf("You and somebody else changed the same thing. %s left to decide.", look.Count(open, "field")))
	if open == 0 {
		d.summary.SetText("All decided. Finish makes the result your draft; nothing is sent until you push.")
	}
	look.SetEnabled(d.finish, open == 0 && d.s.writable() == "")
	d.page.Reflow()
	d.dialog.Reflow()
}

func (d *conflictDialog) decide(decisions map[string]model.Decision, finish bool) {
	s, seen := d.s, d.conflict
	save(s.jobs, func(ctx context.Context) (exchange.Conflict, error) {
		return exchange.Decide(ctx, s.w, seen, decisions, finish)
	}, func(now exchange.Conflict, err error) {
		if err == nil && (!finish || now.Open() > 0) {
			d.conflict = now
			d.update()
			return
		}
		d.dialog.Close()
		s.changed()
		if !s.failed("The conflict is not resolved", err) {
			s.notify("Resolved. Whatever is left of your draft waits under Changes.")
			if p, ok := s.pages[changesPageID].(*changesPage); ok {
				delete(p.outcomes, seen.Ref)
			}
		}
	})
}
