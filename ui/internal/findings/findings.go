// Package findings shows what the checks have found, and mends it.
package findings

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms"
	"mcadmin/forms/look"
	"mcadmin/internal/fleet/checks"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

// Icon returns the icon and colour of a finding.
func Icon(f model.Finding) (fyne.Resource, fyne.ThemeColorName) {
	if f.Rule == checks.RuleNotLoaded {
		return theme.InfoIcon(), look.Muted
	}
	return forms.SeverityIcon(f.Severity)
}

// Count says how many errors, warnings and notes there are.
func Count(all []checks.Finding) string {
	var errs, warnings, notes int
	for _, f := range all {
		switch {
		case f.Rule == checks.RuleNotLoaded:
			notes++
		case f.Severity == model.Error:
			errs++
		default:
			warnings++
		}
	}
	var counts []string
	add := func(n int, noun string) {
		if n > 0 {
			counts = append(counts, look.Count(n, noun))
		}
	}
	add(errs, "error")
	add(warnings, "warning")
	add(notes, "note")
	return strings.Join(counts, ", ")
}

// Mender offers the remedies of findings.
type Mender struct {
	Screen *screen.Screen
	Store  *store.Store
	Pull   func([]model.Ref)
}

// Button returns the button that mends a finding, or an empty space.
func (m *Mender) Button(f checks.Finding) fyne.CanvasObject {
	switch {
	case f.Missing != nil:
		return m.Screen.Button("Pull", nil, func() { m.Pull(f.Missing) })
	case f.Fix == nil || !m.Store.CanWrite():
		return look.Column(0)
	}
	return m.Screen.Button("Fix", nil, func() { m.fix(f) }, m.Store.Writable)
}

func (m *Mender) fix(f checks.Finding) {
	m.Store.Update(f.Fix.String(), func(tx *workspace.Tx) error { return tx.Edit(f.FixAt, f.Fix) }, func() {
		m.Screen.Notify("Done: " + f.Fix.String() + ". Ctrl+Z takes it back.")
	})
}
