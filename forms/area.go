package forms

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/geofence"
	"mcadmin/forms/look"
	"mcadmin/internal/fence"
	"mcadmin/model"
)

func (f *Form) mapOptions() geofence.Options {
	if f.options.Maps == nil {
		return geofence.Options{}
	}
	return f.options.Maps()
}

// areaControl shows the areas at a field that holds them, each as a thumbnail that opens the editor.
func (f *Form) areaControl(holder model.Field) *control {
	c := &control{field: holder}
	notes := f.newNotes(holder)
	rows := look.Column(4)
	draw := look.NewButton("Draw…", look.MapIcon, func() { f.editArea(holder, nil) })
	paste := look.NewButton("Paste", theme.ContentPasteIcon(), func() {
		area, err := geofence.FromText(fyne.CurrentApp().Clipboard().Content(), f.mapOptions().Reading)
		if err == nil {
			err = f.apply(model.AddArea{Holder: holder, Area: area})
		}
		notes.fail(err)
	}).Quiet()
	draw.OnFocus = func() { c.reveal() }
	c.focus = draw
	title := look.Column(1, look.Body(label(holder.Row())), look.Help(f.help(holder)))
	together := look.Body("Each keeps its own areas, which may differ and are not shown here. One that you add goes to all.")
	look.SetVisible(together, f.isMany())
	c.object = look.Column(4, look.Row(0, title, paste, draw), together, notes.box, rows)
	var shown []string
	c.update = func(bool) {
		look.SetVisible(draw, !f.readOnly())
		look.SetVisible(paste, !f.readOnly())
		notes.update()
		areas := f.shownAreas(holder)
		texts := make([]string, len(areas))
		for i, area := range areas {
			texts[i] = fmt.Sprint(area.Shape, area.Describe(f.mapOptions().Reading), f.placeOf(area), f.readOnly())
		}
		if !slices.Equal(texts, shown) {
			shown, rows.Objects = texts, nil
			for _, area := range areas {
				rows.Objects = append(rows.Objects, f.areaRow(c, area, notes))
			}
		}
	}
	return c
}

// shownAreas returns a holder's areas. Of several documents it gives only those just added, since the rest are the first one's alone.
func (f *Form) shownAreas(holder model.Field) []model.Area {
	areas := f.doc().Areas(holder)
	if !f.isMany() || f.source.Base() == nil {
		return areas
	}
	own := f.source.Base().Areas(holder)
	return slices.DeleteFunc(areas, func(area model.Area) bool {
		return slices.ContainsFunc(own, func(o model.Area) bool { return o.Field.String() == area.Field.String() })
	})
}

func (f *Form) areaRow(c *control, area model.Area, notes *notes) fyne.CanvasObject {
	reading := f.mapOptions().Reading
	open := func() { f.editArea(c.field, &area) }
	edit := look.NewButton("Edit…", nil, open).Quiet()
	if f.readOnly() {
		edit.SetText("View…")
	}
	edit.OnFocus = func() { c.reveal() }
	var duplicate *look.Button
	duplicate = look.NewButton("Copy", nil, func() {
		fyne.CurrentApp().Clipboard().SetContent(geofence.AsText(area, reading))
		duplicate.SetText("Copied")
		c.reflow()
	}).Quiet()
	remove := look.NewButton("", theme.DeleteIcon(), func() {
		f.unfocus()
		notes.fail(f.apply(replaceAreas{holder: c.field, before: []model.Area{area}}))
	}).Quiet()
	look.SetVisible(remove, !f.readOnly())
	picture := look.Tappable(geofence.Thumbnail(area.Shape, reading, fyne.NewSize(112, 72)), open)
	words := look.Column(0, look.Body(area.Describe(reading)))
	if place := f.placeOf(area); place != "" {
		words.Objects = append(words.Objects, look.Help("This is the place "+place+". Changing it here parts it from the place; "+
			"Move… on the Map page changes it for everybody."))
	}
	return look.Row(1, picture, words, edit, duplicate, remove)
}

// placeOf returns the name of the team's place that an area is a part of, or "".
func (f *Form) placeOf(area model.Area) string {
	host := f.mapOptions().Host
	if host == nil || area.Damaged {
		return ""
	}
	return host.Places[fence.KeyOf(area.Shape)]
}

func (f *Form) editArea(holder model.Field, area *model.Area) {
	f.unfocus()
	request := geofence.Request{Title: holder.Label(), Area: area, Limits: holder.Row().TakesLimits(), ReadOnly: f.readOnly()}
	var stored []model.Area
	if area != nil {
		stored = []model.Area{*area}
	}
	for _, other := range f.doc().Areas(f.doc().Table().Root()) {
		if !other.Damaged && (area == nil || other.Field.String() != area.Field.String()) {
			request.Others = append(request.Others, other.Shape)
		}
	}
	source := f.source
	request.StoreAll = func(areas []model.Area) error {
		if f.source != source {
			return errMovedOn
		}
		areas = slices.Clone(areas)
		err := f.apply(replaceAreas{holder: holder, before: stored, after: areas})
		if err == nil {
			stored = areas
		}
		return err
	}
	geofence.Edit(f.options.Window, f.mapOptions(), request)
}

// replaceAreas puts some areas in the place of others. It knows those by their shapes, since
// their positions differ from one document to the next, and after a colleague's change.
type replaceAreas struct {
	holder        model.Field
	before, after []model.Area
}

func (r replaceAreas) String() string {
	switch {
	case r.after == nil:
		return "Remove an area from " + r.holder.Label()
	case r.before != nil:
		return "Change an area of " + r.holder.Label()
	}
	return fmt.Sprintf("Add %s to %s", look.Count(len(r.after), "area"), r.holder.Label())
}

// ApplyTo tries the change on a copy first, so that it is made whole or not at all.
func (r replaceAreas) ApplyTo(d *model.Document) error {
	if len(r.before) > 1 || len(r.after) > 1 {
		if err := r.apply(d.Clone()); err != nil {
			return err
		}
	}
	return r.apply(d)
}

func (r replaceAreas) apply(d *model.Document) error {
	for i, old := range r.before {
		field, err := findArea(d, r.holder, old)
		if err != nil {
			return err
		}
		var edit model.Edit = model.Unset{Field: field}
		if i < len(r.after) {
			area := r.after[i]
			area.Field = field
			edit = model.SetArea{Area: area}
		}
		if err := edit.ApplyTo(d); err != nil {
			return err
		}
	}
	for _, area := range r.after[min(len(r.before), len(r.after)):] {
		if err := (model.AddArea{Holder: r.holder, Area: area}).ApplyTo(d); err != nil {
			return err
		}
	}
	return nil
}

// findArea returns the area of the same shape: the one where it was, or else the last, where a new one goes.
func findArea(d *model.Document, holder model.Field, area model.Area) (found model.Field, err error) {
	for _, stored := range d.Areas(holder) {
		if stored.Shape.Clockwise().Equal(area.Shape.Clockwise()) {
			found = stored.Field
			if found.String() == area.Field.String() {
				break
			}
		}
	}
	if found.IsZero() {
		return found, fmt.Errorf("the area in %s has been changed or removed meanwhile: %w", holder.Label(), model.ErrNoSuchItem)
	}
	return found, nil
}
