package sheetfiles

import (
	"context"
	"io"
	"path/filepath"
	"slices"

	"mcadmin/internal/files"
	"mcadmin/internal/sheet"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/chooser"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/store"
)

// Tables writes the tables of an export.
type Tables func(context.Context, *workspace.Workspace, sheet.Writer, work.Progress) error

// Export asks where to write a spreadsheet, and suggests a name.
func (s *Sheets) Export(name string, tables Tables) {
	s.Write(exportRequest(name), tables, exportFormats...)
}

var exportFormats = []sheet.Format{sheet.XLSX, sheet.CSV}

func exportRequest(name string) chooser.Request {
	return spreadsheetRequest("Export as .xlsx or .csv", name+".xlsx")
}

func spreadsheetRequest(title, name string) chooser.Request {
	return chooser.Request{Title: title, Kind: "Spreadsheets", Extensions: []string{"xlsx", "csv"}, Name: name}
}

// Write asks for a new file, and saves in the format that its name asks for. A name without an extension gets the first.
func (s *Sheets) Write(request chooser.Request, tables Tables, formats ...sheet.Format) {
	s.chooseNewFile(request, formats, func(path string, format sheet.Format) { s.save(path, format, tables) })
}

// chooseNewFile calls chosen only with a name that is of one of some formats.
func (s *Sheets) chooseNewFile(request chooser.Request, formats []sheet.Format, chosen func(string, sheet.Format)) {
	request.Mode = chooser.NewFile
	request.AddExtension = string(formats[0])
	s.Files.Choose(request, func(path string) {
		format, err := sheet.FormatOf(path, slices.Compact(slices.Sorted(slices.Values(formats)))...)
		if !s.Screen.Failed("Nothing was written", err) {
			chosen(path, format)
		}
	})
}

func (s *Sheets) save(path string, format sheet.Format, tables Tables) {
	store.Task(s.Store, "Writing "+filepath.Base(path), func(ctx context.Context, progress work.Progress) (jobs.Nothing, error) {
		fill := func(out sheet.Writer) error { return tables(ctx, s.Store.Workspace, out, progress) }
		return jobs.Nothing{}, files.Write(path, func(file io.Writer) error { return sheet.Write(file, format, fill) })
	}, func(_ jobs.Nothing, err error) {
		if !s.Screen.Failed("Nothing was written", err) {
			s.Screen.Notify("Written to " + path)
		}
	})
}
