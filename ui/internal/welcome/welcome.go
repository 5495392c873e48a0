// Package welcome is the first-run screen.
package welcome

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"

	"mcadmin/assets"
	"mcadmin/forms/look"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/screen"
)

// Ways are how an empty workspace can be filled.
type Ways struct {
	Connect, ImportFile, ImportFolder, NewUser, ImportSheet, Demo func()
}

// New returns the screen. The ways that write are guarded by a need.
func New(on *screen.Screen, writable screen.Need, ways Ways) fyne.CanvasObject {
	icon := canvas.NewImageFromResource(assets.Icon())
	icon.SetMinSize(fyne.NewSquareSize(64))
	greeting := look.Column(2,
		look.Title("Welcome to mcadmin"),
		look.Body("Edit who may call whom, offline if need be. Nothing reaches the server until you have seen the changes and pushed them."),
	)
	return look.Centre(680, look.Column(12,
		parts.Above(look.Row(1, icon, look.Inset(0, 0, 0, look.Gap, greeting))),
		way("Work with your server", "Give the address of your configuration management server, then pull users and groups from it.",
			on.Button("Connect…", theme.LoginIcon(), ways.Connect).Primary()),
		way("Start from files", "Read XML documents, a folder or a zip. You can also drop them on this window.",
			on.Button("Import a file…", theme.FileIcon(), ways.ImportFile, writable),
			on.Button("A folder…", theme.FolderOpenIcon(), ways.ImportFolder, writable)),
		way("Start from nothing", "Create users one by one, or many from a spreadsheet.",
			on.Button("New user…", theme.ContentAddIcon(), ways.NewUser, writable),
			on.Button("A sheet…", theme.GridIcon(), ways.ImportSheet, writable)),
		way("Look around first", "An example fire, ambulance and police service on a practice server. Your own workspace is not touched.",
			on.Button("Open the demo", theme.MediaPlayIcon(), ways.Demo)),
	))
}

func way(title, text string, buttons ...fyne.CanvasObject) fyne.CanvasObject {
	return look.Card(look.Row(0, append(parts.Objects{look.Column(2, look.Strong(title), look.Help(text))}, buttons...)...))
}
