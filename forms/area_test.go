package forms

import (
	"bytes"
	"testing"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/specimen"
	"mcadmin/model"
	"mcadmin/model/geo"
)

// together stands for several documents, of which its own is the first.
type together struct {
	base, doc *model.Document
	edits     []model.Edit
}

func (s *together) Document() *model.Document { return s.doc }
func (s *together) Base() *model.Document     { return s.base }
func (s *together) Mixed(model.Field) bool    { return false }

func (s *together) Apply(edit model.Edit) error {
	s.edits = append(s.edits, edit)
	return edit.ApplyTo(s.doc)
}

func TestEditingTogetherLeavesEachOnesOwnAreasAlone(t *testing.T) {
	holder := kinds.Field(model.KindGroup, mark.PermittedArea)
	with := func(shapes ...geo.Shape) *model.Document {
		doc := specimen.New(t, model.KindGroup, model.Release19)
		for _, shape := range shapes {
			fx.Check(t, doc.Apply(model.AddArea{Holder: holder, Area: model.Area{Shape: shape}}))
		}
		return doc
	}
	circle := func(radius int64) geo.Shape { return geo.Shape{Arc: geo.Arc{Radius: radius, Included: 179}} }
	f, _ := show(t, with())
	source := &together{base: with(circle(1)), doc: with(circle(1))}
	f.SetSource(source)
	if shown := f.shownAreas(holder); len(shown) != 0 {
		t.Fatalf("the first one's area is shown as everybody's: %v", shown)
	}
	fx.Check(t, f.apply(replaceAreas{holder: holder, after: []model.Area{{Shape: circle(50)}}}))
	fx.Check(t, f.apply(replaceAreas{holder: holder, before: f.shownAreas(holder), after: []model.Area{{Shape: circle(60)}}}))
	other := with(circle(2), circle(3))
	fx.Check(t, other.Apply(source.edits...))
	if got, want := other.Bytes(), with(circle(2), circle(3), circle(60)).Bytes(); !bytes.Equal(got, want) {
		t.Errorf("%s", got)
	}
}
