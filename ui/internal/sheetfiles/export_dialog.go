package sheetfiles

import (
	"context"
	"errors"
	"slices"

	"fyne.io/fyne/v2"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/sheets"
	"mcadmin/internal/sheet"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/pick"
)

// finder finds the profiles or groups to export, in the background. Nil stands for all.
type finder func(context.Context, *workspace.Workspace) ([]workspace.Entry, error)

// ExportUsers asks which users and columns to write.
func (s *Sheets) ExportUsers() {
	d := s.newExportDialog(sheets.UserSheet, "users")
	organisation := pick.NewFilter("Organisation", "Every organisation", func() {})
	kind := pick.NewFilter("Participant type", "Every type", func() {})
	s.Names.FillFilters(s.Jobs, organisation, kind)
	group := s.Names.NewOne("Members of", model.TargetGroup, d.reflow)
	d.show("Export a user sheet", func() finder {
		filter := workspace.Filter{Organisation: pick.Filtered(organisation), ParticipantType: pick.Filtered(kind)}
		return usersOf(filter, group.ID, group.Entry.Text)
	}, parts.Labelled("Organisation", organisation, ""), parts.Labelled("Participant type", kind, ""),
		parts.Labelled("Members of", group.Container, "Leave it empty for everybody."))
}

func usersOf(filter workspace.Filter, group, typed string) finder {
	return func(ctx context.Context, w *workspace.Workspace) ([]workspace.Entry, error) {
		switch {
		case group == "" && typed != "":
			return nil, errors.New("no group is named " + quoted(typed))
		case group+filter.Organisation+filter.ParticipantType == "":
			return nil, nil
		}
		filter, err := editing.InGroup(ctx, w, filter, group)
		if err != nil {
			return nil, err
		}
		return some(w.List(ctx, filter))
	}
}

func some(entries []workspace.Entry, err error) ([]workspace.Entry, error) {
	if err == nil && len(entries) == 0 {
		err = errors.New("nobody matches what you chose")
	}
	return entries, err
}

// ExportRoster asks which groups and columns to write.
func (s *Sheets) ExportRoster() {
	d := s.newExportDialog(sheets.Roster, "roster")
	groups := s.Names.NewSeveral("Groups", model.TargetGroup, d.reflow)
	d.show("Export a roster", func() finder {
		ids := slices.Clone(groups.IDs)
		return func(ctx context.Context, w *workspace.Workspace) ([]workspace.Entry, error) {
			if len(ids) == 0 {
				return nil, nil
			}
			return some(w.List(ctx, fleet.WithIDs(model.KindGroup, ids)))
		}
	}, parts.Labelled("Groups", groups.Container, "Leave it empty for every group."))
}

// ExportChosen asks which columns to write for some users, or for the members of some groups.
func (s *Sheets) ExportChosen(chosen []workspace.Entry) {
	if len(chosen) == 0 {
		return
	}
	source := s.Store.Source
	find := func() finder {
		return func(ctx context.Context, _ *workspace.Workspace) ([]workspace.Entry, error) {
			return some(source.Current(ctx, chosen))
		}
	}
	if workspace.CategoryOf(chosen[0].Ref.Kind) == workspace.Groups {
		whom := look.Body("The members of the " + look.Count(len(chosen), "group") + " that you chose.")
		s.newExportDialog(sheets.Roster, "roster").show("Export a roster", find, whom)
		return
	}
	whom := look.Body("The " + look.Count(len(chosen), "user") + " that you chose.")
	s.newExportDialog(sheets.UserSheet, "users").show("Export a user sheet", find, whom)
}

// exportDialog asks for the columns of an export, beside whom it is of.
type exportDialog struct {
	*Sheets
	shape   sheets.Shape
	name    string          // suggested for the file
	fields  []*sheets.Field // the usual ones first
	columns *tickList[*sheets.Field]
	count   *look.Text
	dialog  *look.Dialog
}

func (s *Sheets) newExportDialog(shape sheets.Shape, name string) *exportDialog {
	d := &exportDialog{Sheets: s, shape: shape, name: name, count: look.Strong("")}
	others := slices.DeleteFunc(shape.Fields(), func(f *sheets.Field) bool { return f.Usual || !f.IsValue() })
	d.fields = append(shape.UsualFields(), others...)
	d.columns = newTickList(func(f *sheets.Field) look.Line { return look.Line{Title: f.Title(), Detail: f.Help()} }, func() {
		d.count.SetText(look.Count(len(d.columns.among(d.fields)), "column"))
	})
	d.columns.show(d.fields)
	d.columns.tickOnly(shape.UsualFields())
	return d
}

func (d *exportDialog) reflow() {
	if d.dialog != nil {
		d.dialog.Reflow()
	}
}

func (d *exportDialog) show(title string, find func() finder, whom ...fyne.CanvasObject) {
	const sideWidth = 290
	search := look.NewSearch("Find a column", func(text string) { d.columns.show(matching(d.fields, text)) })
	top := look.Column(look.Gap, look.Row(0, d.count,
		look.NewButton("The usual", nil, func() { d.columns.tickOnly(d.shape.UsualFields()) }),
		look.NewButton("All", nil, func() { d.columns.tickOnly(d.fields) })), search)
	promise := look.Help("When the sheet comes back, only the cells that were edited apply. What has changed here meanwhile is kept.")
	side := look.Width(sideWidth, look.NewPage(0, append(whom, promise)...))
	content := look.Sides(1, side, look.Inset(0, 0, 0, 2*look.Gap, look.Frame(parts.Above(top), d.columns.List, nil)))
	d.dialog = d.Screen.Dialog(title, questionSize, content, "Cancel",
		look.NewButton("Blank template…", nil, func() { d.write(d.name+"-template", nil) }),
		look.NewButton("Export…", nil, func() { d.write(d.name, find()) }).Primary())
}

// write writes a template where there is nothing to find.
func (d *exportDialog) write(name string, find finder) {
	export := sheets.Export{Shape: d.shape, Fields: d.columns.among(d.fields), Blank: find == nil}
	tables := func(ctx context.Context, w *workspace.Workspace, out sheet.Writer, progress work.Progress) (err error) {
		if !export.Blank {
			if export.Chosen, err = find(ctx, w); err != nil {
				return err
			}
		}
		export.Progress = progress
		return export.Write(ctx, w, out)
	}
	d.chooseNewFile(exportRequest(name), exportFormats, func(path string, format sheet.Format) {
		d.dialog.Close() // only now, so that cancelling the chooser keeps the choices
		d.save(path, format, tables)
	})
}
