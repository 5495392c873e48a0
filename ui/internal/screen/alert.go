package screen

import (
	"fyne.io/fyne/v2"

	"mcadmin/forms/look"
)

// AlertKind is one of the places above the status bar.
type AlertKind int

// The alerts, from top to bottom.
const (
	FontAlert AlertKind = iota
	NewsAlert
	WarningAlert
	SavingAlert
	alertKinds
)

// Alert shows a notice above the status bar, whichever page is in view, or takes it away for nil.
func (s *Screen) Alert(kind AlertKind, notice fyne.CanvasObject) {
	holder := s.Status.alerts[kind]
	if notice == nil && len(holder.Objects) == 0 {
		return
	}
	s.Release(holder)
	holder.Objects = nil
	if notice != nil {
		holder.Objects = []fyne.CanvasObject{look.Inset(4, look.Gap, 0, look.Gap, notice)}
	}
	look.Reflow(s.Window.Content())
}
