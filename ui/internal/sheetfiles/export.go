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
	s.Write(spreadsheetRequest("Export as .xlsx or .csv", name+".xlsx"), tables, sheet.XLSX, sheet.CSV)
}

func spreadsheetRequest(title, name string) chooser.Request {
	return chooser.Request{Title: title, Kind: "Spreadsheets", Extensions: []string{"xlsx", "csv"}, Name: name}
}

// Write asks for a new file, and saves in the format that its name asks for. A name without an extension gets the first.
func (s *Sheets) Write(request chooser.Request, tables Tables, formats ...sheet.Format) {
	request.Mode = chooser.NewFile
	request.AddExtension = string(formats[0])
	s.Files.Choose(request, func(path string) {
		store.Task(s.Store, "Writing "+filepath.Base(path), func(ctx context.Context, progress work.Progress) (jobs.Nothing, error) {
			return jobs.Nothing{}, write(path, formats, func(out sheet.Writer) error { return tables(ctx, s.Store.Workspace, out, progress) })
		}, func(_ jobs.Nothing, err error) {
			if !s.Screen.Failed("Nothing was written", err) {
				s.Screen.Notify("Written to " + path)
			}
		})
	})
}

func write(path string, formats []sheet.Format, fill func(sheet.Writer) error) error {
	format, err := sheet.FormatOf(path, slices.Compact(slices.Sorted(slices.Values(formats)))...)
	if err != nil {
		return err
	}
	return files.Write(path, func(file io.Writer) error { return sheet.Write(file, format, fill) })
}
