package cli

import (
	"github.com/spf13/cobra"

	"mcadmin/internal/workspace"
)

func (a *app) backup() *cobra.Command {
	return a.command(spec{use: "backup FILE", short: "Copy the whole workspace, with drafts and history, to a new file", access: reads, examples: "backup friday.db"}, func(args []string) error {
		return a.w.Backup(a.ctx, args[0])
	})
}

func (a *app) restore() *cobra.Command {
	return a.command(spec{use: "restore FILE", short: "Replace the workspace with a backup, keeping the present one beside it", examples: "restore friday.db"}, func(args []string) error {
		if a.readOnly {
			return workspace.ErrReadOnly
		}
		kept, err := workspace.Restore(a.ctx, a.workspacePath(), args[0])
		if kept != "" {
			a.note("The previous workspace is kept as %s.", kept)
		}
		if err == nil {
			err = a.open(reads)
		}
		if err != nil {
			return err
		}
		warning, err := a.w.StaleDraftsWarning(a.ctx)
		if warning != "" {
			a.warn([]string{warning})
		}
		return err
	})
}
