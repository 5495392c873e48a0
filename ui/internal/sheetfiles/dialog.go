package sheetfiles

import (
	"fmt"
	"maps"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/sheets"
	"mcadmin/internal/plaintext"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/screen"
)

const noOrganisation = "No, it is only some people"

// importDialog shows what was understood of a file, and takes the choices that change that.
type importDialog struct {
	*Sheets
	file
	layout  *sheets.Layout
	current int // of the tabs

	suggested       []sheets.Suggestion // and not chosen otherwise since
	suggestedDomain sheets.Domain
	leaving         []sheets.Person // as last ticked

	dialog                            *look.Dialog
	content                           *fyne.Container
	tab, heading, encoding, complete  *look.Select
	readTab                           *look.Check
	removeOthers, skipHidden, replace *look.Check
	domain                            *look.Entry
	grid                              *grid
	notes                             *look.Page
	next                              *look.Button
}

func newImportDialog(s *Sheets, f file) *importDialog {
	d := &importDialog{Sheets: s, file: f, notes: look.NewPage(0)}
	d.tab = look.NewSelect("Tab", nil, func(string) { d.showTab(d.tab.SelectedIndex()) })
	d.readTab = look.NewCheck(readTabLabel, d.wantTab)
	d.heading = look.NewSelect("Headings", nil, func(string) { d.chooseHeadingRow(d.heading.SelectedIndex()) })
	d.encoding = newEncodingChoice(func(string) { d.reread(plaintext.Encodings()[d.encoding.SelectedIndex()]) })
	d.domain = look.NewEntry(domainLabel, "example.org, or tel:")
	d.domain.Load(string(f.choices.Domain))
	d.domain.OnChanged = func(string) { d.explain() }
	d.grid = newGrid(d.askField)
	d.removeOthers = look.NewCheck(removeOthersLabel, nil)
	d.skipHidden = look.NewCheck(skipHiddenLabel, func(bool) { d.showTab(d.current) })
	d.replace = look.NewCheck(replaceLabel, nil)
	d.complete = look.NewSelect("Complete list", append([]string{noOrganisation}, f.organisations...), nil)
	d.complete.Load(noOrganisation)
	d.next = look.NewButton("Preview", nil, d.proceed).Primary()
	d.content = look.Frame(parts.Above(d.sourceChoices()), d.grid.object, look.Inset(look.Gap, 0, 0, 0, d.foot()))

	d.understand()
	d.choices, d.suggested = d.layout.Suggest()
	d.understand()
	d.showTab(max(slices.IndexFunc(d.layout.Tabs, (*sheets.Tab).IsRead), 0))
	return d
}

func (d *importDialog) sourceChoices() fyne.CanvasObject {
	first := parts.Labelled(encodingLabel, d.encoding, "")
	if d.book.Encoding.IsZero() {
		first = parts.Labelled("Tab", look.Row(0, d.tab, d.readTab), "")
	}
	return look.Columns(first, parts.Labelled("Headings", d.heading, ""), parts.Labelled(domainLabel, d.domain, ""))
}

func (d *importDialog) foot() fyne.CanvasObject {
	const height, optionsWidth = 170, 370
	complete := parts.Labelled("Does it list a whole organisation?", d.complete, "")
	look.SetVisible(complete, len(d.organisations) > 0)
	removal := look.Inset(0, 0, 0, 26, look.Help("Also other items that a list cell lacks. No user is deleted."))
	options := look.Width(optionsWidth, look.Column(0, complete, d.removeOthers, removal, d.skipHidden, d.replace))
	return parts.Tall(height, look.Sides(0, look.Inset(0, 2*look.Gap, 0, 0, d.notes), options))
}

// show opens the dialog, unless it is open.
func (d *importDialog) show() {
	if d.dialog == nil {
		d.dialog = d.Screen.Dialog("Import "+d.name(), screen.Large, d.content, "Cancel", d.next)
		d.dialog.OnClosed = func() { d.dialog = nil }
	}
}

func (d *importDialog) hide() {
	if d.dialog != nil {
		d.dialog.Close()
	}
}

func (d *importDialog) understand() {
	d.layout, _ = sheets.Understand(d.name(), d.book, d.choices) // it fails only for a tab that the book lacks
}

func (d *importDialog) shown() *sheets.Tab { return d.layout.Tabs[d.current] }

// changed understands the file afresh, after a choice.
func (d *importDialog) changed() {
	d.understand()
	d.showTab(d.current)
}

func (d *importDialog) showTab(at int) {
	d.current = at
	tab := d.shown()
	d.tab.Options = nil
	for _, each := range d.layout.Tabs {
		d.tab.Options = append(d.tab.Options, tabTitle(each))
	}
	d.tab.Load(d.tab.Options[at])
	d.readTab.Load(tab.Wanted, false)
	look.SetVisible(d.readTab, len(d.layout.Tabs) > 1 || !tab.Wanted)
	d.encoding.Load(d.book.Encoding.String())
	d.loadHeadingRows(tab)
	d.grid.show(tab, d.skipHidden.Checked)
	read := d.layout.Read()
	look.SetVisible(d.skipHidden, slices.ContainsFunc(read, func(t *sheets.Tab) bool { return t.HiddenRows() > 0 }))
	look.SetVisible(d.replace, slices.ContainsFunc(read, (*sheets.Tab).IsExport))
	d.suggestDomain()
	d.explain()
	look.Reflow(d.content)
}

// suggestDomain fills in the domain when bare names first turn up. It does so only once, so that it can be emptied.
func (d *importDialog) suggestDomain() {
	if d.domain.Text == "" && d.suggestedDomain == "" {
		d.suggestedDomain = d.layout.SuggestDomain(d.usualDomain)
		d.domain.Load(string(d.suggestedDomain))
	}
}

func tabTitle(tab *sheets.Tab) string {
	switch {
	case tab.IsRead():
		return tab.Name
	case tab.Wanted && tab.Shape == 0 && len(tab.Rows) > 0:
		return tab.Name + " (no known headings)"
	case tab.Hidden:
		return tab.Name + " (hidden, skipped)"
	}
	return tab.Name + " (skipped)"
}

func (d *importDialog) loadHeadingRows(tab *sheets.Tab) {
	const offered = 12
	d.heading.Options = nil
	selected := ""
	for i, row := range tab.Rows {
		if i >= offered && row.Number > tab.HeadingRow {
			break
		}
		title := shorten(fmt.Sprintf("Row %d: %s", row.Number, parts.Dotted(row.Cells()...)), 40)
		d.heading.Options = append(d.heading.Options, title)
		if row.Number == tab.HeadingRow {
			selected = title
		}
	}
	d.heading.Load(selected)
}

func (d *importDialog) chooseHeadingRow(at int) {
	d.choices.HeadingRows = with(d.choices.HeadingRows, d.shown().Name, d.shown().Rows[at].Number)
	d.changed()
}

// with returns a copy, since an attempt in the background may be reading the map.
func with[K comparable, V comparable](m map[K]V, key K, value V) map[K]V {
	copied := map[K]V{}
	maps.Copy(copied, m)
	copied[key] = value
	return copied
}

func (d *importDialog) wantTab(wanted bool) {
	d.choices.Tabs = []string{}
	for i, tab := range d.layout.Tabs {
		if i == d.current && wanted || i != d.current && tab.IsRead() {
			d.choices.Tabs = append(d.choices.Tabs, tab.Name)
		}
	}
	d.changed()
}

func (d *importDialog) reread(encoding plaintext.Encoding) {
	d.read(d.path, encoding, func(f file, err error) {
		if !d.Screen.Failed("The sheet cannot be read so", err) {
			d.book = f.book
		}
		d.changed()
	})
}

func (d *importDialog) askField(at int) {
	tab := d.shown()
	column := tab.Columns[at]
	askField(d.Screen, tab.Shape, column, func(field *sheets.Field) {
		d.withdrawSuggestions(column, field)
		d.choices.Columns = with(d.choices.Columns, column.Name, field.Key)
		d.changed()
	})
}

// withdrawSuggestions makes way for a choice, of another field for a column or of another column for a field.
func (d *importDialog) withdrawSuggestions(column sheets.Column, field *sheets.Field) {
	var kept []sheets.Suggestion
	for _, s := range d.suggested {
		if s.Column == column.Name || s.Field.Key == field.Key {
			d.choices.Columns = with(d.choices.Columns, s.Column, sheets.Skip.Key)
		} else {
			kept = append(kept, s)
		}
	}
	d.suggested = kept
}

// explain says what the import will read, what it guesses, and what stands in its way.
func (d *importDialog) explain() {
	var notes parts.Objects
	blocked := false
	for _, n := range d.remarks() {
		notes = append(notes, n.object())
		blocked = blocked || n.colour == theme.ColorNameError
	}
	d.notes.Set(notes...)
	look.SetEnabled(d.next, !blocked)
}

func (d *importDialog) proceed() {
	d.choices.Domain, _ = sheets.ParseDomain(d.domain.Text) // a wrong one disables the button
	d.understand()
	a := attempt{Sheets: d.Sheets, dialog: d, layout: d.layout}
	a.options = sheets.Options{RemoveOthers: d.removeOthers.Checked, SkipHidden: d.skipHidden.Checked, Replace: d.replace.Checked}
	if d.complete.SelectedIndex() > 0 {
		a.options.CompleteFor = d.complete.Selected
	}
	a.start()
}

// makeWay closes the dialog before long work, whose progress and Cancel it would cover. Otherwise it waits under the preview.
func (d *importDialog) makeWay() {
	const manyRows = 2000
	rows := 0
	for _, tab := range d.layout.Read() {
		rows += len(tab.Body)
	}
	if rows > manyRows {
		d.hide()
	}
}
