package ui

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"

	"mcadmin/forms/look"
	"mcadmin/internal/files"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/fleet/reports"
	"mcadmin/internal/fleet/sheets"
	"mcadmin/internal/sheet"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

var sheetExtensions = []string{"csv", "xlsx", "tsv", "txt"}

func (s *shell) importFile() {
	s.choose(fileRequest{chooseFile, "Import a document or a zip", "Documents", []string{"xml", "zip"}, ""}, func(path string) { s.importPaths(path) })
}

func (s *shell) importFolder() {
	s.choose(fileRequest{mode: chooseFolder, title: "Import every document in a folder"}, func(path string) { s.importPaths(path) })
}

func (s *shell) dropped(uris []fyne.URI) {
	paths := make([]string, len(uris))
	for i, uri := range uris {
		paths[i] = uri.Path()
	}
	s.perform(action{needs: []need{s.writable}, run: func() {
		if len(paths) == 1 && slices.Contains(sheetExtensions, strings.TrimPrefix(strings.ToLower(filepath.Ext(paths[0])), ".")) {
			s.importSheet(paths[0])
		} else if len(paths) > 0 {
			s.importPaths(paths...)
		}
	}})
}

func (s *shell) importPaths(paths ...string) {
	task(s, "Importing", func(ctx context.Context, progress work.Progress) (files.Imported, error) {
		return files.Import(ctx, s.w, paths, progress)
	}, func(result files.Imported, err error) {
		if s.failed("Nothing was imported", err) {
			return
		}
		if result.First != (model.Ref{}) {
			s.empty = false
			s.openDocument(result.First, model.Field{})
		}
		s.notify("Imported: " + result.String() + ".")
		if len(result.Refused) > 0 {
			text := "The others went in: " + result.String() + "."
			for _, problem := range result.Refused[:min(len(result.Refused), 100)] {
				text += "\n\n" + problem.Document + map[bool]string{true: fmt.Sprint(", line ", problem.Line)}[problem.Line > 0] + ": " + problem.Message
			}
			s.tell(look.Count(len(result.Refused), "file")+" could not be read", text)
		}
	})
}

// export writes some documents, or all for nil.
func (s *shell) export(chosen []workspace.Entry) {
	s.choose(fileRequest{mode: chooseFolder, title: "Export into a folder"}, func(dir string) {
		task(s, "Exporting", func(ctx context.Context, progress work.Progress) (written int, err error) {
			if chosen == nil {
				chosen, err = s.w.List(ctx, workspace.Filter{})
			} else {
				chosen, err = s.currentEntries(ctx, chosen)
			}
			if err != nil {
				return 0, err
			}
			return files.Export(ctx, s.w, dir, chosen, progress)
		}, func(written int, err error) {
			if !s.failed("The export stopped", err) {
				s.notify(look.Count(written, "document") + " written to " + dir)
			}
		})
	})
}

func (s *shell) chooseSheet() {
	s.choose(fileRequest{chooseFile, "Import a roster or a user sheet", "Spreadsheets", sheetExtensions, ""}, s.importSheet)
}

func (s *shell) importSheet(path string) {
	name := filepath.Base(path)
	task(s, "Reading "+name, func(context.Context, work.Progress) ([]sheet.Table, error) { return sheet.Read(path) }, func(tables []sheet.Table, err error) {
		if s.failed("The sheet cannot be read", err) {
			return
		}
		remove := look.NewCheck("Remove the members that the roster does not list", nil)
		preview := func() error {
			removeOthers := remove.Checked
			s.previewEdit("Import "+name, func(tx *workspace.Tx, progress work.Progress) error {
				return sheets.ImportSheet(tx, name, tables, sheets.SheetOptions{RemoveOthers: removeOthers, Progress: progress})
			}, nil)
			return nil
		}
		if sheets.IsRoster(tables) {
			s.ask("Import the roster "+name, "Preview", preview, look.Body("Its members are added to their groups. An empty cell leaves a setting as it is."), remove, look.Help("This applies only to the groups that the roster names."))
		} else {
			_ = preview() // it returns no error
		}
	})
}

type tableSource func(context.Context, *workspace.Workspace, sheet.Writer, work.Progress) error

func (s *shell) exportSheet(name string, source tableSource) {
	s.writeTables(fileRequest{chooseNewFile, "Export as .xlsx or .csv", "Spreadsheets", []string{"xlsx", "csv"}, name + ".xlsx"}, source, sheet.XLSX, sheet.CSV)
}

func (s *shell) report() {
	since := look.NewEntry("Changes since", "")
	since.Load(time.Now().AddDate(0, 0, -30).Format(time.DateOnly))
	format := look.NewSelect("Format", []string{"A page to read and print (HTML)", "A workbook (XLSX)"}, nil)
	format.Load(format.Options[0])
	s.ask("Report", "Save…", func() error {
		date, err := questions.ParseSince(since.Text)
		if formats := []sheet.Format{sheet.HTML, sheet.XLSX}; err == nil {
			first := formats[format.SelectedIndex()]
			s.writeTables(fileRequest{chooseNewFile, "Save the report", "Reports", []string{"html", "xlsx"}, "report" + string(first)},
				func(ctx context.Context, w *workspace.Workspace, out sheet.Writer, progress work.Progress) error {
					return reports.Report(ctx, w, out, date, progress)
				}, first, sheet.HTML, sheet.XLSX)
		}
		return err
	}, look.Body("Groups and their members, who has sensitive permissions, drafts, changes and findings."), labelled("Format", format, ""), labelled("Changes since", since, "A date, or a number of days.")).submitOn(since)
}

// writeTables saves in the format that the chosen name asks for; a name without an extension gets the first.
func (s *shell) writeTables(request fileRequest, source tableSource, formats ...sheet.Format) {
	s.choose(request, func(path string) {
		if filepath.Ext(path) == "" {
			path += string(formats[0])
		}
		task(s, "Writing "+filepath.Base(path), func(ctx context.Context, progress work.Progress) (nothing, error) {
			format, err := sheet.FormatOf(path, slices.Compact(slices.Sorted(slices.Values(formats)))...)
			if err != nil {
				return nothing{}, err
			}
			return nothing{}, files.Write(path, func(file io.Writer) error {
				return sheet.Write(file, format, reports.ReportTitle(), func(out sheet.Writer) error { return source(ctx, s.w, out, progress) })
			})
		}, func(_ nothing, err error) {
			if !s.failed("Nothing was written", err) {
				s.notify("Written to " + path)
			}
		})
	})
}

func (s *shell) backUp() {
	s.choose(fileRequest{chooseNewFile, "Back up the workspace", "Workspaces", []string{"db"}, "mcadmin-" + time.Now().Format("2006-01-02-1504") + ".db"}, func(path string) {
		task(s, "Backing up", func(ctx context.Context, _ work.Progress) (nothing, error) { return nothing{}, s.w.Backup(ctx, path) }, func(_ nothing, err error) {
			if !s.failed("No backup was made", err) {
				s.notify("Backed up to " + path)
			}
		})
	})
}

func (s *shell) restore() {
	s.choose(fileRequest{chooseFile, "Restore a backup", "Workspaces", []string{"db", "bak"}, ""}, func(backup string) {
		h, path := s.host, s.path
		s.confirm("Restore "+filepath.Base(backup)+"?", "The workspace becomes what the backup holds, drafts and history included. The present one is kept beside it. The server is not touched.", "Restore", func() {
			h.load(func(ctx context.Context) (source, error) {
				kept, failure := workspace.Restore(ctx, path, backup)
				opened, err := h.openFile(ctx, path)
				opened.notice, opened.fault = "Restored. The previous workspace is kept as "+kept, failure
				return opened, cmp.Or(map[bool]error{true: failure}[err != nil], err)
			})
		})
	})
}
