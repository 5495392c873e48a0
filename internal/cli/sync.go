package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"mcadmin/internal/connection"
	"mcadmin/internal/exchange"
	"mcadmin/internal/plaintext"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// exchanging runs a pull or push, signing in first where that is needed and somebody can answer, and prints the outcomes.
func (a *app) exchanging(run func(*exchange.Session) ([]exchange.Outcome, error)) error {
	session, err := a.connect()
	if err != nil {
		return usageError{err}
	}
	defer session.Close()
	session.Progress = a.progress()
	session.AcceptMissing = a.acceptMissing
	outcomes, err := run(session)
	if a.json {
		err = errors.Join(err, emit(a, append([]exchange.Outcome{}, outcomes...)))
	} else {
		a.printOutcomes(outcomes)
	}
	if err == nil || len(outcomes) > 0 {
		a.note("%s", exchange.Summarise(outcomes))
	}
	if slices.ContainsFunc(outcomes, func(o exchange.Outcome) bool { return errors.Is(o.Err, exchange.ErrUnconfirmed) }) {
		a.note("If the address is right and those documents really are not there, repeat this with --accept-missing.")
	}
	failed := slices.ContainsFunc(outcomes, func(o exchange.Outcome) bool { return !o.Result.OK() })
	return cmp.Or(err, exchange.ConnectionFault(outcomes), refuseIf(failed))
}

func (a *app) connect() (*exchange.Session, error) {
	session, err := exchange.Connect(a.ctx, a.w, nil)
	if _, interactive := terminal(a.In); !interactive || !errors.Is(err, connection.ErrSignedOut) {
		return session, err
	}
	settings, _ := a.w.Settings(a.ctx) // they have just been read
	if _, err = a.signIn(settings); err != nil {
		return nil, err
	}
	return exchange.Connect(a.ctx, a.w, nil)
}

// printOutcomes leaves out the unchanged where there are many, and those that a fault of the connection names.
func (a *app) printOutcomes(outcomes []exchange.Outcome) {
	for _, o := range outcomes {
		if !exchange.Hopeless(o.Err) && (o.Result != exchange.Unchanged || len(outcomes) < 20) {
			a.printChanges(o.Ref, o.Detail, string(o.Result), o.Changes)
		}
	}
}

func (a *app) acceptMissingFlag(c *cobra.Command) {
	c.Flags().BoolVar(&a.acceptMissing, "accept-missing", false, "believe \"not found\" although nothing shows that this is the right server")
}

func (a *app) pull() *cobra.Command {
	var follow, directory bool
	var list, xui string
	c := a.command(spec{use: "pull [DOC...]", short: "Fetch documents, or refresh all that are known; drafts are merged, never discarded", access: creates, lists: true,
		examples: "pull\npull " + exampleGroup + " --follow\npull --list ids.txt\npull --directory"}, func(args []string) (err error) {
		text := strings.Join(args, "\n")
		if list != "" {
			more, err := plaintext.ReadText(list)
			if _, _, bad := exchange.ParseList(more); err != nil || bad != nil {
				return usageError{cmp.Or(err, fmt.Errorf("%s: %w", list, bad))}
			}
			text += "\n" + more
		}
		if _, _, err := exchange.ParseList(text); err != nil {
			return usageError{err}
		}
		return a.exchanging(func(s *exchange.Session) ([]exchange.Outcome, error) {
			switch {
			case directory || xui != "":
				refs, err := s.Discover(a.ctx, xui)
				if err != nil {
					return nil, err
				}
				return s.Pull(a.ctx, refs, follow)
			case text == "":
				return s.Refresh(a.ctx)
			}
			return s.PullList(a.ctx, text, follow)
		})
	})
	c.Flags().BoolVar(&follow, "follow", false, "also fetch the groups, members and service configuration that they lead to")
	c.Flags().StringVar(&list, "list", "", "a `FILE` of documents or bare IDs, one a line")
	c.Flags().BoolVar(&directory, "directory", false, "fetch what the server's directory lists")
	c.Flags().StringVar(&xui, "xui", "", "the `USER` whose directory to read (default: the setting directory-xui)")
	a.acceptMissingFlag(c)
	return c
}

func (a *app) push() *cobra.Command {
	var options exchange.PushOptions
	var dryRun bool
	c := a.command(spec{use: "push [DOC...]", short: "Upload drafts, merging what others have changed", access: reads, lists: true,
		examples: "push --dry-run\npush -m 'Emergency button for Engine 4'"}, func(args []string) error {
		if dryRun {
			return a.previewPush(args, options)
		}
		records, err := a.pending(args)
		if err != nil {
			return err
		}
		if settings, err := a.w.Settings(a.ctx); err != nil || settings.ReadOnly() {
			return cmp.Or(err, workspace.ErrReadOnly)
		}
		return a.exchanging(func(s *exchange.Session) ([]exchange.Outcome, error) { return s.Push(a.ctx, records, options) })
	})
	c.Flags().StringVarP(&options.Comment, "comment", "m", "", "a `TEXT` for the history")
	c.Flags().BoolVar(&options.AllowInvalid, "allow-invalid", false, "push although a draft adds errors")
	c.Flags().BoolVar(&options.AllowNoMembers, "allow-no-members", false, "push a group that the server gave without its members")
	a.acceptMissingFlag(c)
	return dryRunFlag(c, &dryRun)
}

func (a *app) resolve() *cobra.Command {
	var mine, theirs bool
	c := a.command(spec{use: "resolve DOC [FIELD...]", short: "Show a conflict, or settle its clashing fields; merged ones stay merged", access: reads, lists: true,
		examples: "resolve " + exampleUser + "\nresolve " + exampleUser + " --mine\nresolve " + exampleUser + " --theirs Priority\nresolve " + exampleUser + " Priority=40"}, func(args []string) error {
		ref, err := a.ref(args[0])
		if err != nil {
			return err
		}
		conflict, err := exchange.ConflictOf(a.ctx, a.w, ref)
		if err != nil {
			return err
		}
		var side model.Side
		switch {
		case mine:
			side = model.Mine
		case theirs:
			side = model.Theirs
		}
		if side != "" || len(args) > 1 {
			decisions, err := decisionsOn(conflict, side, args[1:])
			if err == nil {
				conflict, err = exchange.Decide(a.ctx, a.w, conflict, decisions, true)
			}
			if err != nil {
				return err
			}
			if conflict.Open() == 0 {
				a.note("Resolved. Push to send what is left of the draft.")
				return nil
			}
		}
		return errors.Join(a.printConflict(conflict), errReported)
	})
	c.Flags().BoolVar(&mine, "mine", false, "keep your values")
	c.Flags().BoolVar(&theirs, "theirs", false, "take the server's values")
	c.MarkFlagsMutuallyExclusive("mine", "theirs")
	return c
}

func decisionsOn(conflict exchange.Conflict, side model.Side, args []string) (map[string]model.Decision, error) {
	if len(args) == 0 {
		return conflict.All(side), nil
	}
	decisions := map[string]model.Decision{}
	for _, arg := range args {
		path, value, typed := cutAssignment(arg)
		steps := strings.ReplaceAll("/"+path, "/anyExt", "")
		matches := slices.DeleteFunc(slices.Clone(conflict.Clashes), func(c model.Clash) bool {
			key := strings.ReplaceAll("/"+c.Key, "/anyExt", "")
			return !strings.HasSuffix(key, steps) && !strings.HasSuffix(key, steps+"/uri-entry")
		})
		switch {
		case len(matches) != 1:
			return nil, usagef("%q names %d of the clashing fields; `mcadmin resolve DOC` lists them", path, len(matches))
		case !typed && side == "":
			return nil, usagef("say --mine or --theirs for %s, or write FIELD=VALUE", path)
		case !typed:
			decisions[matches[0].Key] = model.Decision{Side: side}
		case !matches[0].Typeable:
			return nil, usagef("%s takes --mine or --theirs, not a third value", matches[0].Label)
		default:
			if _, err := matches[0].Field.Row().Parse(value); err != nil {
				return nil, err
			}
			decisions[matches[0].Key] = model.Decision{Side: model.Other, Value: value}
		}
	}
	return decisions, nil
}

func (a *app) printConflict(c exchange.Conflict) error {
	if a.json {
		return emit(a, c)
	}
	for _, clash := range c.Clashes {
		a.say("%s  [%s]\n  base:    %s\n  mine:    %s\n  server:  %s", clash.Label, clash.Key, clash.Base, clash.Mine, clash.Theirs)
		if clash.Decision.Side != "" {
			a.say("  decided: %s %s", clash.Decision.Side, clash.Decision.Value)
		}
	}
	for _, change := range c.Theirs {
		a.say("from the server: %s", change)
	}
	for _, change := range c.Mine {
		a.say("from the draft: %s", change)
	}
	return nil
}
