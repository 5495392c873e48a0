package forms

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"mcadmin/forms/look"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/model"
)

func want(t *testing.T, source *memory, path, value string) {
	t.Helper()
	if got := fx.Value(source.doc, path); got != value {
		t.Errorf("%s is %q, want %q", path, got, value)
	}
}

func TestACheckboxGoesBackWithoutATrace(t *testing.T) {
	f, source := show(t, fx.New(fx.User("Engine 4")))
	c := controlOf(t, f, "allow-regroup")
	test.Tap(checkOf(t, c))
	want(t, source, "allow-regroup", "true")
	says(t, c.object, "changed")
	test.Tap(checkOf(t, c))
	if !model.Equal(source.doc, source.base) || bytes.Contains(source.doc.Bytes(), []byte("allow-regroup")) {
		t.Errorf("a trace is left:\n%s", source.doc.Bytes())
	}
}

func TestABadValueIsExplainedAndItsBeginningIsNotKept(t *testing.T) {
	f, source := show(t, fx.New(fx.User("Engine 4"), "Priority=7"))
	c := controlOf(t, f, "Priority")
	entryOf(t, c).Load("")
	test.Type(entryOf(t, c), "300")
	says(t, c.object, "255")
	want(t, source, "Priority", "7")
	entryOf(t, c).TypedKey(&fyne.KeyEvent{Name: fyne.KeyBackspace})
	want(t, source, "Priority", "30")
	press(t, c.object, "Revert")
	want(t, source, "Priority", "7")
}

func TestTheFilterFindsAFieldByLabelOrName(t *testing.T) {
	f, _ := show(t, fx.New(fx.User("Engine 4")))
	for _, text := range []string{"make EMERGENCY group", "allow-emergency-group-call"} {
		f.filter.SetText(text)
		if !slices.ContainsFunc(f.view.(*pageView).controls, func(c *control) bool { return c.field.Row().Name == "allow-emergency-group-call" }) {
			t.Errorf("%q does not find it", text)
		}
	}
}

func TestMembersArePastedSearchedAndChangedTogether(t *testing.T) {
	f, source := show(t, fx.New(fx.Group("Harbour"), "list+=sip:medic-1@example.org"))
	f.ShowSection("Members")
	v, clipboard := f.view.(*listView), test.NewClipboard()
	clipboard.SetContent("sip:engine-10@example.org\r\nsip:engine-9@example.org, sip:medic-1@example.org\n")
	v.adder.entry.TypedShortcut(&fyne.ShortcutPaste{Clipboard: clipboard})
	says(t, v.content, "Added 2; 1 in the list already")
	v.search.SetText("engine")
	v.order.SetSelectedIndex(byName)
	if len(v.items) != 2 || v.items[0].Field.Key() != "sip:engine-9@example.org" {
		t.Errorf("shown: %v", v.items)
	}
	v.pickAll()
	find(t, v.detailHolder, func(e *look.Entry) bool { return strings.Contains(strings.ToLower(e.Name), "priority") }).SetText("40")
	want(t, source, "list/entry[sip:engine-10@example.org]/user-priority", "40")
	want(t, source, "list/entry[sip:medic-1@example.org]/user-priority", "")
	test.Tap(v.remove)
	want(t, source, "list", "sip:medic-1@example.org")
}

func TestAGroupShowsTheSettingsOfItsServicesOnly(t *testing.T) {
	f, source := show(t, fx.New(fx.Group("Harbour")))
	before := len(f.Sections())
	test.Tap(find(t, f.Object(), func(c *look.Check) bool { return c.Text == model.EnablerMCVideo.Label() }))
	if !slices.Contains(source.doc.Enablers(), model.EnablerMCVideo) || len(f.Sections()) != before+1 {
		t.Errorf("sections: %v", f.Sections())
	}
}

func TestXMLAppliesOnlyWhenWellFormedAndOtherContentIsEdited(t *testing.T) {
	f, source := show(t, fx.New(fx.User("Engine 4")))
	f.ShowSection("XML")
	v := f.view.(*xmlView)
	test.Tap(v.edit)
	text := v.editor.Text
	v.editor.SetText(strings.Replace(text, "</Common>", `<v:tone xmlns:v="urn:vendor">low</Common>`, 1))
	says(t, v.content, "Not saved")
	if !model.Equal(source.doc, source.base) {
		t.Error("broken XML was applied")
	}
	v.editor.SetText(strings.Replace(text, "</Common>", `<v:tone xmlns:v="urn:vendor">low</v:tone></Common>`, 1))
	f.ShowSection("Other content")
	entryOf(t, f.view.(*pageView).controls[0]).SetText("<high>")
	if !bytes.Contains(source.doc.Bytes(), []byte(`<v:tone xmlns:v="urn:vendor">&lt;high&gt;</v:tone>`)) {
		t.Errorf("%s", source.doc.Bytes())
	}
}

func TestAFindingShowsAtItsFieldWithItsFix(t *testing.T) {
	text := strings.Replace(string(fx.New(fx.User("Engine 4"), "allow-regroup=true").Bytes()), "true</allow-regroup>", "TRUE</allow-regroup>", 1)
	f, source := show(t, fx.Must(model.Parse([]byte(text))))
	findings := slices.DeleteFunc(source.doc.Check(model.Ref{}), func(f model.Finding) bool { return f.Severity != model.Error })
	f.SetFindings(findings)
	f.Show(findings[0].Field)
	says(t, f.Object(), findings[0].Message)
	press(t, f.Object(), "Fix")
	if !bytes.Contains(source.doc.Bytes(), []byte(">true</allow-regroup>")) {
		t.Errorf("%s", source.doc.Bytes())
	}
}

func TestUnfinishedXMLIsOfferedWhenTheDocumentChanges(t *testing.T) {
	f, source := show(t, fx.New(fx.User("Engine 4")))
	f.ShowSection("XML")
	v := f.view.(*xmlView)
	test.Tap(v.edit)
	typed := v.editor.Text + "<unfinished"
	v.editor.SetText(typed)
	fx.Check(t, source.doc.Apply(fx.Edits(model.KindProfile, "Priority=9")))
	f.Update()
	press(t, f.options.Window.Canvas().Overlays().Top(), "Copy what I typed")
	if got := fyne.CurrentApp().Clipboard().Content(); got != typed {
		t.Errorf("the clipboard has %q", got)
	}
	want(t, source, "Priority", "9")
}

func TestATimeIsShownAsItIsTypedAndReadsBackTheSame(t *testing.T) {
	row := &model.Row{Type: model.DateTime}
	for stored, want := range map[string]string{
		"2030-06-01T08:00:00Z":      "2030-06-01 08:00",
		"2030-06-01T10:00:00+02:00": "2030-06-01 08:00",
		"2030-06-01T08:00:30Z":      "2030-06-01T08:00:30Z",
	} {
		shown := display(row, stored)
		typed := fx.Must(time.Parse(time.RFC3339, fx.Must(row.Parse(shown))))
		if shown != want || !typed.Equal(fx.Must(time.Parse(time.RFC3339, stored))) {
			t.Errorf("%s is shown as %q, which reads back as %s", stored, shown, typed)
		}
	}
}
