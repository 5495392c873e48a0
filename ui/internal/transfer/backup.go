package transfer

import (
	"context"
	"path/filepath"
	"time"

	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/chooser"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/store"
)

// BackUp copies the workspace into a new file.
func (t *Transfer) BackUp() {
	request := chooser.Request{
		Mode: chooser.NewFile, Title: "Back up the workspace", Kind: "Workspaces", Extensions: []string{"db"},
		Name: "mcadmin-" + time.Now().Format("2006-01-02-1504") + ".db", AddExtension: ".db",
	}
	t.Files.Choose(request, func(path string) {
		store.Task(t.Store, "Backing up", func(ctx context.Context, _ work.Progress) (jobs.Nothing, error) {
			return jobs.Nothing{}, t.Store.Workspace.Backup(ctx, path)
		}, func(_ jobs.Nothing, err error) {
			if !t.Screen.Failed("No backup was made", err) {
				t.Screen.Notify("Backed up to " + path)
			}
		})
	})
}

// Replaceable is a screen.Need: a backup may take the workspace's place.
func (t *Transfer) Replaceable() string {
	if s := t.Store; s.Path == "" || s.Practice || s.Locked || s.Settings.ReadOnly() {
		return "This workspace cannot be replaced."
	}
	return ""
}

// Restore replaces the workspace with a backup.
func (t *Transfer) Restore() {
	const warning = "The workspace becomes what the backup holds, drafts and history included. " +
		"The present one is kept beside it. The server is not touched. Drafts in the backup may be stale: " +
		"they may have been pushed or given up since. Refresh, and look through Changes before you push."
	request := chooser.Request{Mode: chooser.File, Title: "Restore a backup", Kind: "Workspaces", Extensions: []string{"db", "bak"}}
	t.Files.Choose(request, func(backup string) {
		t.Screen.Confirm("Restore "+filepath.Base(backup)+"?", warning, "Restore", func() {
			t.Reopen(func(ctx context.Context) (string, error) {
				kept, err := workspace.Restore(ctx, t.Store.Path, backup)
				return "Restored. The previous workspace is kept as " + kept, err
			})
		})
	})
}
