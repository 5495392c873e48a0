package pick

import (
	"context"

	"mcadmin/forms/look"
	"mcadmin/ui/internal/jobs"
)

// NewFilter returns a choice whose first option, which is chosen, stands for all.
func NewFilter(name, all string, changed func()) *look.Select {
	box := look.NewSelect(name, []string{all}, func(string) { changed() })
	box.Load(all)
	return box
}

// Filtered returns what is chosen in a filter, or "" for all.
func Filtered(box *look.Select) string {
	if box.SelectedIndex() <= 0 {
		return ""
	}
	return box.Selected
}

// FillFilters gives two filters the organisations and participant types that are in use.
func (d *Directory) FillFilters(runner *jobs.Runner, organisation, participantType *look.Select) {
	var organisations, participantTypes []string
	runner.Do(func(ctx context.Context) (err error) {
		organisations, participantTypes, err = d.store.Workspace.FilterChoices(ctx)
		return err
	}, func(error) { // without them the filters offer less
		organisation.Options = append(organisation.Options[:1], organisations...)
		participantType.Options = append(participantType.Options[:1], participantTypes...)
	})
}
