package forms

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/model"
)

// completer offers IDs or usual values under an entry. It is no pop-up, since one would take the keyboard.
type completer struct {
	box     *fyne.Container
	source  func(text string) []Known
	pick    func(id string)
	offered []Known
	current int // -1 until an arrow key is pressed
	// takesFirst makes Enter take the first offer also for the beginning of an ID.
	takesFirst bool
}

const mostSuggestions = 5

func (f *Form) newCompleter(entry *look.Entry, row *model.Row, pick func(id string)) *completer {
	c := &completer{box: look.Column(0), pick: pick, source: func(text string) (found []Known) {
		if row.Refers != "" && f.options.Directory != nil {
			return f.options.Directory.Complete(row.Refers, text, mostSuggestions)
		}
		for _, usual := range row.Suggestions {
			if len(found) < mostSuggestions && row.Type != model.Duration && strings.Contains(strings.ToLower(usual), strings.ToLower(text)) {
				found = append(found, Known{ID: usual})
			}
		}
		return found
	}}
	entry.OnKey = func(key fyne.KeyName) bool { return c.key(key, row.Refers != "" && !strings.Contains(entry.Text, ":")) }
	return c
}

// suggest shows what fits a text, and reports whether anything does.
func (c *completer) suggest(text string) bool {
	c.offered, c.current = nil, -1
	text = strings.TrimSpace(text)
	if text != "" {
		c.offered = c.source(text)
	}
	if slices.ContainsFunc(c.offered, func(k Known) bool { return k.ID == text }) {
		c.offered = nil
	}
	c.show()
	return len(c.offered) > 0
}

func (c *completer) show() {
	c.box.Objects = nil
	for i, known := range c.offered {
		line := look.Line{Icon: theme.NavigateNextIcon(), Title: cmp.Or(known.Name, known.ID), Selected: i == c.current}
		if known.Name != "" {
			line.Detail = known.ID
		}
		c.box.Objects = append(c.box.Objects, look.NewTile(line, func() { c.pick(known.ID) }))
	}
	look.Reflow(c.box)
}

// key handles the arrows and Enter. Where the text is a name, which cannot stand by itself, Enter takes the first offer.
func (c *completer) key(key fyne.KeyName, isName bool) bool {
	switch {
	case len(c.offered) == 0:
		return false
	case key == fyne.KeyDown:
		c.current = min(c.current+1, len(c.offered)-1)
	case key == fyne.KeyUp:
		c.current = max(c.current-1, 0)
	case look.IsEnter(key) && (c.current >= 0 || isName || c.takesFirst):
		c.pick(c.offered[max(c.current, 0)].ID)
		return true
	default:
		return false
	}
	c.show()
	return true
}
