package people

import (
	"context"
	"fmt"

	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/plan"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/preview"
	"mcadmin/ui/internal/screen"
)

// Retire deletes a user or group with every reference to them, after a preview.
// If they are somebody's target, it asks for a successor first.
func (d *Dialogs) Retire(leaver workspace.Entry) {
	w := d.Store.Workspace
	jobs.Run(d.Jobs, func(ctx context.Context) ([]editing.Reliance, error) {
		return editing.Reliances(fleet.SourceOf(ctx, w), leaver.Ref.ID)
	}, func(reliances []editing.Reliance, err error) {
		switch {
		case d.Screen.Failed("Nothing was changed", err):
		case len(reliances) == 0:
			d.Preview.Show("Retire "+leaver.Title(), retirement(leaver, succession{}, nil), nil)
		default:
			d.askSuccessor(leaver, reliances)
		}
	})
}

func (d *Dialogs) askSuccessor(leaver workspace.Entry, reliances []editing.Reliance) {
	dependants := idsOf(editing.Dependants(reliances))
	var q *screen.Question
	in := d.newSuccessorInputs(leaver.Ref, func() { q.Reflow() })
	nobody := look.NewCheck("Nobody succeeds; leave those targets empty", func(on bool) { look.SetEnabled(in.who.Entry, !on) })
	accept := func() error {
		if nobody.Checked {
			d.previewWithoutSuccessor(leaver, dependants)
			return nil
		}
		s, err := in.read()
		if err == nil {
			d.Preview.Show("Retire "+leaver.Title(), retirement(leaver, s, dependants), nil)
		}
		return err
	}
	warning := fmt.Sprintf("%s is the target of %s. Without a successor, those calls and alerts reach nobody.",
		leaver.Title(), look.Count(len(dependants), "user"))
	content := parts.Objects{look.Notice(theme.ColorNameWarning, theme.WarningIcon(), warning)}
	for _, r := range reliances {
		content = append(content, look.Column(0, look.Strong(r.Label()), look.Help(fleet.NameFew(titlesOf(r.Users)))))
	}
	content = append(content, in.objects()...)
	q = d.Screen.Ask("Retire "+leaver.Title(), "Preview", accept, append(content, nobody)...)
	q.SubmitOn(in.who.Entry)
}

// previewWithoutSuccessor lets a second thought in the preview become part of the retirement, so that it is taken back with it.
func (d *Dialogs) previewWithoutSuccessor(leaver workspace.Entry, dependants []string) {
	previewer := *d.Preview
	previewer.Succeed = func(line plan.Line, _ preview.Change, again func(preview.Change)) {
		d.askAbout(line, func(s succession) {
			previewer.Succeed = d.Succeed
			again(retirement(leaver, s, dependants))
		})
	}
	previewer.Show("Retire "+leaver.Title(), retirement(leaver, succession{}, nil), nil)
}

func retirement(leaver workspace.Entry, s succession, dependants []string) preview.Change {
	return func(tx *workspace.Tx, _ work.Progress) error {
		if err := editing.Retire(tx, leaver.Ref.ID, s.id); err != nil || !s.joins {
			return err
		}
		return editing.Join(tx, dependants, []string{s.id})
	}
}
