package devices

import (
	"context"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/devices"
	"mcadmin/internal/kinds"
	"mcadmin/internal/work"
	"mcadmin/model"
	"mcadmin/ui/internal/chooser"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/pick"
	"mcadmin/ui/internal/screen"
)

// bundling shows what one user on one device would fetch, and writes it.
type bundling struct {
	*Dialogs
	latest jobs.Latest
	device devices.Device

	dialog   *look.Dialog
	user     *pick.One
	imei     *look.Entry
	contents *look.Page
	write    *look.Button
}

// Bundle offers the documents that a user's radio would fetch. The user's ID and the radio's IMEI may be empty.
func (d *Dialogs) Bundle(user, imei string) {
	b := &bundling{Dialogs: d, contents: look.NewPage(0)}
	b.user = d.Names.NewOne("User", model.TargetUser, b.update)
	b.imei = look.NewEntry("IMEI", "Optional")
	b.imei.Load(imei)
	b.imei.OnChanged = func(string) { b.update() }
	b.write = look.NewButton("Write to a folder…", theme.FolderIcon(), b.chooseFolder).Primary()
	top := look.Column(look.Gap,
		look.Help("The documents that one user on one radio would fetch, as files for setting it up without a network."),
		look.Columns(parts.Labelled("User", b.user.Container, ""), parts.Labelled("The radio's IMEI", b.imei, "")))
	b.dialog = d.Screen.Dialog("Bundle for a radio", fyne.NewSize(680, 600), look.Frame(look.Inset(0, 0, look.Gap, 0, top), b.contents, nil), "Close", b.write)
	if user != "" {
		b.user.Set(user, d.Names.Name(model.TargetUser, user))
	}
	b.update()
}

func (b *bundling) say(objects ...fyne.CanvasObject) {
	b.contents.Set(objects...)
	b.dialog.Reflow()
}

func (b *bundling) update() {
	b.write.Disable()
	user := b.user.ID
	var device devices.Device
	var fault error
	if strings.TrimSpace(b.imei.Text) != "" {
		device, fault = devices.Parse(b.imei.Text)
	}
	b.device = device
	jobs.Newest(b.Jobs, &b.latest, func(ctx context.Context) (devices.Bundle, error) {
		if user == "" || fault != nil {
			return devices.Bundle{}, nil
		}
		return devices.Gather(ctx, b.Store.Workspace, user, device)
	}, func(bundle devices.Bundle, err error) {
		switch {
		case user == "":
			b.say(look.Help("Choose the user to see what the bundle holds."))
		case fault != nil:
			b.say(look.Help("An IMEI has 15 digits; the last may be left out. Leave it empty for the configurations that all radios get."))
		case err != nil:
			b.say(look.Notice(theme.ColorNameError, theme.ErrorIcon(), parts.Reason(err)))
		default:
			b.write.Enable()
			b.say(b.describe(bundle)...)
		}
	})
}

func (b *bundling) describe(bundle devices.Bundle) (objects []fyne.CanvasObject) {
	if b.device.Mistyped {
		objects = append(objects, mistyped())
	}
	if len(bundle.Notes) > 0 {
		objects = append(objects, look.Notice(theme.ColorNameWarning, theme.WarningIcon(), strings.Join(bundle.Notes, "\n")))
	}
	rows := []fyne.CanvasObject{look.Strong(look.Count(len(bundle.Items), "document"))}
	for _, item := range bundle.Items {
		rows = append(rows, look.Columns(look.Body(item.Source.Title()).OneLine(), look.Help(kinds.Of(item.Ref.Kind).Noun).OneLine()))
	}
	return append(objects, look.Card(rows...))
}

func (b *bundling) chooseFolder() {
	user, device := b.user.ID, b.device
	b.Files.Choose(chooser.Request{Mode: chooser.Folder, Title: "Write the bundle into a folder"}, func(dir string) {
		b.dialog.Close()
		screen.Task(b.Screen, "Writing the bundle", func(ctx context.Context, _ work.Progress) (devices.Bundle, error) {
			bundle, err := devices.Gather(ctx, b.Store.Workspace, user, device)
			if err != nil {
				return bundle, err
			}
			bundle.Notes = nil // they have been shown
			err = bundle.Write(dir)
			return bundle, err
		}, func(bundle devices.Bundle, err error) {
			written := look.Count(len(bundle.Items), "document") + " written to " + dir
			switch {
			case b.Screen.Failed("The bundle was not written", err):
			case bundle.Notes != nil:
				b.Screen.Tell("The bundle is written", written+". "+strings.Join(bundle.Notes, " "))
			default:
				b.Screen.Notify(written)
			}
		})
	})
}
