package look

import (
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"
)

func TestAMenusShortcutsAreLegible(t *testing.T) {
	test.NewTempApp(t).Settings().SetTheme(Theme(Dark))
	item := fyne.NewMenuItem("Copy", func() {})
	item.Shortcut = &fyne.ShortcutCopy{}
	texts := 0
	for _, object := range test.LaidOutObjects(widget.NewMenu(fyne.NewMenu("Edit", item))) {
		if text, ok := object.(*canvas.Text); ok {
			texts++
			if _, _, _, alpha := text.Color.RGBA(); alpha < 0xB000 {
				t.Errorf("%q has an alpha of %#x", text.Text, alpha)
			}
		}
	}
	if texts < 2 {
		t.Error("the menu shows no shortcut")
	}
}
