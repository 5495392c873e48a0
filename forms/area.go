package forms

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/geofence"
	"mcadmin/forms/look"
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
	c, notes, rows := &control{field: holder}, f.newNotes(holder), look.Column(4)
	draw := look.NewButton("Draw…", look.MapIcon, func() { f.editArea(holder, nil) })
	paste := look.NewButton("Paste", theme.ContentPasteIcon(), func() {
		area, err := geofence.FromText(fyne.CurrentApp().Clipboard().Content(), f.mapOptions().Reading)
		if err == nil {
			err = f.apply(model.AddArea{Holder: holder, Area: area})
		}
		notes.fail(err)
	}).Quiet()
	draw.OnFocus = func() { c.reveal() }
	c.focus, c.object = draw, look.Column(4, look.Row(0, look.Column(1, look.Body(label(holder.Row())), look.Help(f.help(holder))), paste, draw), notes.box, rows)
	var shown []string
	c.update = func(bool) {
		look.SetVisible(draw, !f.readOnly())
		look.SetVisible(paste, !f.readOnly())
		notes.update()
		areas := f.doc().Areas(holder)
		texts := make([]string, len(areas))
		for i, area := range areas {
			texts[i] = fmt.Sprint(area.Shape, area.Describe(f.mapOptions().Reading), f.readOnly())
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

func (f *Form) areaRow(c *control, area model.Area, notes *notes) fyne.CanvasObject {
	reading := f.mapOptions().Reading
	open := func() { f.editArea(c.field, &area) }
	edit := look.NewButton(map[bool]string{true: "View…", false: "Edit…"}[f.readOnly()], nil, open).Quiet()
	edit.OnFocus = func() { c.reveal() }
	var duplicate *look.Button
	duplicate = look.NewButton("Copy", nil, func() {
		fyne.CurrentApp().Clipboard().SetContent(geofence.AsText(area, reading))
		duplicate.SetText("Copied")
		c.reflow()
	}).Quiet()
	remove := look.NewButton("", theme.DeleteIcon(), func() { f.unfocus(); notes.fail(f.apply(model.Unset{Field: area.Field})) }).Quiet()
	look.SetVisible(remove, !f.readOnly())
	picture := look.Tappable(geofence.Thumbnail(area.Shape, reading, fyne.NewSize(112, 72)), open)
	return look.Row(1, picture, look.Body(area.Describe(reading)), edit, duplicate, remove)
}

func (f *Form) editArea(holder model.Field, area *model.Area) {
	f.unfocus()
	request := geofence.Request{Title: holder.Label(), Area: area, Limits: holder.Row().TakesLimits(), ReadOnly: f.readOnly()}
	var at model.Field // zero while the area is not in the document
	if area != nil {
		at = area.Field
	}
	for _, other := range f.doc().Areas(f.doc().Table().Root()) {
		if other.Field.String() != at.String() && !other.Damaged {
			request.Others = append(request.Others, other.Shape)
		}
	}
	source := f.source
	request.Store = func(area *model.Area) (err error) {
		switch {
		case f.source != source:
			return errMovedOn
		case area == nil:
			err, at = f.apply(model.Unset{Field: at}), model.Field{}
			return err
		case at.IsZero():
			err = f.apply(model.AddArea{Holder: holder, Area: *area})
		default:
			area.Field = at
			err = f.apply(model.SetArea{Area: *area})
		}
		// It is the last one like it, if it is new or has moved to the list for another kind of shape.
		now := f.doc().Areas(holder)
		if !slices.ContainsFunc(now, func(a model.Area) bool { return a.Field.String() == at.String() && a.Shape.Equal(area.Shape) }) && err == nil {
			for _, stored := range now {
				if stored.Shape.Equal(area.Shape) {
					at = stored.Field
				}
			}
		}
		return err
	}
	geofence.Edit(f.options.Window, f.mapOptions(), request)
}
