package sheetfiles

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/sheets"
	"mcadmin/ui/internal/parts"
)

// remark is a sentence about a file. One in the colour of errors stands in the way of importing it.
type remark struct {
	text   string
	icon   fyne.Resource
	colour fyne.ThemeColorName
}

func obstacle(text string) remark { return remark{text, theme.ErrorIcon(), theme.ColorNameError} }

func caution(text string) remark { return remark{text, theme.WarningIcon(), theme.ColorNameWarning} }

func fact(text string) remark { return remark{text, theme.InfoIcon(), look.Muted} }

func (r remark) object() fyne.CanvasObject {
	return look.Row(1, look.Icon(r.icon, r.colour), look.Body(r.text))
}

// remarks returns the worst first.
func (d *importDialog) remarks() []remark {
	all := slices.Concat(d.obstacles(), d.aboutSuggestions(), d.aboutDomain())
	for _, warning := range d.layout.Warnings() {
		all = append(all, caution(warning))
	}
	fate := "read like the others."
	if d.skipHidden.Checked {
		fate = "left out."
	}
	for _, tab := range d.layout.Read() {
		if hidden := tab.HiddenRows(); hidden > 0 {
			all = append(all, caution(d.within(tab, look.Count(hidden, "hidden or filtered row")+" will be "+fate)))
		}
	}
	for _, tab := range d.layout.Read() {
		all = append(all, fact(d.within(tab, describe(tab))))
	}
	if d.recalled {
		all = append(all, fact("The columns and the domain are as you chose them for the last file with these headings."))
	}
	return all
}

func (d *importDialog) within(tab *sheets.Tab, text string) string {
	if len(d.layout.Tabs) == 1 {
		return text
	}
	return tab.Name + ": " + text
}

func describe(tab *sheets.Tab) string {
	what := "A list of users"
	if tab.Shape == sheets.Roster {
		what = "A roster"
	}
	text := what + " with " + look.Count(len(tab.Body), "row") + ". "
	if tab.IsExport() {
		return text + "It is an export: only the cells that were edited apply."
	}
	return text + "An empty cell leaves its setting as it is."
}

func (d *importDialog) obstacles() (all []remark) {
	const most = 5
	for _, tab := range d.layout.Tabs {
		if !d.layout.Needs(tab) {
			continue
		}
		if len(tab.Rows) == 0 {
			all = append(all, obstacle(d.within(tab, "There are no rows.")))
		} else if tab.Shape == 0 {
			const advice = "Which column says who a row is about? Press the button under its heading, and choose User ID. " +
				"For a roster, choose Group and Member."
			all = append(all, obstacle(d.within(tab, advice)))
		}
		for _, column := range tab.Columns {
			if column.Problem != "" {
				all = append(all, obstacle(d.within(tab, quoted(column.Name)+": "+column.Problem)))
			}
		}
	}
	if all == nil && len(d.layout.Read()) == 0 {
		all = append(all, obstacle("Choose a tab, and tick "+controls.Tab+"."))
	}
	return all[:min(len(all), most)]
}

func (d *importDialog) aboutSuggestions() []remark {
	var each []string
	for _, s := range d.suggested {
		each = append(each, quoted(s.Column)+" as "+s.Field.Title())
	}
	if each == nil {
		return nil
	}
	return []remark{caution("Suggested by their headings: " + strings.Join(each, ", ") + ". To change one, press the button under it.")}
}

func (d *importDialog) aboutDomain() []remark {
	domain, err := sheets.ParseDomain(d.domain.Text)
	if err != nil {
		return []remark{obstacle(look.Sentence(err))}
	}
	for _, tab := range d.layout.Read() {
		bare := tab.BareID()
		switch id, err := domain.Complete(bare); {
		case bare == "":
		case domain == "":
			return []remark{caution(fmt.Sprintf("%s is no whole ID. Type a domain above, or tel: for telephone numbers.", quoted(bare)))}
		case err != nil:
			return []remark{caution(quoted(bare) + ": " + parts.Sentence(parts.Reason(err)))}
		case domain == d.suggestedDomain:
			return []remark{caution(fmt.Sprintf("The domain is a suggestion, with which %s is read as %s.", quoted(bare), id))}
		default:
			return []remark{fact(fmt.Sprintf("%s is read as %s.", quoted(bare), id))}
		}
	}
	return nil
}
