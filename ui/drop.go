package ui

import (
	"context"
	"slices"

	"fyne.io/fyne/v2"

	"mcadmin/internal/areafile"
	"mcadmin/internal/tiles"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/sheetfiles"
)

// dropped takes the files that are dropped on the window.
func (f *features) dropped(uris []fyne.URI) {
	paths := make([]string, len(uris))
	for i, uri := range uris {
		paths[i] = uri.Path()
	}
	paths = areafile.WithoutCompanions(paths)
	if len(paths) == 0 {
		return
	}
	jobs.Run(f.jobs, func(context.Context) (bool, error) {
		return !slices.ContainsFunc(paths, func(path string) bool { return !areafile.IsMapFile(path) }), nil
	}, func(areMapFiles bool, err error) {
		if !f.screen.Failed("The files cannot be read", err) {
			f.takeDropped(paths, areMapFiles)
		}
	})
}

func (f *features) takeDropped(paths []string, areMapFiles bool) {
	mayBeDocument := func(path string) bool { return !sheetfiles.IsSheet(path) && !tiles.HasExtension(path) }
	if len(paths) > 1 && (areMapFiles || !slices.ContainsFunc(paths, mayBeDocument)) {
		f.screen.Tell("Drop one file at a time", "Sheets and map files are read one by one. Nothing was imported.")
		return
	}
	if len(paths) == 1 && f.maps.Dropped(paths[0], areMapFiles) {
		return
	}
	f.screen.Perform(screen.Action{Needs: screen.Needs(f.store.Writable), Run: func() {
		if len(paths) == 1 && sheetfiles.IsSheet(paths[0]) {
			f.sheets.Import(paths[0])
		} else {
			f.transfer.Import(paths...)
		}
	}})
}
