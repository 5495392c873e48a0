package workspace_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

var engine = fx.User("Engine 4")

func take(t *testing.T, w *workspace.Workspace, step workspace.Step) {
	t.Helper()
	_, _, err := w.TakeStep(t.Context(), step)
	fx.Check(t, err)
}

func TestUndoAndRedoSurviveARestart(t *testing.T) {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.New(engine))
	fx.Edit(t, w, engine, "Priority=1")
	fx.Edit(t, w, engine, "Priority=2")
	take(t, w, workspace.Undo)
	w = fx.Open(t, w.Path())
	fx.Want(t, w, engine, "Priority", "1")
	take(t, w, workspace.Redo)
	fx.Want(t, w, engine, "Priority", "2")
	take(t, w, workspace.Undo)
	fx.Edit(t, w, engine, "Priority=3")
	if _, _, err := w.TakeStep(t.Context(), workspace.Redo); !errors.Is(err, workspace.ErrNoStep) {
		t.Errorf("redo after a new edit: %v", err)
	}
	for range 3 {
		take(t, w, workspace.Undo)
	}
	fx.State(t, w, engine, workspace.Gone)
	take(t, w, workspace.Redo)
	fx.Want(t, w, engine, "Priority", "0")
}

func TestTypingIsOneStep(t *testing.T) {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.New(engine))
	name := model.TableOf(model.KindProfile).MustField("ProfileName")
	for _, text := range []string{"D", "Da", "Day"} {
		fx.Must(w.Edit(t.Context(), engine, model.Set{Field: name, Value: text}))
	}
	if events := fx.Must(w.History(t.Context(), engine, 0)); len(events) != 2 || events[0].What != "Set Profile name to Day" {
		t.Errorf("%+v", events)
	}
	take(t, w, workspace.Undo)
	fx.Want(t, w, engine, "ProfileName", "")
}

func TestEditsThatCancelOutLeaveTheBytesThatArrived(t *testing.T) {
	original := strings.ReplaceAll(string(fx.New(engine).Bytes()), `"`, `'`)
	w := fx.Workspace(t)
	fx.Put(t, w, fx.Must(model.Parse([]byte(original))))
	fx.Edit(t, w, engine, "Priority=9")
	fx.Edit(t, w, engine, "Priority=0")
	if got := string(fx.Must(w.Document(t.Context(), engine)).Bytes()); got != original {
		t.Errorf("got\n%s", got)
	}
}

func TestTwoProgramsNeverOverwriteEachOther(t *testing.T) {
	group, first := fx.Group("All"), fx.Workspace(t)
	fx.Put(t, first, fx.New(group))
	var running sync.WaitGroup
	for n, w := range []*workspace.Workspace{first, fx.Open(t, first.Path())} {
		running.Go(func() {
			for i := range 15 {
				if _, err := w.Edit(t.Context(), group, fx.Edits(model.KindGroup, fmt.Sprintf("list+=sip:%d-%d@x", n, i))); err != nil {
					t.Error(err)
				}
			}
		})
	}
	running.Wait()
	if size := fx.Must(first.Record(t.Context(), group)).Size; size != 30 {
		t.Errorf("%d members", size)
	}
}

func TestAFailedActionChangesNothing(t *testing.T) {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.New(engine))
	for _, edits := range [][]string{{"Priority=5", "Priority=999"}, {"MCPTTUserID=sip:other@x"}} {
		if _, err := w.Edit(t.Context(), engine, fx.Edits(model.KindProfile, edits...)); err == nil {
			t.Errorf("%v went through", edits)
		}
	}
	preview := fx.Must(w.DryRun(t.Context(), 5, func(tx *workspace.Tx) error { return tx.Edit(engine, fx.Edits(model.KindProfile, "Priority=7")) }))
	fx.Want(t, w, engine, "Priority", "0")
	if preview.Total != 1 || preview.Documents[0].Changes[0].After != "7" || len(fx.Must(w.History(t.Context(), engine, 0))) != 1 {
		t.Errorf("%+v", preview)
	}
}

func TestListsAndSearch(t *testing.T) {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.Example()...)
	fx.Edit(t, w, fx.User("Engine 9"), `MCPTTUserID/display-name=O'Neil "100%" OR *`)
	names := func(filter workspace.Filter) string {
		filter.Limit = 3
		found, _, err := w.Search(t.Context(), filter)
		fx.Check(t, err)
		var all []string
		for _, e := range found {
			all = append(all, e.Name)
		}
		return strings.Join(all, ", ")
	}
	for want, filter := range map[string]workspace.Filter{
		"Engine 4, Engine 14, Engine 24":        {Text: "ENGINE 4"},
		"Patrol 1, Patrol 10, Patrol 11":        {Text: "patrol 1"},
		"Löschfahrzeug Süd 30":                  {Text: "LO\u0308SCH"},
		"구급차 40":                                {Text: "구급"},
		`O'Neil "100%" OR *`:                    {Text: `o'neil "100%" or *`},
		"":                                      {Text: `%"_; drop`},
		"Engine 12":                             {Text: "ngine-12@EXAMPLE.o 2"},
		"Fire Command":                          {Category: workspace.Groups, Text: "command"},
		"Police Control 1":                      {Kind: model.KindProfile, Text: "pol", Permission: "allow-enable-disable-user"},
		"Battalion 1, Battalion 2, Battalion 3": {Text: "bat", ParticipantType: "supervisor", Organisation: "county fire"},
	} {
		if got := names(filter); got != want {
			t.Errorf("%+v finds %q, want %q", filter, got, want)
		}
	}
	if got := names(workspace.Filter{Text: "ineeng"}); got != "" {
		t.Errorf("pieces in the wrong order find %q", got)
	}
	mentioning := fx.Must(w.List(t.Context(), workspace.Filter{Mentioning: fx.User("Patrol 40").ID, Kind: model.KindProfile}))
	if got := workspace.Refs(mentioning); !slices.Equal(got, []model.Ref{fx.User("Patrol 39"), fx.User("Patrol 40")}) {
		t.Errorf("mentioned by %v", got)
	}
}

func TestReadOnlyRefusesEveryEdit(t *testing.T) {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.New(engine))
	locked := fx.Must(workspace.Open(t.Context(), w.Path(), workspace.Options{ReadOnly: true}))
	defer func() { fx.Check(t, locked.Close()) }()
	if err := locked.Configure(t.Context(), map[workspace.Key]string{workspace.KeyReadOnly: "false"}); !errors.Is(err, workspace.ErrReadOnly) {
		t.Errorf("settings: %v", err)
	}
	refuses := func(w *workspace.Workspace) {
		_, editErr := w.Edit(t.Context(), engine, fx.Edits(model.KindProfile, "Priority=1"))
		_, _, undoErr := w.TakeStep(t.Context(), workspace.Undo)
		if !errors.Is(editErr, workspace.ErrReadOnly) || !errors.Is(undoErr, workspace.ErrReadOnly) || w.SetNote(t.Context(), "note", "") != nil {
			t.Errorf("edit: %v, undo: %v", editErr, undoErr)
		}
	}
	refuses(locked)
	fx.Check(t, w.Configure(t.Context(), map[workspace.Key]string{workspace.KeyReadOnly: "yes"}))
	refuses(w)
}

func TestSettingsAreChecked(t *testing.T) {
	w := fx.Workspace(t)
	for key, value := range map[workspace.Key]string{"cms": "https://admin:hunter2@cms.example.org", "gms": "gms.example.org", "release": "17", "path-profile": "users/me/profile", "parallel": "0", "colour": "red"} {
		if err := w.Configure(t.Context(), map[workspace.Key]string{key: value}); err == nil || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s=%s: %v", key, value, err)
		}
	}
	fx.Put(t, w, fx.New(model.Ref{Kind: model.KindService, ID: "example.org"}))
	fx.Check(t, w.Configure(t.Context(), map[workspace.Key]string{workspace.KeyRelease: "19"}))
	if warnings := fx.Must(w.Record(t.Context(), fx.Service)).Warnings; warnings != 4 {
		t.Errorf("%d warnings after changing the release, want those for T25 to T27 and C27", warnings)
	}
}
