// Package sheetfiles has the dialogs that read and write spreadsheets.
package sheetfiles

import (
	"path/filepath"
	"slices"
	"strings"

	"mcadmin/ui/internal/chooser"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/pick"
	"mcadmin/ui/internal/preview"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

var extensions = []string{"csv", "xlsx", "tsv", "txt"}

// otherExtensions are not offered in the chooser. The reader takes such a file, or says how to convert it.
var otherExtensions = []string{"xlsm", "xlsb", "xls", "ods", "numbers"}

// Sheets imports and exports spreadsheets.
type Sheets struct {
	Jobs    *jobs.Runner
	Screen  *screen.Screen
	Store   *store.Store
	Files   *chooser.Chooser
	Names   *pick.Directory
	Preview *preview.Previewer
}

// IsSheet reports whether a file's name is that of a spreadsheet.
func IsSheet(path string) bool {
	extension := strings.TrimPrefix(strings.ToLower(filepath.Ext(path)), ".")
	return slices.Contains(extensions, extension) || slices.Contains(otherExtensions, extension)
}

// Choose asks for a spreadsheet, and imports it.
func (s *Sheets) Choose() {
	request := chooser.Request{Mode: chooser.File, Title: "Import a roster or a user sheet", Kind: "Spreadsheets", Extensions: extensions}
	s.Files.Choose(request, s.Import)
}
