package people

import (
	"context"
	"errors"
	"fmt"

	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/sipid"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/parts"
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
			d.previewRetirement(leaver, "", nil)
		default:
			d.askSuccessor(leaver, reliances)
		}
	})
}

func (d *Dialogs) askSuccessor(leaver workspace.Entry, reliances []editing.Reliance) {
	target := model.TargetUser
	if leaver.Ref.Kind == fleet.GroupKind() {
		target = model.TargetGroup
	}
	dependants := editing.Dependants(reliances)
	var q *screen.Question
	successor := d.Names.NewOne("Successor", target, func() { q.Reflow() })
	nobody := look.NewCheck("Nobody succeeds; leave those targets empty", func(on bool) { look.SetEnabled(successor.Entry, !on) })
	join := look.NewCheck("Make those users members of the successor", nil)
	join.Load(true, false)
	look.SetVisible(join, target == model.TargetGroup)
	accept := func() error {
		switch {
		case nobody.Checked:
			d.previewRetirement(leaver, "", nil)
		case sipid.Same(successor.ID, leaver.Ref.ID):
			return errors.New("choose somebody else as the successor")
		case !d.Names.Knows(target, successor.ID):
			return fmt.Errorf("choose a %s from this workspace as the successor", target)
		case join.Visible() && join.Checked:
			d.previewRetirement(leaver, successor.ID, idsOf(dependants))
		default:
			d.previewRetirement(leaver, successor.ID, nil)
		}
		return nil
	}
	warning := fmt.Sprintf("%s is the target of %s. Without a successor, those calls and alerts reach nobody.",
		leaver.Title(), look.Count(len(dependants), "user"))
	content := parts.Objects{look.Notice(theme.ColorNameWarning, theme.WarningIcon(), warning)}
	for _, r := range reliances {
		content = append(content, look.Column(0, look.Strong(r.Label()), look.Help(fleet.NameFew(titlesOf(r.Users)))))
	}
	content = append(content, parts.Labelled("Successor", successor.Container, ""), join, nobody)
	q = d.Screen.Ask("Retire "+leaver.Title(), "Preview", accept, content...)
	q.SubmitOn(successor.Entry)
}

// previewRetirement also makes some users, if any, members of the successor.
func (d *Dialogs) previewRetirement(leaver workspace.Entry, successor string, joining []string) {
	d.Preview.Show("Retire "+leaver.Title(), func(tx *workspace.Tx, _ work.Progress) error {
		if err := editing.Retire(tx, leaver.Ref.ID, successor); err != nil || joining == nil {
			return err
		}
		return editing.Join(tx, joining, []string{successor})
	}, nil)
}
