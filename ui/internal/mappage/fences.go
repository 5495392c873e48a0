package mappage

import (
	"cmp"
	"context"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/catalogue"
	"mcadmin/internal/fence"
	"mcadmin/internal/fleet/places"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/workspace"
	"mcadmin/model/geo"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/parts"
)

// mostNamed is how many areas are named after their purpose, which means reading their documents.
const mostNamed = 300

// standing is what a row of the list is.
type standing int

const (
	unnamed standing = iota
	named
	leftBehind
)

// row is a place, or an area that is none.
type row struct {
	standing standing
	name     string
	shapes   []geo.Shape
	place    catalogue.Place      // unless it is unnamed
	fences   []workspace.Geofence // its shapes as the documents have them
	// documents counts those that use it, however often each does.
	documents int
}

func (r row) same(other row) bool {
	return r.standing == other.standing && r.name == other.name && (r.standing == named || r.shapes[0].Equal(other.shapes[0]))
}

func (r row) line() look.Line {
	line := look.Line{Icon: look.MapIcon, Title: r.name, Detail: "Nobody uses it yet"}
	if r.fences != nil {
		line.Detail = r.fences[0].First.Title()
	}
	if r.documents > 1 {
		line.Detail += " and " + look.Number(r.documents-1) + " more"
	}
	switch r.standing {
	case named:
		line.Badge, line.Color = "place", theme.ColorNamePrimary
	case leftBehind:
		line.Badge, line.Color = "left behind", theme.ColorNameWarning
	}
	return line
}

// readRows lists the places first.
func (p *Page) readRows(ctx context.Context) (rows []row, err error) {
	all, err := places.All(ctx, p.Store.Workspace)
	if err != nil {
		return nil, err
	}
	current, former := map[fence.Key]int{}, map[fence.Key]catalogue.Place{}
	for i, place := range all {
		rows = append(rows, row{standing: named, name: place.Name, shapes: place.Shapes, place: place})
		for _, shape := range place.Shapes {
			current[fence.KeyOf(shape)] = i
		}
		for _, shape := range place.Former {
			former[fence.KeyOf(shape)] = place
		}
	}
	fences, err := p.Store.Workspace.Geofences(ctx)
	if err != nil {
		return nil, err
	}
	for i, f := range fences {
		key := fence.KeyOf(f.Shape)
		if at, ok := current[key]; ok {
			rows[at].fences = append(rows[at].fences, f)
			continue
		}
		r := row{name: "Area of " + f.First.Title(), shapes: []geo.Shape{f.Shape}, fences: []workspace.Geofence{f}}
		if place, ok := former[key]; ok {
			r.standing, r.place = leftBehind, place
			r.name = place.Name + ", as it was"
		} else if i < mostNamed {
			r.name = cmp.Or(p.purposeOf(ctx, f.First), r.name)
		}
		rows = append(rows, r)
	}
	for i, r := range rows {
		if rows[i].documents, err = p.countDocuments(ctx, r); err != nil {
			return nil, err
		}
	}
	return rows, nil
}

func (p *Page) countDocuments(ctx context.Context, r row) (int, error) {
	switch len(r.fences) {
	case 0:
		return 0, nil
	case 1:
		return r.fences[0].Documents, nil
	}
	users, err := p.Store.Workspace.WithAreas(ctx, fence.SetOf(r.shapes...).Has)
	return len(users), err
}

// purposeOf returns the name of the alias or group that an area is for, or "".
func (p *Page) purposeOf(ctx context.Context, use workspace.AreaUse) (name string) {
	doc, err := p.Store.Workspace.Document(ctx, use.Ref)
	if err != nil {
		return ""
	}
	if field, err := doc.Field(use.Field); err == nil {
		_, name, _ = questions.Purpose(doc, field)
	}
	return name
}

// showList shows the places and areas, with the details of the one that is picked below them.
func (p *Page) showList() {
	p.point = nil
	p.endReplay()
	p.probing.Drop()
	p.draw()
	p.Screen.Release(p.details)
	if len(p.list.Items) == 0 {
		p.Screen.Swap(p.side, look.Empty(look.MapIcon, "No places yet",
			"Draw or import a place once and name it. Then give it to any number of users, for an alias or a group.",
			p.Screen.Button("Draw a place…", nil, p.newPlace, p.Store.Writable).Primary()))
		return
	}
	count := look.Heading(look.Count(len(p.list.Items), "area"))
	top := look.Pad(10, look.Column(2, count, look.Help("Click the map to see what happens to a radio there.")))
	p.details = look.Column(0)
	if r, ok := p.list.Current(); ok {
		p.details = p.detailsOf(r)
	}
	p.side.Objects = parts.Objects{look.Frame(top, p.list.List, p.details)} // the list stays, and with it the keyboard
	look.Reflow(p.side)
}

func (p *Page) detailsOf(r row) *fyne.Container {
	uses := parts.NewLinks(p.useLine, func(u use) { p.Go.OpenDocument(u.Ref, u.first) })
	jobs.Newest(p.Jobs, &p.probing, func(ctx context.Context) ([]use, error) {
		var all []workspace.AreaUse
		for _, f := range r.fences {
			own, err := p.Store.Workspace.AreaUses(ctx, f.Shape)
			if err != nil {
				return nil, err
			}
			all = append(all, own...)
		}
		return usesOf(all), nil
	}, func(all []use, _ error) { uses.Set(all, nil) })
	shape := r.shapes[0].Describe(p.reading)
	if len(r.shapes) > 1 {
		shape = look.Count(len(r.shapes), "area")
	}
	title := look.Column(4, look.Strong(r.name).OneLine(), look.Help(shape).OneLine(), look.Row(-1, p.buttonsFor(r)...))
	return look.Column(2, look.Inset(6, 10, 4, 10, title), parts.Tall(200, uses.List))
}
