package forms

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"mcadmin/forms/geofence"
	"mcadmin/forms/look"
	"mcadmin/internal/kinds"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/reference"
	"mcadmin/internal/testkit/specimen"
	"mcadmin/model"
	"mcadmin/model/geo"
)

// memory is a source that counts its edits.
type memory struct {
	doc, base *model.Document
	edits     int
}

func (m *memory) Document() *model.Document { return m.doc }
func (m *memory) Base() *model.Document     { return m.base }

func (m *memory) Apply(edit model.Edit) error {
	m.edits++
	return edit.ApplyTo(m.doc)
}

func TestMain(m *testing.M) {
	test.NewApp().Settings().SetTheme(look.Theme(look.Light))
	os.Exit(m.Run())
}

func show(t *testing.T, doc *model.Document) (*Form, *memory) {
	window, source := test.NewTempWindow(t, look.Column(0)), &memory{doc: doc, base: doc.Clone()}
	f := New(Options{Window: window})
	window.SetContent(f.Object())
	window.Resize(fyne.NewSize(900, 600))
	f.SetSource(source)
	return f, source
}

// controlAt goes to a field as a click on a problem does.
func controlAt(t *testing.T, f *Form, field model.Field) *control {
	t.Helper()
	for range 2 {
		if page, ok := f.view.(*pageView); ok {
			if i := slices.IndexFunc(page.controls, func(c *control) bool { return c.field.String() == field.String() }); i >= 0 {
				return page.controls[i]
			}
		}
		f.Show(field)
	}
	t.Fatalf("%s has no control", field)
	return nil
}

func controlOf(t *testing.T, f *Form, path string) *control {
	t.Helper()
	return controlAt(t, f, fx.Must(f.doc().Field(path)))
}

// find returns the first widget of a type that fits.
func find[T fyne.CanvasObject](t *testing.T, area fyne.CanvasObject, fits func(T) bool) (none T) {
	t.Helper()
	for _, object := range test.LaidOutObjects(area) {
		if found, ok := object.(T); ok && found.Visible() && fits(found) {
			return found
		}
	}
	t.Fatalf("no such %T", none)
	return none
}

func press(t *testing.T, area fyne.CanvasObject, label string) {
	t.Helper()
	test.Tap(find(t, area, func(b *look.Button) bool { return b.Text == label }))
}

func says(t *testing.T, area fyne.CanvasObject, part string) {
	t.Helper()
	find(t, area, func(text *look.Text) bool { return strings.Contains(text.Text, part) })
}

func entryOf(t *testing.T, c *control) *look.Entry {
	t.Helper()
	return find(t, c.object, func(*look.Entry) bool { return true })
}

func checkOf(t *testing.T, c *control) *look.Check {
	t.Helper()
	return find(t, c.object, func(*look.Check) bool { return true })
}

// enter gives a control a value as a user would.
func enter(t *testing.T, c *control, value string) {
	t.Helper()
	switch input := c.focus.(type) {
	case *look.Check:
		input.SetChecked(value == "true")
	case *look.Select:
		input.SetSelected(c.field.Row().Display(value))
	case *look.Entry:
		if !c.field.Row().Secret {
			value = c.field.Row().Display(value)
		}
		input.SetText(value)
	default:
		t.Errorf("%s takes no input", c.field)
	}
}

// addThroughWidgets gives each list on the way to a field an item, and returns the field within them.
func addThroughWidgets(t *testing.T, f *Form, field model.Field) model.Field {
	t.Helper()
	if field.Parent().IsZero() {
		return field
	}
	row := field.Row()
	field = addThroughWidgets(t, f, field.Parent()).Child(row)
	if !row.IsList() {
		return field
	}
	if keys := f.doc().Keys(field); len(keys) == 0 || keys[0] == "" {
		var input fyne.Focusable
		f.Show(field)
		if f.section.Title == "Members" && len(f.trail) == 0 {
			input = f.view.(*listView).adder.focus()
		} else {
			input = controlAt(t, f, field).focus
		}
		if entry, ok := input.(*look.Entry); ok {
			entry.SetText(specimen.Value(field.KeyField().Row(), 1))
			entry.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
		} else {
			input.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
		}
		if asksWho(field) {
			dialog := dialogOf(t, f)
			find(t, dialog, func(*look.Select) bool { return true }).SetSelectedIndex(len(reachesOf(field)) - 1)
			press(t, dialog, "Add rule")
		}
	}
	items := f.doc().Items(field)
	if len(items) == 0 {
		t.Fatalf("nothing was added to %s", field)
	}
	return items[0].Field
}

func TestEveryRowGoesThroughItsWidget(t *testing.T) {
	for _, kind := range specimen.Kinds {
		for _, release := range specimen.Releases(kind) {
			t.Run(fmt.Sprint(kind, release), func(t *testing.T) { everyRow(t, kind, release) })
		}
	}
}

func everyRow(t *testing.T, kind model.Kind, release model.Release) {
	fresh := specimen.New(t, kind, release)
	f, source := show(t, fresh.Clone())
	f.technical = true
	var written [][]byte
	var fields []model.Field
	for _, general := range fresh.Table().Fields() {
		row := general.Row()
		if row.Identity || row.ReadOnly || row.IsContainer() && !row.IsList() || !hasWidget(fresh, general) || isTriedElsewhere(general) {
			continue
		}
		source.doc = fresh.Clone()
		f.Update()
		field := addThroughWidgets(t, f, general)
		if !row.IsContainer() && (!isKey(field) || field.IsItem() && row.Key == "") {
			want := specimen.Value(row, 1)
			if source.doc.Get(field).Text == want {
				want = specimen.Value(row, 2)
			}
			enter(t, controlAt(t, f, field), want)
			again := fx.Must(model.Parse(source.doc.Bytes()))
			if got := again.Get(field).Text; row.Display(got) != row.Display(want) || row.Secret && got != want {
				t.Errorf("%s reads back as %q, want %q", field, got, want)
			}
		}
		written, fields = append(written, source.doc.Bytes()), append(fields, field)
	}
	t.Logf("%d rows", len(fields))
	t.Run("xmllint", func(t *testing.T) {
		for i, complaint := range reference.Validate(t, int(release), written...) {
			if complaint != "" {
				t.Errorf("%s: %s", fields[i], complaint)
			}
		}
	})
}

// isTriedElsewhere leaves out all but one value of the initial configuration inside a profile: that kind has the same rows.
func isTriedElsewhere(field model.Field) bool {
	initial := kinds.Of(model.KindUEInit).Element
	for above := field.Parent(); !above.IsZero(); above = above.Parent() {
		if above.Row().Name == initial && !above.Parent().IsZero() {
			return field.Row().Name != "gms"
		}
	}
	return false
}

// hasWidget leaves out the other release's forms, and areas and services, whose controls have tests of their own.
func hasWidget(doc *model.Document, field model.Field) bool {
	return field.IsZero() || doc.Shows(field) && !field.Row().HoldsAreas() && field.Row().Type != model.Services && hasWidget(doc, field.Parent())
}

// lookAround opens every section, and the first item of every list, and passes through every control.
func lookAround(t *testing.T, doc *model.Document) {
	before := doc.Bytes()
	f, source := show(t, doc)
	f.SetFindings(doc.Check(model.Ref{}))
	var visit func()
	visit = func() {
		switch v := f.view.(type) {
		case *listView:
			if len(v.items) > 0 {
				v.pick(0, look.PickOnly)
				v.pickAll()
			}
		case *pageView:
			for _, c := range v.controls {
				if c.focus != nil {
					c.focus.FocusGained()
					c.focus.FocusLost()
				}
			}
			for _, c := range v.controls {
				if c.field.Row().IsList() && !c.field.IsItem() && !c.field.Row().HoldsAreas() && doc.Has(c.field) {
					f.open(doc.Items(c.field)[0].Field)
					visit()
					f.trail = f.trail[:len(f.trail)-1]
				}
			}
		}
	}
	for _, title := range f.Sections() {
		f.ShowSection(title)
		visit()
	}
	if source.edits > 0 || !bytes.Equal(doc.Bytes(), before) {
		t.Errorf("looking made %d edits", source.edits)
	}
}

func TestLookingChangesNothing(t *testing.T) {
	for _, kind := range specimen.Kinds {
		lookAround(t, specimen.Full(t, kind, model.Release18))
	}
	t.Run("samples", func(t *testing.T) {
		for _, path := range fx.Must(filepath.Glob(reference.Path(t, "samples", "dialects", "*.xml"))) {
			if doc, err := model.Parse(fx.Must(os.ReadFile(path))); err == nil {
				t.Run(filepath.Base(path), func(t *testing.T) { lookAround(t, doc) })
			}
		}
	})
}

func TestEveryHolderOfAreasTakesOne(t *testing.T) {
	area := model.Area{Shape: specimen.Sector}
	fyne.CurrentApp().Clipboard().SetContent(geofence.AsText(area, geo.Reading{}))
	var written [][]byte
	for _, kind := range specimen.Kinds {
		for _, general := range model.TableOf(kind).Fields() {
			if !general.Row().HoldsAreas() || specimen.InArea(general) {
				continue
			}
			f, source := show(t, specimen.New(t, kind, model.Release18))
			holder := addThroughWidgets(t, f, general.Parent()).Child(general.Row())
			press(t, controlAt(t, f, holder).object, "Paste")
			if areas := source.doc.Areas(holder); len(areas) != 1 || !areas[0].Shape.Equal(area.Shape) {
				t.Errorf("%s holds %v", holder, areas)
			}
			written = append(written, source.doc.Bytes())
		}
	}
	if complaints := strings.Join(reference.Validate(t, 18, written...), ""); complaints != "" || len(written) < 10 {
		t.Errorf("%d holders: %s", len(written), complaints)
	}
}
