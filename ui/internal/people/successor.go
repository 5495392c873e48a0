package people

import (
	"errors"
	"fmt"

	"mcadmin/forms/look"
	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/plan"
	"mcadmin/internal/sipid"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/pick"
	"mcadmin/ui/internal/preview"
	"mcadmin/ui/internal/screen"
)

// succession is who takes a leaver's place.
type succession struct {
	id    string // empty for nobody
	joins bool   // those who relied on the leaver become members of the successor
}

// successorInputs ask for a succession.
type successorInputs struct {
	leaver model.Ref
	names  *pick.Directory
	who    *pick.One
	join   *look.Check
}

func (d *Dialogs) newSuccessorInputs(leaver model.Ref, reflow func()) successorInputs {
	target := model.TargetUser
	if leaver.Kind == fleet.GroupKind() {
		target = model.TargetGroup
	}
	in := successorInputs{leaver: leaver, names: d.Names, who: d.Names.NewOne("Successor", target, reflow)}
	in.join = look.NewCheck("Make those users members of the successor", nil)
	in.join.Load(true, false)
	look.SetVisible(in.join, target == model.TargetGroup)
	return in
}

func (in successorInputs) objects() parts.Objects {
	return parts.Objects{parts.Labelled("Successor", in.who.Container, ""), in.join}
}

func (in successorInputs) read() (succession, error) {
	switch {
	case sipid.Same(in.who.ID, in.leaver.ID):
		return succession{}, errors.New("choose somebody else as the successor")
	case !in.names.Knows(in.who.Target, in.who.ID):
		return succession{}, fmt.Errorf("choose a %s from this workspace as the successor", in.who.Target)
	}
	return succession{id: in.who.ID, joins: in.join.Visible() && in.join.Checked}, nil
}

// askAbout asks for the successor of the leaver in a line of a plan.
func (d *Dialogs) askAbout(line plan.Line, chosen func(succession)) {
	var q *screen.Question
	in := d.newSuccessorInputs(line.Leaver.Ref, func() { q.Reflow() })
	content := append(parts.Objects{look.Body(parts.Sentence(line.Text))}, in.objects()...)
	q = d.Screen.Ask("Successor of "+line.Leaver.Name, "Preview", func() error {
		s, err := in.read()
		if err == nil {
			d.Jobs.Later(func() { chosen(s) })
		}
		return err
	}, content...)
	q.SubmitOn(in.who.Entry)
}

// Succeed is a preview.Previewer's Succeed. The successor takes the targets that the change leaves empty.
func (d *Dialogs) Succeed(line plan.Line, change preview.Change, again func(preview.Change)) {
	d.askAbout(line, func(s succession) {
		again(func(tx *workspace.Tx, progress work.Progress) error {
			if err := change(tx, progress); err != nil {
				return err
			}
			return s.handOver(tx, line.Leaver.Ref.ID)
		})
	})
}

// SucceedInDrafts asks for the successor of somebody whom the drafts retire or delete.
func (d *Dialogs) SucceedInDrafts(line plan.Line) {
	d.askAbout(line, func(s succession) {
		d.Preview.Show("Name a successor of "+line.Leaver.Name, func(tx *workspace.Tx, _ work.Progress) error {
			return s.handOver(tx, line.Leaver.Ref.ID)
		}, nil)
	})
}

func (s succession) handOver(tx *workspace.Tx, leaver string) error {
	dependants, err := editing.HandOver(tx, leaver, s.id)
	if err != nil || !s.joins {
		return err
	}
	return editing.Join(tx, dependants, []string{s.id})
}
