package forms

import (
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"mcadmin/forms/look"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/model"
)

func offered(f *Form, name string) bool {
	return slices.ContainsFunc(f.view.(*pageView).controls, func(c *control) bool { return c.field.Row().Name == name })
}

func TestTabPassesOverRevert(t *testing.T) {
	f, source := show(t, fx.New(fx.Group("Harbour")))
	hang, canvas := controlOf(t, f, "on-network-hang-timer"), f.options.Window.Canvas()
	says(t, hang.object, "Usual: ")
	test.Type(entryOf(t, hang), "45 s")
	canvas.FocusNext()
	test.Type(canvas.Focused(), "10 min")
	want(t, source, "on-network-hang-timer", "PT45S")
	want(t, source, "on-network-maximum-duration", "PT600S")
	if section := hang.field.Row().Section; !f.changed[section] || len(f.changed) != 1 {
		t.Errorf("marked as changed: %v", f.changed)
	}
}

func TestAnEmptiedMixedFieldLeavesEachAlone(t *testing.T) {
	const first, second = "list/entry[sip:a@example.org]/user-priority", "list/entry[sip:b@example.org]/user-priority"
	f, source := show(t, fx.New(fx.Group("Harbour"), "list+=sip:a@example.org", "list+=sip:b@example.org", first+"=10", second+"=20"))
	f.ShowSection("Members")
	v := f.view.(*listView)
	v.pickAll()
	priority := find(t, v.detailHolder, func(e *look.Entry) bool { return e.Name == "Priority" })
	for range 2 {
		test.Type(priority, "4")
		want(t, source, second, "4")
		priority.TypedKey(&fyne.KeyEvent{Name: fyne.KeyBackspace})
		want(t, source, first, "10")
		want(t, source, second, "20")
	}
	press(t, v.detailHolder, "Clear for all")
	want(t, source, first, "")
}

func TestLeavingAsksAboutWhatCannotBeSaved(t *testing.T) {
	for name, begin := range map[string]func(*Form){
		"a bad value":       func(f *Form) { entryOf(t, controlOf(t, f, "Priority")).SetText("300") },
		"an item not added": func(f *Form) { entryOf(t, controlOf(t, f, "UserAlias/alias-entry")).SetText("E4") },
		"unfinished XML": func(f *Form) {
			f.ShowSection("XML")
			v := f.view.(*xmlView)
			test.Tap(v.edit)
			f.Leave(func() {})
			v.editor.SetText(strings.Replace(v.editor.Text, "</Common>", "<a></Common>", 1))
		},
	} {
		f, source := show(t, fx.New(fx.User("Engine 4")))
		begin(f)
		left, overlays := 0, f.options.Window.Canvas().Overlays()
		for _, answer := range []string{"Keep editing", "Discard"} {
			f.Leave(func() { left++ })
			if left > 0 || len(overlays.List()) != 1 {
				t.Fatalf("%s: left %d times, with %d questions", name, left, len(overlays.List()))
			}
			press(t, overlays.Top(), answer)
		}
		f.Leave(func() { left++ })
		if left != 2 || !model.Equal(source.doc, source.base) {
			t.Errorf("%s: left %d times, with %v", name, left, model.Diff(source.base, source.doc))
		}
	}
}

func TestTechnicalSettingsWaitUnlessSoughtOrInUse(t *testing.T) {
	const extension = "allow-merge-adhoc-group-calls"
	f, source := show(t, fx.New(fx.User("Engine 4")))
	section := fx.Must(source.doc.Field(extension)).Row().Section.Title
	f.ShowSection(section)
	if offered(f, extension) {
		t.Error("an unused extension is in plain view")
	}
	says(t, f.Object(), "Technical details has")
	for query, name := range map[string]string{"merge": extension, "panic": "allow-activate-emergency-alert", "talkgroup": "entry"} {
		f.filter.SetText(query)
		if !offered(f, name) {
			t.Errorf("%q does not find %s", query, name)
		}
	}
	fx.Check(t, source.doc.Apply(fx.Edits(model.KindProfile, extension+"=true")))
	f.ShowSection(section)
	if !offered(f, extension) {
		t.Error("an extension in use is hidden")
	}
}

func TestTheLineOfARuleSaysWhomItNames(t *testing.T) {
	f, source := show(t, fx.New(fx.Group("Harbour"), "ruleset+=crew", "rule[crew]/conditions/identity/one+=sip:a@example.org"))
	rules := source.doc.Items(fx.Must(source.doc.Field("ruleset")))
	if line := f.itemLine(rules[len(rules)-1]); !strings.Contains(line.Detail, "sip:a@example.org") {
		t.Errorf("the line is %q", line.Detail)
	}
}
