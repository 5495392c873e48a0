// Package sheetfiles has the dialogs that read and write spreadsheets.
package sheetfiles

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/sheets"
	"mcadmin/internal/sheet"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/chooser"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/preview"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

var extensions = []string{"csv", "xlsx", "tsv", "txt"}

// Sheets imports and exports spreadsheets.
type Sheets struct {
	Jobs    *jobs.Runner
	Screen  *screen.Screen
	Store   *store.Store
	Files   *chooser.Chooser
	Preview *preview.Previewer
}

// IsSheet reports whether a file's name is that of a spreadsheet.
func IsSheet(path string) bool {
	return slices.Contains(extensions, strings.TrimPrefix(strings.ToLower(filepath.Ext(path)), "."))
}

// Choose asks for a spreadsheet, and imports it.
func (s *Sheets) Choose() {
	request := chooser.Request{Mode: chooser.File, Title: "Import a roster or a user sheet", Kind: "Spreadsheets", Extensions: extensions}
	s.Files.Choose(request, s.Import)
}

// Import reads a roster or a user sheet, and applies it after a preview.
func (s *Sheets) Import(path string) {
	name := filepath.Base(path)
	store.Task(s.Store, "Reading "+name, func(context.Context, work.Progress) ([]sheet.Table, error) {
		return sheet.Read(path)
	}, func(tables []sheet.Table, err error) {
		switch {
		case s.Screen.Failed("The sheet cannot be read", err):
		case sheets.IsRoster(tables):
			s.askAboutRoster(name, tables)
		default:
			s.preview(name, tables, false)
		}
	})
}

func (s *Sheets) askAboutRoster(name string, tables []sheet.Table) {
	remove := look.NewCheck("Remove the members that the roster does not list", nil)
	accept := func() error {
		s.preview(name, tables, remove.Checked)
		return nil
	}
	s.Screen.Ask("Import the roster "+name, "Preview", accept,
		look.Body("Its members are added to their groups. An empty cell leaves a setting as it is."),
		remove,
		look.Help("This applies only to the groups that the roster names."),
	)
}

func (s *Sheets) preview(name string, tables []sheet.Table, removeOthers bool) {
	s.Preview.Show("Import "+name, func(tx *workspace.Tx, progress work.Progress) error {
		return sheets.ImportSheet(tx, name, tables, sheets.SheetOptions{RemoveOthers: removeOthers, Progress: progress})
	}, nil)
}
