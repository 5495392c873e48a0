package devices

import (
	"context"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/devices"
	"mcadmin/model"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/parts"
)

// lookup answers, while an IMEI is typed, which configurations that device gets.
type lookup struct {
	*Dialogs
	all devices.Configurations

	dialog  *look.Dialog
	imei    *look.Entry
	answers *look.Page
}

// LookUp asks which configurations a device gets. The text is taken for its IMEI if it is one.
func (d *Dialogs) LookUp(text string) {
	jobs.Run(d.Jobs, func(ctx context.Context) (devices.Configurations, error) {
		return devices.Load(ctx, d.Store.Workspace)
	}, func(all devices.Configurations, err error) {
		if !d.Screen.Failed("The device configurations cannot be read", err) {
			(&lookup{Dialogs: d, all: all}).show(text)
		}
	})
}

func (l *lookup) show(text string) {
	l.imei = look.NewEntry("IMEI", "The 15 digits on the radio's label, or its instance ID")
	if _, err := devices.Parse(text); err == nil {
		l.imei.Load(text)
	}
	l.imei.OnChanged = func(string) { l.update() }
	l.answers = look.NewPage(0)
	bundle := look.NewButton("Bundle for this radio…", theme.FolderIcon(), func() {
		l.dialog.Close()
		l.Bundle("", l.imei.Text)
	})
	content := look.Frame(look.Inset(0, 0, look.Gap, 0, parts.Labelled("IMEI", l.imei, "")), l.answers, nil)
	l.dialog = l.Screen.Dialog("Which configuration does this radio get?", fyne.NewSize(640, 560), content, "Close", bundle)
	l.update()
	l.Screen.Focus(l.imei)
}

func (l *lookup) update() {
	device, err := devices.Parse(l.imei.Text)
	if err != nil {
		help := "Type or paste the IMEI. Most radios show it after *#06#."
		if strings.TrimSpace(l.imei.Text) != "" {
			help = "An IMEI has 15 digits; the last may be left out. An instance ID starts with urn:."
		}
		l.answers.Set(look.Help(help))
		return
	}
	var cards []fyne.CanvasObject
	if device.Mistyped {
		cards = append(cards, mistyped())
	}
	for _, answer := range l.all.For(device) {
		cards = append(cards, l.card(answer))
	}
	l.answers.Set(cards...)
}

func mistyped() fyne.CanvasObject {
	return look.Notice(theme.ColorNameWarning, theme.WarningIcon(), "The last digit does not fit the others, so the IMEI may be mistyped.")
}

func (l *lookup) card(answer devices.Answer) fyne.CanvasObject {
	heading := look.Strong(kindName(answer.Kind) + " configuration")
	rows := []fyne.CanvasObject{heading}
	reason := answer.Reason()
	switch len(answer.Gets) {
	case 0:
		rows = []fyne.CanvasObject{look.Row(1, heading.Whole(), look.Help("none"))}
	case 1:
	default:
		rows = append(rows, look.Notice(theme.ColorNameWarning, theme.WarningIcon(), reason))
	}
	for _, c := range answer.Gets {
		if len(answer.Gets) > 1 {
			reason = "It is for " + c.Covers() + "."
		}
		rows = append(rows, l.link(c, reason))
	}
	for _, c := range answer.OfUsers {
		rows = append(rows, l.link(c, "In place of any other, while "+c.User+" is signed in."))
	}
	return look.Card(rows...)
}

func (l *lookup) link(c devices.Configuration, reason string) fyne.CanvasObject {
	open := func() {
		l.dialog.Close()
		l.Go.OpenDocument(c.Ref, model.Field{})
	}
	return look.Row(0, look.NewTile(look.Line{Icon: Icon, Title: c.Title(), Detail: reason}, open), look.NewButton("Open", nil, open).Quiet())
}
