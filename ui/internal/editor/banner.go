package editor

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet"
	"mcadmin/model"
)

// The fields that tie a user's ad hoc calls to the system's.
// They are no variables, since every command would then compile two tables as it starts.

func adHocPermission() model.Field {
	return model.TableOf(model.KindProfile).MustField("allow-adhoc-group-call")
}

func adHocSettings() model.Field {
	return model.TableOf(model.KindService).MustField("adhoc-group-call")
}

func adHocSwitch() model.Field { return adHocSettings().At("allow-adhoc-group-call-support") }

// sectionBanner puts the system's side of ad hoc calls beside the user's.
func (e *Editor) sectionBanner(section *model.Section) fyne.CanvasObject {
	switch section {
	case adHocPermission().Row().Section:
		return adHocNotice(e.Store.Service, look.NewButton("System settings", nil, func() {
			e.Go.OpenDocument(model.Ref{Kind: model.KindService}, adHocSwitch())
		}))
	case adHocSwitch().Row().Section:
		return adHocNotice(e.doc, look.NewButton("Who can start one?", nil, func() { e.Go.WhoCan(adHocPermission()) }))
	}
	return nil
}

func adHocNotice(service *model.Document, link fyne.CanvasObject) fyne.CanvasObject {
	switch {
	case service == nil:
		return look.Notice(look.Muted, theme.InfoIcon(),
			"The service configuration is not loaded, so whether the system has ad hoc calls is not known.")
	case !fleet.AdHocAvailable(service):
		return look.Notice(theme.ColorNameWarning, theme.WarningIcon(),
			"The system has ad hoc calls switched off, so users' ad hoc permissions are void.", link)
	}
	text := "The system has ad hoc calls switched on."
	for _, name := range []string{"max-no-participants", "hang-time", "max-duration-of-call"} {
		if f := adHocSettings().At(name); service.Has(f) {
			text += " " + f.Row().Label + ": " + strings.ReplaceAll(f.Row().Display(service.Get(f).Text), " ", "\u00a0") + "."
		}
	}
	return look.Notice(theme.ColorNamePrimary, theme.InfoIcon(), text, link)
}
