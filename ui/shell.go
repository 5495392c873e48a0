package ui

import (
	"errors"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/chooser"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

// shell is the window's content for one workspace, or for none while that is being opened. No page holds it.
type shell struct {
	source    source
	jobs      *jobs.Runner
	screen    *screen.Screen
	store     *store.Store
	navigator *navigator
	features  *features
	undoer    *undoer
}

func newShell(h *host, opened source, fault error) *shell {
	s := &shell{source: opened, jobs: jobs.NewRunner(h.post)}
	s.screen = screen.New(h.app, h.window, s.jobs)
	s.store = store.New(opened.Source, s.jobs, s.screen)
	s.navigator = newNavigator(s.jobs, s.screen, s.store)
	s.features = newFeatures(h, s)
	s.undoer = newUndoer(s.features)
	s.navigator.start(s.features.pages(), s.features.welcome)
	s.screen.SetMenus(menus{s.features, h}.all(opened.demo))
	if opened.Workspace == nil {
		h.window.SetTitle("mcadmin")
		h.window.SetContent(look.Frame(nil, s.unopened(h, fault), s.screen.Status.Content))
		return s
	}
	if opened.Practice {
		h.window.SetTitle("mcadmin – demo")
	} else {
		h.window.SetTitle("mcadmin – " + filepath.Base(opened.Workspace.Path()))
	}
	h.window.SetContent(look.Frame(nil, s.navigator.content, s.screen.Status.Content))
	s.store.Changed()
	if !s.screen.Failed("Nothing was restored", opened.fault) {
		s.screen.Notify(opened.notice)
	}
	return s
}

// close waits for the edits that are being saved, and names those that are lost.
func (s *shell) close() error {
	s.jobs.Stop()
	s.jobs.Wait()
	return errors.Join(s.store.Lost(), s.features.maps.Close(), s.source.close())
}

// unopened stands in while a workspace is being opened, and when that has failed.
func (s *shell) unopened(h *host, fault error) fyne.CanvasObject {
	if fault == nil {
		return look.Empty(theme.StorageIcon(), "Opening the workspace…", "")
	}
	again := s.screen.Button("Try again", nil, func() { h.open(s.store.Path) })
	restore := s.screen.Button("Restore a backup…", nil, s.features.transfer.Restore)
	look.SetVisible(restore, !s.store.Locked && errors.Is(fault, workspace.ErrDamaged))
	another := s.screen.Button("Open another…", nil, func() {
		s.features.files.Choose(chooser.Request{Mode: chooser.File, Title: "Open a workspace"}, h.open)
	})
	return look.Empty(theme.ErrorIcon(), "The workspace cannot be opened", look.Sentence(fault), again, restore, another.Primary())
}
