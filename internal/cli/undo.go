package cli

import (
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"mcadmin/internal/workspace"
	"mcadmin/model"
)

func (a *app) rm() *cobra.Command {
	return a.command(spec{use: "rm DOC...", short: "Mark documents for deletion at the next push", access: reads, examples: "rm " + exampleGroup}, func(args []string) error {
		return a.eachDocument("Delete", args, (*workspace.Tx).Delete)
	})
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

func (a *app) eachDocument(verb string, args []string, do func(*workspace.Tx, model.Ref) error) error {
	refs, err := a.refs(args)
	if err != nil {
		return err
	}
	return a.w.Update(a.ctx, verb+" "+strings.Join(args, ", "), func(tx *workspace.Tx) (err error) {
		tx.KeepUnlinked()
		for i := 0; err == nil && i < len(refs); i++ {
			err = do(tx, refs[i])
		}
		return err
	})
}

func (a *app) revert() *cobra.Command {
	var to int64
	var linked bool
	s := spec{use: "revert DOC...", short: "Drop drafts, or restore an earlier version as a draft", access: reads}
	s.examples = "revert " + exampleUser + "\nrevert " + exampleUser + " --linked\nrevert service --to 12"
	c := a.command(s, func(args []string) error {
		switch {
		case to != 0:
			restore := func(tx *workspace.Tx, ref model.Ref) error { return tx.Restore(ref, workspace.Version(to)) }
			return a.eachDocument("Restore an earlier version of", args, restore)
		case linked:
			return a.revertLinked(args)
		}
		return a.revertAlone(args)
	})
	c.Flags().Int64Var(&to, "to", 0, "a version `NUMBER` from the log")
	c.Flags().BoolVar(&linked, "linked", false, "also take out of other drafts what the same actions put there")
	c.MarkFlagsMutuallyExclusive("to", "linked")
	return c
}

func (a *app) revertLinked(args []string) error {
	refs, err := a.refs(args)
	if err != nil {
		return err
	}
	return a.change("Discard the draft of "+strings.Join(args, ", ")+", and what is linked to it", false, func(tx *workspace.Tx) error {
		return tx.RevertLinked(refs...)
	})
}

// revertAlone names the linked drafts that it leaves.
func (a *app) revertAlone(args []string) error {
	refs, err := a.refs(args)
	if err != nil {
		return err
	}
	const named = 5
	var left []string
	for _, ref := range refs {
		linked, err := a.w.Linked(a.ctx, ref, named+len(refs))
		if err != nil {
			return err
		}
		for _, other := range linked {
			if !slices.Contains(refs, other.Ref) && !slices.Contains(left, other.Ref.String()) {
				left = append(left, other.Ref.String())
			}
		}
	}
	if err := a.eachDocument("Discard the draft of", args, (*workspace.Tx).Revert); err != nil || len(left) == 0 {
		return err
	}
	if len(left) > named {
		left = append(left[:named], "and more")
	}
	a.note("Linked drafts are left as they are: %s.", strings.Join(left, ", "))
	a.note("To take the same edits out of them too: undo, then revert --linked.")
	return nil
}

func (a *app) takeBack() *cobra.Command {
	var dryRun bool
	s := spec{use: "take-back [BATCH]", short: "Draft the reverse of the last push, or of the one with a batch number from `log --json`", access: reads}
	s.examples = "take-back --dry-run\ntake-back 412"
	return dryRunFlag(a.command(s, func(args []string) error {
		batch, err := a.w.LatestPush(a.ctx)
		if err != nil {
			return err
		}
		if len(args) > 0 {
			number, err := strconv.ParseInt(args[0], 10, 64)
			if err != nil {
				return usagef("%q is no batch number; `mcadmin log --json` gives them", args[0])
			}
			batch = workspace.ActionID(number)
		}
		return a.change("Take back a push", dryRun, func(tx *workspace.Tx) error { return tx.TakeBackPush(batch) })
	}), &dryRun)
}
