package ui

import (
	"errors"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"

	"mcadmin/assets"
	"mcadmin/forms/look"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// newWelcome is the first-run screen.
func (s *shell) newWelcome() fyne.CanvasObject {
	icon := canvas.NewImageFromResource(assets.Icon())
	icon.SetMinSize(fyne.NewSquareSize(64))
	way := func(title, text string, buttons ...fyne.CanvasObject) fyne.CanvasObject {
		return look.Card(look.Row(0, append(objects{look.Column(2, look.Strong(title), look.Help(text))}, buttons...)...))
	}
	connect := s.button("Connect…", theme.LoginIcon(), func() {
		if s.settings.Get(workspace.KeyCMS) == "" {
			s.showSettings(connectionTab)
		} else {
			s.askPull()
		}
	}).Primary()
	return look.Centre(680, look.Column(12,
		look.Inset(0, 0, look.Gap, 0, look.Row(1, icon, look.Inset(0, 0, 0, look.Gap, look.Column(2, look.Title("Welcome to mcadmin"),
			look.Body("Edit who may call whom, offline if need be. Nothing reaches the server until you have seen the changes and pushed them."))))),
		way("Work with your server", "Give the address of your configuration management server, then pull users and groups from it.", connect),
		way("Start from files", "Read XML documents, a folder or a zip. You can also drop them on this window.",
			s.button("Import a file…", theme.FileIcon(), s.importFile, s.writable), s.button("A folder…", theme.FolderOpenIcon(), s.importFolder, s.writable)),
		way("Start from nothing", "Create users one by one, or many from a spreadsheet.",
			s.button("New user…", theme.ContentAddIcon(), func() { s.askNew(model.KindProfile, workspace.Entry{}) }, s.writable), s.button("A sheet…", theme.GridIcon(), s.chooseSheet, s.writable)),
		way("Look around first", "An example fire, ambulance and police service on a practice server. Your own workspace is not touched.", s.button("Open the demo", theme.MediaPlayIcon(), s.startDemo)),
	))
}

// unopened stands in while a workspace is being opened, and when that has failed.
func (s *shell) unopened(fault error) fyne.CanvasObject {
	if fault == nil {
		return look.Empty(theme.StorageIcon(), "Opening the workspace…", "")
	}
	restore := s.button("Restore a backup…", nil, s.restore)
	look.SetVisible(restore, !s.locked && errors.Is(fault, workspace.ErrDamaged))
	return look.Empty(theme.ErrorIcon(), "The workspace cannot be opened", look.Sentence(fault),
		s.button("Try again", nil, func() { s.open(s.path) }), restore,
		s.button("Open another…", nil, func() { s.choose(fileRequest{mode: chooseFile, title: "Open a workspace"}, s.open) }).Primary())
}
