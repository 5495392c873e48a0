package cli

import (
	"errors"
	"io"

	"github.com/spf13/cobra"

	"mcadmin/internal/files"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/fleet/reports"
)

func (a *app) report() *cobra.Command {
	var since string
	var options reports.Options
	s := spec{use: "report [FILE]", short: "Write a report for an auditor, as .html or .xlsx", access: reads}
	s.examples = "report fleet.html\nreport fire.xlsx --organisation 'County Fire' --since 90\nreport --group " + exampleGroup + " > west.html"
	c := a.command(s, func(args []string) (err error) {
		format, formatErr := reports.FormatOf(append(args, string(reports.HTML))[0])
		options.Since, err = questions.ParseSince(since)
		if err = errors.Join(err, formatErr); err != nil {
			return usageError{err}
		}
		for i, group := range options.Groups {
			options.Groups[i] = bareID(group)
		}
		write := func(file io.Writer) error { return reports.Write(a.ctx, a.w, file, format, options, a.progress()) }
		if len(args) == 0 {
			return write(a.out)
		}
		return files.Write(args[0], write)
	})
	c.Flags().StringVar(&since, "since", "30", "list changes since a `DATE`, or a number of days")
	c.Flags().StringSliceVar(&options.Groups, "group", nil, "only the groups with these `IDS`, and their members")
	c.Flags().StringVar(&options.Organisation, "organisation", "", "only the users and groups of the organisation with this `NAME`")
	return c
}
