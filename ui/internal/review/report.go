package review

import (
	"context"
	"time"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet/questions"
	"mcadmin/internal/fleet/reports"
	"mcadmin/internal/sheet"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/chooser"
	"mcadmin/ui/internal/parts"
)

// monthAgo is where a look back starts, until the user says otherwise.
func monthAgo() string { return time.Now().AddDate(0, 0, -30).Format(time.DateOnly) }

// AskReport writes the report of the whole workspace.
func (s Services) AskReport() {
	since := look.NewEntry("Changes since", "")
	since.Load(monthAgo())
	formats := []sheet.Format{sheet.HTML, sheet.XLSX}
	format := look.NewSelect("Format", []string{"A page to read and print (HTML)", "A workbook (XLSX)"}, nil)
	format.Load(format.Options[0])
	accept := func() error {
		date, err := questions.ParseSince(since.Text)
		if err != nil {
			return err
		}
		chosen := formats[format.SelectedIndex()]
		request := chooser.Request{Title: "Save the report", Kind: "Reports", Extensions: []string{"html", "xlsx"}, Name: "report" + string(chosen)}
		s.Sheets.Write(request, func(ctx context.Context, w *workspace.Workspace, out sheet.Writer, progress work.Progress) error {
			return reports.Report(ctx, w, out, date, progress)
		}, chosen, sheet.HTML, sheet.XLSX)
		return nil
	}
	s.Screen.Ask("Report", "Save…", accept,
		look.Body("Groups and their members, who has sensitive permissions, drafts, changes and findings."),
		parts.Labelled("Format", format, ""),
		parts.Labelled("Changes since", since, "A date, or a number of days."),
	).SubmitOn(since)
}
