// Package transfer moves documents and whole workspaces in and out as files.
package transfer

import (
	"context"
	"fmt"

	"mcadmin/forms/look"
	"mcadmin/internal/files"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/chooser"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/store"
)

// mostRefusals is how many unreadable files an import names.
const mostRefusals = 100

// Transfer imports, exports, backs up and restores.
type Transfer struct {
	Screen *screen.Screen
	Store  *store.Store
	Files  *chooser.Chooser
	Go     nav.Navigator
	// Reopen closes the workspace, runs replace in the background, and opens the workspace again with its notice or error.
	Reopen func(replace func(context.Context) (notice string, err error))
}

// ImportFile asks for a document or a zip, and imports it.
func (t *Transfer) ImportFile() {
	request := chooser.Request{Mode: chooser.File, Title: "Import a document or a zip", Kind: "Documents", Extensions: []string{"xml", "zip"}}
	t.Files.Choose(request, func(path string) { t.Import(path) })
}

// ImportFolder asks for a folder, and imports every document in it.
func (t *Transfer) ImportFolder() {
	t.Files.Choose(chooser.Request{Mode: chooser.Folder, Title: "Import every document in a folder"}, func(path string) { t.Import(path) })
}

// Import imports files and folders.
func (t *Transfer) Import(paths ...string) { t.importWith(files.ImportOptions{}, paths) }

// ReplaceFromFile asks for a document or a zip, and imports it whole, whatever has changed since it was written.
func (t *Transfer) ReplaceFromFile() {
	request := chooser.Request{Mode: chooser.File, Title: "Replace from a document or a zip", Kind: "Documents", Extensions: []string{"xml", "zip"}}
	t.Files.Choose(request, func(path string) { t.importWith(files.ImportOptions{Replace: true}, []string{path}) })
}

func (t *Transfer) importWith(options files.ImportOptions, paths []string) {
	store.Task(t.Store, "Importing", func(ctx context.Context, progress work.Progress) (files.Imported, error) {
		options.Progress = progress
		return files.Import(ctx, t.Store.Workspace, paths, options)
	}, func(result files.Imported, err error) {
		if t.Screen.Failed("Nothing was imported", err) {
			return
		}
		if result.First != (model.Ref{}) {
			t.Go.OpenDocument(result.First, model.Field{})
		}
		t.Screen.Notify("Imported: " + result.String() + ".")
		if len(result.Refused) > 0 {
			t.Screen.Tell(look.Count(len(result.Refused), "file")+" could not be imported", describeRefusals(result))
		}
	})
}

func describeRefusals(result files.Imported) string {
	text := "The others went in: " + result.String() + "."
	if result.New+result.Drafts+result.Unchanged == 0 {
		text = "Nothing was imported."
	}
	for _, problem := range result.Refused[:min(len(result.Refused), mostRefusals)] {
		text += "\n\n" + problem.Document
		if problem.Line > 0 {
			text += fmt.Sprint(", line ", problem.Line)
		}
		text += ": " + problem.Message
	}
	return text
}

// Export writes some documents into a folder, or all for nil.
func (t *Transfer) Export(chosen []workspace.Entry) {
	t.Files.Choose(chooser.Request{Mode: chooser.Folder, Title: "Export into a folder"}, func(dir string) {
		store.Task(t.Store, "Exporting", func(ctx context.Context, progress work.Progress) (written int, err error) {
			if chosen == nil {
				chosen, err = t.Store.Workspace.List(ctx, workspace.Filter{})
			} else {
				chosen, err = t.Store.Current(ctx, chosen)
			}
			if err != nil {
				return 0, err
			}
			return files.Export(ctx, t.Store.Workspace, dir, chosen, progress)
		}, func(written int, err error) {
			if !t.Screen.Failed("The export stopped", err) {
				t.Screen.Notify(look.Count(written, "document") + " written to " + dir)
			}
		})
	})
}
