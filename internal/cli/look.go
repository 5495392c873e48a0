package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/kinds"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// selection is the flags that choose profiles.
type selection struct {
	filter            workspace.Filter
	group, permission string
}

func (s *selection) flags(c *cobra.Command) *cobra.Command {
	f := c.Flags()
	f.StringVar(&s.filter.Text, "search", "", "only those whose name, ID, organisation or type holds these `WORDS`")
	f.StringVar(&s.group, "group", "", "only the members of the group with this `ID`")
	f.StringVar(&s.filter.Organisation, "organisation", "", "only users of the organisation with this `NAME`")
	f.StringVar(&s.filter.ParticipantType, "type", "", "only users of this participant `TYPE`")
	f.StringVar(&s.permission, "can", "", "only users with this `PERMISSION`")
	return c
}

func (s *selection) narrows() bool {
	return s.group+s.permission+s.filter.Organisation+s.filter.ParticipantType != ""
}

func (s *selection) users(a *app) (workspace.Filter, error) {
	if s.permission != "" {
		found, err := fleet.FindPermissions(s.permission)
		if err != nil {
			return s.filter, usageError{err}
		}
		f := found[max(0, slices.IndexFunc(found, func(f model.Field) bool { return fleet.KindOf(f) == s.filter.Kind }))]
		s.filter.Kind = cmp.Or(s.filter.Kind, fleet.KindOf(f))
		s.filter.Permission = f.Row().Name
	}
	return editing.InGroup(a.ctx, a.w, s.filter, bareID(s.group))
}

func entryColumns(e workspace.Entry) []string {
	state := string(e.State)
	if e.Errors > 0 {
		state += ", has errors"
	}
	return []string{e.Ref.String(), state, e.Name}
}

func kindOf(text string) (model.Kind, error) {
	kind := model.Kind(strings.TrimSuffix(text, "s"))
	if kind.Info().Kind != kind {
		return "", usagef("%q is no kind of document: use one of %s", text, kindNames(kinds.All()))
	}
	return kind, nil
}

func kindNames(all []model.Kind) string {
	names := make([]string, len(all))
	for i, kind := range all {
		names[i] = string(kind)
	}
	return strings.Join(names, ", ")
}

func (a *app) list() *cobra.Command {
	var chosen selection
	return chosen.flags(a.command(spec{use: "list [KIND]", short: "List documents", access: reads, lists: true, examples: "list\nlist profile --search engine --json"}, func(args []string) (err error) {
		if len(args) > 0 {
			if chosen.filter.Kind, err = kindOf(args[0]); err != nil {
				return err
			}
		}
		filter := chosen.filter
		if chosen.narrows() {
			if workspace.CategoryOf(filter.Kind) != workspace.Users {
				chosen.filter.Kind = "" // these flags choose users
			}
			filter, err = chosen.users(a)
		}
		if err != nil {
			return err
		}
		entries, err := a.w.List(a.ctx, filter)
		return errors.Join(err, table(a, entries, entryColumns))
	}))
}

func (a *app) status() *cobra.Command {
	return a.command(spec{use: "status", short: "List the drafts and conflicts", access: reads, lists: true, examples: "status"}, func([]string) error {
		entries, err := a.w.List(a.ctx, workspace.Filter{Pending: true})
		if err == nil && len(entries) == 0 {
			a.note("No drafts.")
		}
		return errors.Join(err, table(a, entries, entryColumns))
	})
}

func (a *app) cat() *cobra.Command {
	var version int64
	var base bool
	c := a.command(spec{use: "cat DOC", short: "Print a document's XML", access: reads, examples: "cat " + exampleUser + "\ncat service --base"}, func(args []string) error {
		record, err := a.record(args[0])
		switch {
		case version == 0 && base:
			version = int64(record.Reference())
		case version == 0:
			version = int64(record.Head)
		}
		data, readErr := a.w.Bytes(a.ctx, workspace.Version(version))
		if err = cmp.Or(err, readErr); err == nil && data == nil {
			err = fmt.Errorf("%s: %w", args[0], workspace.ErrNotFound)
		}
		if err == nil {
			_, err = a.out.Write(data)
		}
		return err
	})
	c.Flags().BoolVar(&base, "base", false, "the server's version, without the draft")
	c.Flags().Int64Var(&version, "version", 0, "a version `NUMBER` from the log")
	return c
}

func (a *app) record(text string) (workspace.Record, error) {
	ref, err := a.ref(text)
	if err != nil {
		return workspace.Record{}, err
	}
	return a.w.Record(a.ctx, ref)
}

func (a *app) get() *cobra.Command {
	return a.command(spec{use: "get DOC FIELD", short: "Print the value in force, or a list's IDs", access: reads,
		examples: "get " + exampleUser + " allow-emergency-group-call\nget " + exampleGroup + " list"}, func(args []string) error {
		_, doc, err := a.document(args[0])
		if err != nil {
			return err
		}
		f, err := doc.Field(args[1])
		switch {
		case err != nil:
			return err
		case !f.IsSingle():
			return usagef("%s lies in a list: name the item, as in entry[ID]", f)
		case !f.IsItem() && !f.List().IsZero():
			for _, key := range doc.Keys(f) {
				a.say("%s", key)
			}
			return nil
		}
		for above := f; !above.IsZero(); above = above.Parent() {
			if above.IsItem() && !doc.Has(above) {
				return fmt.Errorf("%s: %w", above.Label(), model.ErrNoSuchItem)
			}
		}
		if f.Row().IsContainer() && f.At("uri-entry").IsZero() {
			return usagef("%s holds other fields, not a value; `mcadmin fields %s` lists them", f.Label(), doc.Kind())
		}
		_, err = fmt.Fprintln(a.out, doc.Get(f).Text)
		return err
	})
}

func (a *app) printChanges(ref model.Ref, name, state string, changes []model.Change) {
	a.say("%s", harmless(strings.TrimSpace(fmt.Sprintf("%s  %s  %s", ref, state, name)), ""))
	for _, change := range changes {
		a.say("  %s  [%s]", harmless(change.String(), ""), change.Field.Row().Name)
	}
}

func (a *app) log() *cobra.Command {
	var limit int
	c := a.command(spec{use: "log [DOC]", short: "Show who changed what and when", access: reads, lists: true, examples: "log\nlog " + exampleUser}, func(args []string) error {
		refs, err := a.refs(args)
		if err != nil {
			return err
		}
		events, err := a.w.History(a.ctx, append(refs, model.Ref{})[0], limit)
		return errors.Join(err, table(a, events, func(e workspace.Event) []string {
			return []string{e.Time.Format(time.DateTime), fmt.Sprint("version ", e.After), e.Who(), e.Ref.String(), e.Describe()}
		}))
	})
	c.Flags().IntVarP(&limit, "limit", "n", 0, "only the latest `N` (default: all)")
	return c
}

func (a *app) fields() *cobra.Command {
	var markdown bool
	c := a.command(spec{use: "fields KIND", short: "List a kind's fields", lists: true, examples: "fields profile\nfields group --json"}, func(args []string) error {
		kind := model.Kind(args[0])
		if model.TableOf(kind) == nil {
			return usagef("there are fields for %s, but none for %q", kindNames(kinds.WithTables()), args[0])
		}
		if markdown {
			a.printFieldReference(kind)
			return nil
		}
		return table(a, describeFields(kind), func(f fieldInfo) []string { return []string{f.Path, string(f.Type), f.Label} })
	})
	c.Flags().BoolVar(&markdown, "markdown", false, "print the manual's field reference")
	return c
}
