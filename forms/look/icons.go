package look

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

func icon(name, path string) fyne.Resource {
	svg := `<svg xmlns="http://www.w3.org/2000/svg" width="24" height="24" viewBox="0 0 24 24"><path fill="#000000" d="` + path + `"/></svg>`
	return theme.NewThemedResource(fyne.NewStaticResource("mcadmin-"+name+".svg", []byte(svg)))
}

// Icons that Fyne's theme lacks.
var (
	GroupIcon = icon("group", "M9 4a3.5 3.5 0 1 1 0 7a3.5 3.5 0 1 1 0-7zM2 20v-2c0-3 3-5 7-5s7 2 7 5v2zM16.5 5.5a2.8 2.8 0 1 1 0 5.6a2.8 2.8 0 1 1 0-5.6zM18 20v-2c0-2-.8-3.6-2.2-4.9c3.6-.3 6.2 1.6 6.2 4.4v2.5z")
	TagIcon   = icon("tag", "M3 3h9l10 10l-9 9l-10-10zM7.5 5.7a1.8 1.8 0 1 0 0 3.6a1.8 1.8 0 1 0 0-3.6z")
	MapIcon   = icon("map", "M12 2c4 0 7 3 7 7c0 4.5-4.5 9.5-7 13c-2.5-3.5-7-8.5-7-13c0-4 3-7 7-7zM12 6.2a2.8 2.8 0 1 0 0 5.6a2.8 2.8 0 1 0 0-5.6z")
)

var english = message.NewPrinter(language.English)

// Number returns a number with its thousands marked.
func Number(n int) string { return english.Sprintf("%d", n) }

// Count returns a number with a noun that takes an s in the plural.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Number(n) + " " + noun
}
