package parts

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/internal/fleet/questions"
)

// VerdictLook returns the icon and colour of an answer.
func VerdictLook(verdict questions.Verdict) (fyne.Resource, fyne.ThemeColorName) {
	switch verdict {
	case questions.Yes:
		return theme.ConfirmIcon(), theme.ColorNameSuccess
	case questions.No:
		return theme.CancelIcon(), theme.ColorNameError
	}
	return theme.QuestionIcon(), theme.ColorNameWarning
}
