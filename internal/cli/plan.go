package cli

import (
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"mcadmin/internal/exchange"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/plan"
	"mcadmin/internal/workspace"
)

func (a *app) plan() *cobra.Command {
	s := spec{use: "plan [DOC...]", short: "Show what pushing the drafts would do, worst first; contacts no server", access: reads, lists: true}
	s.examples = "plan\nplan " + exampleUser + " --json"
	return a.command(s, func(args []string) error {
		records, err := a.pending(args)
		if err != nil {
			return err
		}
		p, err := plan.OfDrafts(a.ctx, a.w, records)
		switch {
		case err != nil:
			return err
		case a.json:
			return emit(a, p)
		case len(records) == 0:
			a.note("There are no drafts.")
		}
		a.printPlan(p)
		return nil
	})
}

func lineText(line plan.Line) string {
	text := line.Text
	if names := line.Names(); names != "" {
		text += "  (" + names + ")"
	}
	return harmless(text, "")
}

func (a *app) printPlan(p plan.Plan) {
	for _, line := range p.Lines {
		a.say("%s %s", line.Topic.Sign(), lineText(line))
		if line.Topic != plan.Edited || len(line.Changes) < 2 {
			continue
		}
		for _, change := range line.Changes {
			a.say("    %s", harmless(change.String(), ""))
		}
	}
}

func (a *app) previewPush(args []string, options exchange.PushOptions) error {
	records, err := a.pending(args)
	if err != nil {
		return err
	}
	if !a.json {
		p, err := plan.OfDrafts(a.ctx, a.w, records)
		if err != nil {
			return err
		}
		a.printPlan(p)
	}
	held := false
	err = a.printDrafts(records, func(draft exchange.Draft) {
		obstacle := draft.Obstacle(options)
		held = held || obstacle != "" || draft.State == workspace.Conflict
		if obstacle != "" && !a.json {
			a.say("  blocked: %s", obstacle)
		}
	})
	return errors.Join(err, refuseIf(held))
}

// change runs an edit of many documents, or with --dry-run only shows what it would do.
func (a *app) change(what string, dryRun bool, edit func(*workspace.Tx) error) error {
	if dryRun {
		return a.previewChange(edit)
	}
	var changed int
	err := a.w.Update(a.ctx, what, func(tx *workspace.Tx) error {
		if err := edit(tx); err != nil {
			return err
		}
		changed = tx.Changed()
		return warnOfEmergencies(tx)
	})
	if err == nil {
		a.say("%d changed", changed)
	}
	return err
}

// changeTeam is change for an edit of the team's catalogue alone, where a count of documents would say nothing. The edit words its own outcome.
func (a *app) changeTeam(what string, dryRun bool, edit func(*workspace.Tx) (outcome string, err error)) error {
	var outcome string
	run := func(tx *workspace.Tx) (err error) {
		outcome, err = edit(tx)
		return err
	}
	var err error
	if dryRun {
		_, err = a.w.DryRun(a.ctx, 0, run)
		outcome = "Without --dry-run: " + outcome
	} else {
		err = a.w.Update(a.ctx, what, run)
	}
	if err == nil {
		a.say("%s", outcome)
	}
	return err
}

// plannedUnasked bounds the edits whose plan is worked out without being asked for, since that takes about as long as the edit.
const plannedUnasked = 2000

func warnOfEmergencies(tx *workspace.Tx) error {
	if tx.Changed() > plannedUnasked {
		return nil
	}
	p, err := plan.OfAction(tx)
	namedAlready := slices.ContainsFunc(tx.Warnings(), editing.IsOfLostTarget)
	for _, line := range p.Lines {
		if line.Topic == plan.EmergencyLost && (line.Leaver == nil || !namedAlready) {
			tx.Warn(lineText(line))
		}
	}
	return err
}

func (a *app) previewChange(edit func(*workspace.Tx) error) error {
	const shown = 1000
	preview, err := plan.DryRun(a.ctx, a.w, shown, edit)
	if err != nil {
		return err
	}
	a.printPlan(preview.Plan)
	for _, doc := range preview.Documents {
		a.printChanges(doc.Ref, doc.Name, string(doc.State), doc.Changes)
	}
	a.say("%d would change", preview.Total)
	return nil
}
