package sheets

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"mcadmin/internal/plaintext"
	"mcadmin/internal/sheet"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

var (
	e1, e2, e3   = fx.User("e1"), fx.User("e2"), fx.User("e3")
	north, south = fx.Group("north"), fx.Group("south")
)

const (
	name      = "MCPTTUserID/display-name"
	groups    = "OnNetwork/MCPTTGroupInfo"
	emergency = "allow-emergency-group-call"
	discovery = "MCPTTPrivateRecipient/ProSeUserID-entry/DiscoveryGroupID"
)

var flags = Controls{
	Encoding: "--encoding", Tab: "--tab", Column: "--column", Domain: "--domain",
	RemoveOthers: "--remove-others", SkipHidden: "--skip-hidden", Replace: "--replace",
}

// station has three users, the group north with the first two, and the empty group south.
func station(t testing.TB) *workspace.Workspace {
	w := fx.Workspace(t)
	const fire = "MissionCriticalOrganization=Fire"
	fx.Put(t, w,
		fx.New(e1, name+"=Engine 1", fire, groups+"+="+north.ID, "ImplicitAffiliations+="+north.ID, emergency+"=true", "Priority=10"),
		fx.New(e2, name+"=Engine 2", fire, groups+"+="+north.ID, emergency+"=true", "Priority=10"),
		fx.New(e3, name+"=Engine 3", fire),
		fx.New(north, "list-service/display-name=Fire North", "list+="+e1.ID+" "+e2.ID),
		fx.New(south, "list-service/display-name=Fire South"))
	return w
}

func update(t testing.TB, w *workspace.Workspace, change func(*workspace.Tx) error) {
	t.Helper()
	fx.Check(t, w.Update(t.Context(), "Change", change))
}

// request is how a file is imported.
type request struct {
	Choices
	Options
}

// outcome is what an import did and said.
type outcome struct {
	Result
	layout  *Layout
	changed int
	said    string // the summary, the warnings and the error
	err     error
}

func (o outcome) refusal() (refusal *Refusal) {
	errors.As(o.err, &refusal)
	return refusal
}

func load(t testing.TB, w *workspace.Workspace, data []byte, how request) (o outcome) {
	t.Helper()
	how.Controls = flags
	book, err := sheet.Parse(data, plaintext.Encoding{})
	fx.Check(t, err)
	o.layout = fx.Must(Understand("sheet", book, how.Choices))
	said := o.layout.Summary()
	o.err = w.Update(t.Context(), "Import", func(tx *workspace.Tx) (err error) {
		o.Result, err = Import(tx, o.layout, how.Options)
		o.changed = tx.Changed()
		said = append(said, tx.Warnings()...)
		return err
	})
	if o.err != nil {
		said = append(said, o.err.Error())
	}
	o.said = strings.Join(said, "\n")
	return o
}

func (o outcome) says(t testing.TB, parts ...string) outcome {
	t.Helper()
	for _, part := range parts {
		if !fx.Says(o.said, part) {
			t.Errorf("%q is not in:\n%s", part, o.said)
		}
	}
	return o
}

func accepted(t testing.TB, w *workspace.Workspace, data []byte, how request) outcome {
	t.Helper()
	o := load(t, w, data, how)
	fx.Check(t, o.err)
	return o
}

func refused(t testing.TB, w *workspace.Workspace, data []byte, how request) outcome {
	t.Helper()
	before := fx.Must(w.Stamp(t.Context()))
	o := load(t, w, data, how)
	if o.refusal() == nil || fx.Must(w.Stamp(t.Context())) != before {
		t.Fatalf("it was not refused:\n%s", o.said)
	}
	return o
}

func unchanged(t testing.TB, w *workspace.Workspace, data []byte, how request) outcome {
	t.Helper()
	o := accepted(t, w, data, how)
	if o.changed != 0 {
		t.Errorf("%d documents changed:\n%s", o.changed, o.said)
	}
	return o
}

func sample(file string) []byte { return fx.Must(os.ReadFile(filepath.Join("testdata", file))) }

func written(t testing.TB, format sheet.Format, fill func(sheet.Writer) error) []byte {
	var file bytes.Buffer
	fx.Check(t, sheet.Write(&file, format, fill))
	return file.Bytes()
}

func exported(t testing.TB, w *workspace.Workspace, format sheet.Format, export Export) []byte {
	return written(t, format, func(out sheet.Writer) error { return export.Write(t.Context(), w, out) })
}

// grid is a sheet that a test edits as a person would. Its first row is the headings.
type grid [][]string

func gridOf(data []byte) (g grid) {
	for _, row := range fx.Must(sheet.Parse(data, plaintext.Encoding{})).Tabs[0].Rows {
		cells := row.Cells()
		for len(g) > 0 && len(cells) < len(g[0]) {
			cells = append(cells, "")
		}
		g = append(g, cells)
	}
	return g
}

func users(t testing.TB, w *workspace.Workspace) grid {
	return gridOf(exported(t, w, sheet.CSV, Export{Shape: UserSheet}))
}

func members(t testing.TB, w *workspace.Workspace) grid {
	return gridOf(exported(t, w, sheet.CSV, Export{Shape: Roster}))
}

// row returns the first row that has an ID in one of its first two cells.
func (g grid) row(ref model.Ref) int {
	return slices.IndexFunc(g, func(row []string) bool { return slices.Contains(row[:2], ref.ID) })
}

func (g grid) set(ref model.Ref, heading, value string) grid {
	g[g.row(ref)][slices.Index(g[0], heading)] = value
	return g
}

func (g grid) without(ref model.Ref) grid { return slices.Delete(g, g.row(ref), g.row(ref)+1) }

// keep deletes every column but the stamps and some others.
func (g grid) keep(headings ...string) (kept grid) {
	for _, row := range g {
		var cells []string
		for _, heading := range headings {
			cells = append(cells, row[slices.Index(g[0], heading)])
		}
		kept = append(kept, append(cells, row[len(row)-1]))
	}
	return kept
}

func (g grid) file(t testing.TB) []byte {
	return written(t, sheet.CSV, func(out sheet.Writer) error { return sheet.WriteRows(out, g) })
}

func memberPath(ref model.Ref, path string) string { return "list/entry[" + ref.ID + "]/" + path }

func ids(refs ...model.Ref) string {
	var all []string
	for _, ref := range refs {
		all = append(all, ref.ID)
	}
	return strings.Join(all, " ")
}
