package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"mcadmin/internal/fleet"
	"mcadmin/internal/fleet/checks"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/roles"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

func (a *app) create() *cobra.Command {
	var like, name string
	var given []string
	var joins []string
	c := a.command(spec{use: "new KIND [ID]", short: "Create a profile, a group or a document of another kind", access: creates,
		examples: "new profile sip:engine-31@example.org --name 'Engine 31' --from " + exampleUser + "\nnew group sip:flood@example.org --temporary sip:fire-west@example.org,sip:police-west@example.org\nnew service example.org\nnew mcvideo-profile " + exampleID}, func(args []string) error {
		id := append(args, "")[1]
		ref, err := newRef(args[0], id)
		if err != nil {
			return err
		}
		if given != nil && !fleet.IsProfile(ref.Kind) {
			return usagef("only a user can be given a role")
		}
		var source model.Ref
		if like != "" {
			if source, err = a.ref(like); err != nil {
				return err
			}
		}
		edits := []model.Edit{editing.Naming(ref.Kind, name)}
		if joins != nil {
			edits = append(edits, editing.MakeTemporary(joins))
		}
		err = a.w.Update(a.ctx, "Create "+cmp.Or(name, id, args[0]), func(tx *workspace.Tx) (err error) {
			if err := mustBeFirst(tx, ref); err != nil {
				return err
			}
			ref, err = editing.Create(tx, ref, source, edits...)
			for i := 0; err == nil && i < len(given); i++ {
				err = roles.Equipping(given[i])(tx, ref)
			}
			return err
		})
		if err == nil {
			a.say("%s", ref)
		}
		return err
	})
	c.Flags().StringVar(&like, "from", "", "copy all but the identity from this `DOC`")
	c.Flags().StringVar(&name, "name", "", "the user's or group's `NAME`")
	c.Flags().StringArrayVar(&given, "role", nil, "give the user the role with this `NAME`: its settings, groups and aliases")
	c.Flags().StringSliceVar(&joins, "temporary", nil, "make a temporary group that joins the groups with these `IDS`")
	return c
}

// newRef reads the address of a new document. That of a service configuration holds the organisation's domain.
func newRef(kind, id string) (model.Ref, error) {
	if kinds.Of(model.Kind(kind)).Scope == schema.Global {
		return model.Ref{Kind: model.Kind(kind), ID: id}, nil
	}
	ref, err := model.ParseRef(kind + ":" + id)
	if err != nil || ref.Kind != model.Kind(kind) {
		return ref, usagef("write `new profile ID`, `new profile ID#INDEX`, `new group ID` or `new service DOMAIN`; the kinds are %s",
			kindNames(kinds.WithTables()))
	}
	return ref, nil
}

// mustBeFirst refuses a user's document without an index if they have one of that kind already.
func mustBeFirst(tx *workspace.Tx, ref model.Ref) error {
	if ref.Index != model.AnyIndex {
		return nil
	}
	others, err := tx.RecordsOf(ref.ID)
	if slices.ContainsFunc(others, func(r workspace.Record) bool { return r.Ref.Kind == ref.Kind && r.Head != 0 }) {
		return fmt.Errorf("%s: %w; for a further %s write ID#INDEX", ref, workspace.ErrExists, kinds.Of(ref.Kind).Noun)
	}
	return err
}

// finder reads field paths: a document, or for many documents their table.
type finder interface {
	Field(path string) (model.Field, error)
}

func editable(in finder, path string) (model.Field, error) {
	f, err := in.Field(path)
	if err == nil && f.Row().ReadOnly {
		err = fmt.Errorf("%s is the server's to write", f.Label())
	}
	return f, err
}

// cutAssignment splits at the first = outside brackets, since an ID may hold one.
func cutAssignment(text string) (path, value string, ok bool) {
	depth := 0
	for i, r := range text {
		switch r {
		case '[':
			depth++
		case ']':
			depth--
		case '=':
			if depth <= 0 {
				return text[:i], text[i+1:], true
			}
		}
	}
	return text, "", false
}

func assignments(in finder, texts []string) (edits []model.Edit, err error) {
	for _, text := range texts {
		path, value, ok := cutAssignment(text)
		if !ok {
			return nil, usagef("%q gives no value: write FIELD=VALUE", text)
		}
		f, err := editable(in, path)
		if err != nil {
			return nil, err
		}
		edits = append(edits, model.Set{Field: f, Value: value})
	}
	return edits, nil
}

func removals(in finder, paths []string) (edits []model.Edit, err error) {
	for _, path := range paths {
		f, err := editable(in, path)
		if err != nil {
			return nil, err
		}
		edits = append(edits, model.Unset{Field: f})
	}
	return edits, nil
}

func together(edits []model.Edit) model.Edit {
	if len(edits) == 1 {
		return edits[0]
	}
	words := make([]string, len(edits))
	for i, edit := range edits {
		words[i] = edit.String()
	}
	return model.Batch{What: strings.Join(words, "; "), Edits: edits}
}

// editing is a command that makes edits of one document from its other arguments.
func (a *app) editing(s spec, build func(doc *model.Document, args []string) ([]model.Edit, error)) *cobra.Command {
	var alone, outOfRules bool
	s.access = reads
	c := a.command(s, func(args []string) error {
		ref, doc, err := a.document(args[0])
		if err != nil {
			return err
		}
		edits, err := build(doc, args[1:])
		if err != nil {
			return err
		}
		if edits, err = editing.WithNames(a.ctx, a.w, edits); err != nil {
			return err
		}
		edit := together(edits)
		switch {
		case alone && outOfRules:
			return usagef("--only leaves all else as it is, so it does not go with --rules")
		case alone:
			_, err = a.w.Edit(a.ctx, ref, edit)
			return err
		case outOfRules:
			edit = editing.OutOfRules{Edit: edit}
		}
		_, others, err := editing.Edit(a.ctx, a.w, ref, edit)
		switch {
		case err != nil || others == 0:
		case slices.ContainsFunc(edits, preselects):
			a.note("The user's other profile is no longer pre-selected.")
		default:
			a.note("The other side followed, in %d more.", others)
		}
		return err
	})
	if strings.Contains(s.use, "LIST") {
		c.Flags().BoolVar(&alone, "only", false, "for a membership, leave the other side (the profile, or the group) as it is")
	}
	if strings.HasPrefix(s.use, "remove") {
		c.Flags().BoolVar(&outOfRules, "rules", false, "also take a member who leaves out of the group's rules that name them")
	}
	return c
}

func preselects(edit model.Edit) bool {
	set, ok := edit.(model.Set)
	return ok && kinds.Is(set.Field, mark.Preselected)
}

func (a *app) set() *cobra.Command {
	return a.editing(spec{use: "set DOC FIELD=VALUE...", short: "Give fields values, all or none",
		examples: "set " + exampleUser + " allow-emergency-group-call=true Priority=20\nset service adhoc-group-call/hang-time=1m30s"},
		func(doc *model.Document, args []string) ([]model.Edit, error) { return assignments(doc, args) })
}

func (a *app) unset() *cobra.Command {
	return a.editing(spec{use: "unset DOC FIELD...", short: "Remove fields, so that their defaults hold", examples: "unset " + exampleUser + " allow-regroup"},
		func(doc *model.Document, args []string) ([]model.Edit, error) { return removals(doc, args) })
}

func (a *app) add() *cobra.Command {
	return a.editing(spec{use: "add DOC LIST ID...", short: "Add to a list; a membership changes both the group and the profile",
		examples: "add " + exampleGroup + " list " + exampleID + "\nadd " + exampleUser + " FunctionalAliasList sip:commander@roles.example.org"},
		func(doc *model.Document, args []string) ([]model.Edit, error) {
			list, err := editable(doc, args[0])
			if len(args) == 2 {
				return []model.Edit{model.Add{List: list, ID: args[1]}}, err
			}
			return []model.Edit{model.AddAll{List: list, IDs: args[1:]}}, err
		})
}

func (a *app) remove() *cobra.Command {
	return a.editing(spec{use: "remove DOC LIST ID...", short: "Take items out of a list; a membership changes both the group and the profile", examples: "remove " + exampleGroup + " list " + exampleID},
		func(doc *model.Document, args []string) ([]model.Edit, error) {
			list, err := editable(doc, args[0])
			return []model.Edit{model.Remove{List: list, IDs: args[1:]}}, err
		})
}

func (a *app) fix() *cobra.Command {
	var dryRun bool
	return dryRunFlag(a.command(spec{use: "fix DOC", short: "Apply every fix that the document's findings offer", access: reads, examples: "fix " + exampleUser + " --dry-run"}, func(args []string) error {
		ref, err := a.ref(args[0])
		if err != nil {
			return err
		}
		across, err := checks.CheckDocument(a.ctx, a.w, ref)
		if err != nil {
			return err
		}
		return a.change("Fix "+args[0], dryRun, func(tx *workspace.Tx) error {
			return errors.Join(checks.FixAll(tx, across), tx.EditEach([]model.Ref{ref}, nil, func(_ model.Ref, doc *model.Document) error { return mend(ref, doc) }))
		})
	}), &dryRun)
}

// mend checks again after each fix, since one may move what another names.
func mend(ref model.Ref, doc *model.Document) error {
	tried := map[string]bool{}
	for {
		findings := doc.Check(ref)
		i := slices.IndexFunc(findings, func(f model.Finding) bool { return f.Fix != nil && !tried[f.Field.String()+f.Message] })
		if i < 0 {
			return nil
		}
		tried[findings[i].Field.String()+findings[i].Message] = true
		if err := doc.Apply(findings[i].Fix); err != nil {
			return err
		}
	}
}
