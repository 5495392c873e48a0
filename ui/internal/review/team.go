package review

import (
	"context"
	"path/filepath"
	"strings"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/files"
	"mcadmin/internal/work"
	"mcadmin/ui/internal/chooser"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/store"
)

// The names of the actions that carry the team's catalogue between computers. They work in read-only mode.
const (
	ImportLabel = "Import the team's file…"
	ExportLabel = "Export the team's file…"
)

func teamRequest(mode chooser.Mode, title string) chooser.Request {
	return chooser.Request{Mode: mode, Title: title, Kind: "The team's catalogue", Extensions: []string{"xml"}}
}

// ExportTeam writes the roles, places, sign-offs and requests to a file for colleagues.
func (s Services) ExportTeam() {
	request := teamRequest(chooser.NewFile, "Save the team's file")
	request.Name = "team.xml"
	request.AddExtension = ".xml"
	s.write(request, func(ctx context.Context, path string, _ work.Progress) error {
		return files.ExportTeam(ctx, s.Store.Workspace, path)
	})
}

func (s Services) write(request chooser.Request, write func(ctx context.Context, path string, progress work.Progress) error) {
	s.Files.Choose(request, func(path string) {
		store.Task(s.Store, "Writing "+filepath.Base(path), func(ctx context.Context, progress work.Progress) (jobs.Nothing, error) {
			return jobs.Nothing{}, write(ctx, path, progress)
		}, func(_ jobs.Nothing, err error) {
			if !s.Screen.Failed("Nothing was written", err) {
				s.Screen.Notify("Written to " + path)
			}
		})
	})
}

// ImportTeam asks for a colleague's file, and merges it.
func (s Services) ImportTeam() {
	s.Files.Choose(teamRequest(chooser.File, "A colleague's file"), s.mergeTeam)
}

// mergeTeam merges a colleague's file into the team's catalogue, and says what it brought.
func (s Services) mergeTeam(path string) {
	store.Task(s.Store, "Reading "+filepath.Base(path), func(ctx context.Context, _ work.Progress) (catalogue.News, error) {
		return files.ImportTeam(ctx, s.Store.Workspace, path)
	}, func(news catalogue.News, err error) {
		if !s.Screen.Failed("Nothing was changed", err) {
			s.Screen.Tell("The team's file is merged", strings.Join(append([]string{news.String()}, news.Replaced...), "\n"))
		}
	})
}
