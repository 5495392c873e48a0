package mappage

import (
	"errors"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"mcadmin/forms/geofence"
	"mcadmin/forms/look"
	"mcadmin/internal/catalogue"
	"mcadmin/internal/fleet/places"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/model/geo"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/preview"
	"mcadmin/ui/internal/screen"
)

func (p *Page) buttonsFor(r row) []fyne.CanvasObject {
	button := func(label string, run func()) *look.Button { return p.Screen.Button(label, nil, run, p.Store.Writable) }
	name := button("Name it…", func() { p.askName(r.shapes) })
	switch r.standing {
	case unnamed:
		return parts.Objects{name}
	case leftBehind:
		return parts.Objects{button("Bring it along…", func() { p.previewMove(p.Preview, r.place.Name, r.place.Shapes) }).Primary(), name}
	}
	return parts.Objects{
		button("Use…", func() { p.askUse(r.name) }).Primary(),
		button("Move…", func() { p.move(r.place) }),
		button("Rename…", func() { p.askNewName(r.name) }).Quiet(),
		button("Forget…", func() { p.forget(r.name) }).Quiet(),
	}
}

// edit opens the editor on some shapes, and hands on what they have become when it closes, if that is something else.
func (p *Page) edit(title, name string, shapes []geo.Shape, done func([]geo.Shape)) {
	now := shapes
	request := geofence.Request{Title: title, Name: name, StoreAll: func(areas []model.Area) error {
		var changed []geo.Shape
		for _, area := range areas {
			if err := area.Shape.Validate(); err != nil {
				return err
			}
			changed = append(changed, area.Shape)
		}
		now = changed
		return nil
	}}
	for _, shape := range shapes {
		if request.Area == nil {
			request.Area = &model.Area{Shape: shape}
		} else {
			request.More = append(request.More, model.Area{Shape: shape})
		}
	}
	p.Maps.host.FromMapPage = true
	geofence.Edit(p.Screen.Window, p.Maps.Options(), request)
	p.Maps.host.FromMapPage = false
	dialog := look.TopDialog(p.Screen.Canvas())
	closed := dialog.OnClosed
	dialog.OnClosed = func() {
		closed()
		if now != nil && !slices.EqualFunc(now, shapes, geo.Shape.Equal) {
			done(now)
		}
	}
}

func (p *Page) newPlace() { p.edit("New place", "Area", nil, p.askNameOfNew) }

// askNameOfNew is for shapes that are stored nowhere yet.
func (p *Page) askNameOfNew(shapes []geo.Shape) {
	p.askName(shapes).Unfinished = func() string { return "The place is not saved until it has a name, so its shape would be lost." }
}

func (p *Page) askName(shapes []geo.Shape) *screen.Question {
	return p.askFreeName("Name the place", "Save place", "", func(name string) {
		p.Store.Update("Name the place "+name, func(tx *workspace.Tx) error { return places.Set(tx, name, shapes, nil) }, nil)
	})
}

func (p *Page) askNewName(old string) {
	p.askFreeName("Rename "+old, "Rename", old, func(name string) {
		p.Store.Update("Rename the place "+old+" to "+name, func(tx *workspace.Tx) error { return places.Rename(tx, old, name) }, nil)
	})
}

// askFreeName asks for a name that no place has, other than the one that is being renamed.
func (p *Page) askFreeName(title, verb, old string, chosen func(name string)) *screen.Question {
	entry := look.NewEntry("Name of the place", "Harbour")
	entry.Load(old)
	question := p.Screen.Ask(title, verb, func() error {
		name := strings.Join(strings.Fields(entry.Text), " ")
		switch {
		case name == "":
			return errors.New("type a name")
		case slices.ContainsFunc(p.list.Items, func(r row) bool { return r.standing == named && r.name != old && catalogue.SameName(r.name, name) }):
			return catalogue.ErrNameTaken
		}
		p.wanted = name
		chosen(name)
		return nil
	}, parts.Labelled("Name", entry, "The name stays in the team's catalogue. Radios get only the shape."))
	question.SubmitOn(entry)
	entry.TypedShortcut(&fyne.ShortcutSelectAll{})
	return question
}

func (p *Page) move(place catalogue.Place) {
	previewer := *p.Preview
	previewer.Unfinished = "The place has not been moved yet, so its new shape would be lost."
	p.edit("Move "+place.Name, place.Name, place.Shapes, func(shapes []geo.Shape) { p.previewMove(&previewer, place.Name, shapes) })
}

func (p *Page) previewMove(previewer *preview.Previewer, name string, shapes []geo.Shape) {
	previewer.Show("Move the place "+name, func(tx *workspace.Tx, progress work.Progress) error {
		return places.Set(tx, name, shapes, progress)
	}, func() { p.view.Fit(shapes...) })
}

func (p *Page) forget(name string) {
	p.Screen.Confirm("Forget "+name+"?", "The documents keep their areas, and roles no longer give this place.", "Forget", func() {
		p.Store.Update("Forget the place "+name, func(tx *workspace.Tx) error { return places.Remove(tx, name) }, nil)
	})
}
