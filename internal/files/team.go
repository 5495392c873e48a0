package files

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"mcadmin/internal/catalogue"
	"mcadmin/internal/workspace"
)

// ExportTeam writes the team's catalogue to a file.
func ExportTeam(ctx context.Context, w *workspace.Workspace, path string) error {
	data, err := workspace.FromTeam(ctx, w, (*catalogue.Catalogue).Export)
	if err != nil {
		return err
	}
	if len(data) > catalogue.MaxFileSize {
		return fmt.Errorf("%s: %w", path, catalogue.ErrTooBig)
	}
	return WriteBytes(path, data)
}

// readTeam reads a colleague's catalogue, and refuses one that is damaged or is something else.
func readTeam(path string) (catalogue.File, error) {
	file, err := os.Open(path)
	if err != nil {
		return catalogue.File{}, err
	}
	defer func() { _ = file.Close() }() // only read from
	data, err := io.ReadAll(io.LimitReader(file, catalogue.MaxFileSize+1))
	if err != nil {
		return catalogue.File{}, err
	}
	theirs, err := catalogue.Parse(data)
	if err != nil {
		return theirs, fmt.Errorf("%s: %w", path, err)
	}
	return theirs, nil
}

// ImportTeam merges the catalogue in a file into the workspace's, as one step to undo. It works in read-only mode.
func ImportTeam(ctx context.Context, w *workspace.Workspace, path string) (news catalogue.News, err error) {
	theirs, err := readTeam(path)
	if err != nil {
		return news, err
	}
	err = w.UpdateTeam(ctx, "Import the team's catalogue from "+filepath.Base(path), func(team *catalogue.Catalogue) error {
		news = team.Merge(theirs)
		return nil
	})
	return news, err
}
