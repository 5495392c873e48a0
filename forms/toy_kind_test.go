package forms

import (
	"slices"
	"testing"

	"mcadmin/internal/exchange"
	"mcadmin/internal/fleet/checks"
	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// A kind that nothing else knows of: each user's pager.
func init() {
	page := &schema.Section{Title: "Pager"}
	schema.Register(&schema.Kind{
		Name: "pager", Label: "Pager settings", Noun: "pager", Scope: schema.User, Stage: schema.StageUsers,
		AUID: "org.example.pager", MediaType: "application/vnd.example.pager+xml", Path: "users/{id}/pager-{index}.xml",
		Element: "pager", Namespace: schema.Binding{Prefix: "p", URI: "urn:example:pager"},
		Sections: []*schema.Section{page},
		Table: func() *schema.Row {
			return &schema.Row{Type: schema.Container, Section: page, Children: []*schema.Row{
				{Name: "owner", Attribute: true, Type: schema.URI, Min: 1, Identity: true, Refers: schema.TargetUser, Label: "Owner", Marks: []mark.Mark{mark.ID}},
				{Name: "title", Type: schema.Text, Label: "Title", Marks: []mark.Mark{mark.Name}},
				{Name: "volume", Type: schema.Int, Range: &schema.Range{Max: 9}, Min: 1, Initial: "5", Label: "Volume"},
				{Name: "paged-by", Type: schema.URI, Max: schema.Unbounded, Key: ".", Refers: schema.TargetUser, Label: "Paged by"},
			}}
		},
		Check: func(root schema.Field) {
			if volume := root.At("volume"); volume.Text() == "0" {
				volume.Report(schema.Problem{Severity: schema.Warning, Rule: "silent", Message: "The pager is silent."})
			}
		},
	})
}

func TestAKindFromOneFileWorksEverywhere(t *testing.T) {
	server := fx.Serve(t, practice.Options{})
	w := fx.Workspace(t, "cms", server.Root)
	update := func(change func(*workspace.Tx) error) { fx.Check(t, w.Update(t.Context(), "", change)) }
	push := func(want string) {
		t.Helper()
		session := fx.Must(exchange.Connect(t.Context(), w, nil))
		defer session.Close()
		outcomes := fx.Must(session.Push(t.Context(), fx.Must(w.Records(t.Context(), workspace.Filter{Pending: true})), exchange.PushOptions{}))
		if got := exchange.Summarise(outcomes); got != want {
			t.Fatalf("got %s, want %s: %+v", got, want, outcomes)
		}
	}

	ref := fx.Must(model.ParseRef("pager:sip:e1@example.org"))
	update(func(tx *workspace.Tx) (err error) {
		ref, err = editing.Create(tx, ref, model.Ref{}, editing.Naming(ref.Kind, "Night pager"), fx.Edits(ref.Kind, "paged-by+=sip:control@example.org"))
		return err
	})
	fx.Want(t, w, ref, "volume", "5")

	f, source := show(t, fx.Must(w.Document(t.Context(), ref)))
	enter(t, controlOf(t, f, "volume"), "0")
	fx.Must(w.Edit(t.Context(), ref, model.Replace{XML: source.doc.Bytes()}))
	if problems := fx.Must(checks.Validate(t.Context(), w)); !slices.ContainsFunc(problems, func(p workspace.Problem) bool { return p.Rule == "silent" }) {
		t.Errorf("validate finds %v", problems)
	}
	if found := fx.Must(w.List(t.Context(), workspace.Filter{Text: "night"})); len(found) != 1 || found[0].Ref != ref {
		t.Errorf("the search finds %v", found)
	}
	push("1 created")

	moved := fx.Must(model.ParseRef("pager:sip:e9@example.org#1"))
	update(func(tx *workspace.Tx) error { return editing.ChangeID(tx, ref.ID, moved.ID) })
	update(func(tx *workspace.Tx) error { return editing.ChangeID(tx, "sip:control@example.org", "") })
	push("1 created, 1 deleted")
	if doc := server.Holds(moved); server.Holds(ref) != nil || fx.Value(doc, "@owner") != moved.ID || fx.Value(doc, "paged-by") != "" {
		t.Errorf("after the renaming the server holds\n%s", doc.Bytes())
	}

	update(func(tx *workspace.Tx) error { return editing.ChangeID(tx, moved.ID, "") })
	push("1 deleted")
}
