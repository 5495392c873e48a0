package cli

import (
	"github.com/spf13/cobra"

	"mcadmin/internal/files"
)

func (a *app) team() *cobra.Command {
	export := spec{use: "export FILE", short: "Write the roles, places, sign-offs and requests to a file for colleagues", access: reads}
	export.examples = "team export team.xml"
	merge := spec{use: "import FILE", short: "Merge a colleague's file into this workspace's catalogue", access: creates, lists: true}
	merge.examples = "team import team.xml"
	return parent("team", "Carry the team's catalogue between computers",
		a.command(export, func(args []string) error { return files.ExportTeam(a.ctx, a.w, args[0]) }),
		a.command(merge, func(args []string) error { return a.importTeam(args[0]) }))
}

func (a *app) importTeam(path string) error {
	news, err := files.ImportTeam(a.ctx, a.w, path)
	if err != nil {
		return err
	}
	if a.json {
		return emit(a, news)
	}
	a.say("%s", news)
	a.warn(news.Replaced)
	return nil
}
