package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"mcadmin/internal/workspace"
	"mcadmin/model"
)

func (a *app) eachDocument(verb string, args []string, do func(*workspace.Tx, model.Ref) error) error {
	refs, err := a.refs(args)
	if err != nil {
		return err
	}
	return a.w.Update(a.ctx, verb+" "+strings.Join(args, ", "), func(tx *workspace.Tx) (err error) {
		for i := 0; err == nil && i < len(refs); i++ {
			err = do(tx, refs[i])
		}
		return err
	})
}

func (a *app) rm() *cobra.Command {
	return a.command(spec{use: "rm DOC...", short: "Mark documents for deletion at the next push", access: reads, examples: "rm " + exampleGroup}, func(args []string) error {
		return a.eachDocument("Delete", args, (*workspace.Tx).Delete)
	})
}

func (a *app) revert() *cobra.Command {
	var to int64
	c := a.command(spec{use: "revert DOC...", short: "Drop drafts, or restore an earlier version as a draft", access: reads, examples: "revert " + exampleUser + "\nrevert service --to 12"}, func(args []string) error {
		if to == 0 {
			return a.eachDocument("Discard the draft of", args, (*workspace.Tx).Revert)
		}
		return a.eachDocument("Restore an earlier version of", args, func(tx *workspace.Tx, ref model.Ref) error { return tx.Restore(ref, workspace.Version(to)) })
	})
	c.Flags().Int64Var(&to, "to", 0, "a version `NUMBER` from the log")
	return c
}

func (a *app) step(step workspace.Step) *cobra.Command {
	name := strings.ToLower(step.String())
	short := map[workspace.Step]string{workspace.Undo: "Take back the latest edit", workspace.Redo: "Make an edit again that was undone"}[step]
	return a.command(spec{use: name, short: short, access: reads, examples: name}, func([]string) error {
		what, _, err := a.w.TakeStep(a.ctx, step)
		if err == nil {
			a.say("%s: %s", step, what)
		}
		return err
	})
}
