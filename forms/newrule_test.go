package forms

import (
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"mcadmin/forms/look"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/model"
)

func TestEnterAddsARule(t *testing.T) {
	f, source := show(t, fx.New(fx.Group("North")))
	canvas := f.options.Window.Canvas()
	enter := func() { canvas.Focused().TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn}) }
	rules := controlOf(t, f, "ruleset/rule").object
	press(t, rules, "Add a rule…")
	enter()
	press(t, rules, "Add a rule…")
	find(t, dialogOf(t, f), func(*look.Select) bool { return true }).SetSelectedIndex(int(reachNamed))
	test.Type(canvas.Focused(), engineID)
	enter()
	enter()
	if got := fx.Value(source.doc, "ruleset"); got != "members members-2 named-users" {
		t.Errorf("the rules are %q", got)
	}
}

func TestTheLineOfAModelGivesItsRange(t *testing.T) {
	doc := fx.New(fx.Must(model.ParseRef("ue:cars")), "IMEI-range+=35123456", "IMEI-range[35123456]/SNR-range+=000100-000199")
	f, source := show(t, doc)
	models := source.doc.Items(fx.Must(source.doc.Field("IMEI-range")))
	if line := f.itemLine(models[0]); line.Detail != "Range of serial numbers: 000100 to 000199" {
		t.Errorf("the line is %q", line.Detail)
	}
}
