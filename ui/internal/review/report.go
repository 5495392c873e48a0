package review

import (
	"context"
	"io"
	"slices"
	"time"

	"mcadmin/forms/look"
	"mcadmin/internal/files"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/fleet/reports"
	"mcadmin/internal/work"
	"mcadmin/model"
	"mcadmin/ui/internal/chooser"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/pick"
	"mcadmin/ui/internal/screen"
)

// monthAgo is where a look back starts, until the user says otherwise.
func monthAgo() string { return time.Now().AddDate(0, 0, -30).Format(time.DateOnly) }

// AskReport asks what a report should cover, and writes it.
func (s Services) AskReport() {
	var q *screen.Question
	organisation := pick.NewFilter("Organisation", "Every organisation", func() {})
	s.Names.FillFilters(s.Jobs, organisation, pick.NewFilter("", "", func() {}))
	groups := s.Names.NewSeveral("Groups in the report", model.TargetGroup, func() { q.Reflow() })
	since := look.NewEntry("Changes since", "")
	since.Load(monthAgo())
	formats := []reports.Format{reports.HTML, reports.XLSX}
	format := look.NewSelect("Format", []string{"A page to read and print (HTML)", "A workbook (XLSX)"}, nil)
	format.Load(format.Options[0])
	accept := func() (err error) {
		if _, err := groups.Finish(); err != nil {
			return err
		}
		options := reports.Options{Organisation: pick.Filtered(organisation), Groups: slices.Clone(groups.IDs)}
		if options.Since, err = questions.ParseSince(since.Text); err == nil {
			s.writeReport(options, formats[format.SelectedIndex()])
		}
		return err
	}
	q = s.Screen.Ask("Report", "Save…", accept,
		look.Body("A summary on one page, then sensitive rights, sign-offs, changes and members, as the server has them."),
		parts.Labelled("For an organisation", organisation, ""),
		parts.Labelled("Or for some groups", groups.Container, ""),
		look.Columns(parts.Labelled("Changes since", since, "A date, or a number of days."), parts.Labelled("Format", format, "")),
	)
	q.SubmitOn(since)
}

func (s Services) writeReport(options reports.Options, usual reports.Format) {
	request := chooser.Request{Mode: chooser.NewFile, Title: "Save the report", Kind: "Reports", Extensions: []string{"html", "xlsx"}}
	request.Name = "report" + string(usual)
	request.AddExtension = string(usual)
	s.write(request, func(ctx context.Context, path string, progress work.Progress) error {
		format, err := reports.FormatOf(path)
		if err != nil {
			return err
		}
		return files.Write(path, func(file io.Writer) error {
			return reports.Write(ctx, s.Store.Workspace, file, format, options, progress)
		})
	})
}
