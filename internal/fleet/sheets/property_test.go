package sheets

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"mcadmin/internal/fleet/editing"
	"mcadmin/internal/fleet/roles"
	"mcadmin/internal/sheet"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/testkit/specimen"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

func TestDeletedRowsAreNeverMistakenForNewcomers(t *testing.T) {
	random := rand.New(rand.NewPCG(15, 1))
	for round := range 500 {
		var all, unlisted, deleted []string
		for i := range 1 + random.IntN(200) {
			all = append(all, fmt.Sprintf("sip:%d-%d@x", round, i))
		}
		traces, remaining, share := ringTraces(north.ID, all), rings{}, random.Float64()
		for i, id := range all {
			if i > 0 && random.Float64() < share {
				deleted = append(deleted, id)
			} else {
				remaining.add(memberSubject(north.ID, id), traces[memberSubject(north.ID, id)])
			}
		}
		newcomers := random.IntN(6)
		for i := range newcomers {
			unlisted = append(unlisted, fmt.Sprintf("sip:new-%d@x", i))
		}
		exported, doubtful := remaining[userSubject(north.ID)].sortOut(north.ID, append(unlisted, deleted...))
		if slices.ContainsFunc(exported, func(id string) bool { return !slices.Contains(deleted, id) }) ||
			slices.ContainsFunc(deleted, func(id string) bool { return !slices.Contains(exported, id) && !slices.Contains(doubtful, id) }) ||
			doubtful != nil && (newcomers < 2 || len(deleted) <= followers) {
			t.Fatalf("round %d: %v deleted; %v exported, %v doubtful", round, deleted, exported, doubtful)
		}
	}
}

// awkward are texts that a sheet or a spreadsheet might alter.
var awkward = []string{
	`=HYPERLINK("x") <script>`, "'+1", "two\nlines, 007", "@_x0041_", "007", "1/2", "1.5", "true", "yes", "#N/A", "1E5", "12345678901234567890",
	"a  b", "Ze\u0301", "\u200fשלום", "Straż; Łęczna", `say "hi"`, "-", "50%", "2026-03-04",
}

func TestAnUneditedExportChangesNothingWhateverHappenedSince(t *testing.T) {
	for seed := range fx.Seeds(6) {
		w, random := station(t), rand.New(rand.NewPCG(15, seed))
		saveCrew(t, w)
		fx.Put(t, w, specimen.Full(t, model.KindProfile, 18), specimen.Full(t, model.KindGroup, 18), fx.New(model.Ref{Kind: e1.Kind, ID: e1.ID, Index: 2}))
		var files [][]byte
		for round := range 4 {
			for _, shape := range []Shape{UserSheet, Roster} {
				files = append(files, exported(t, w, []sheet.Format{sheet.CSV, sheet.XLSX}[random.IntN(2)], Export{Shape: shape}))
			}
			for step := range 12 {
				happen(t, w, random, fmt.Sprint("n", round, "-", step))
			}
			for i, file := range files {
				if o := load(t, w, file, request{Options: Options{RemoveOthers: random.IntN(2) == 0}}); o.err != nil || o.changed != 0 {
					t.Fatalf("seed %d, round %d, file %d: %d changed\n%s", seed, round, i, o.changed, o.said)
				}
			}
		}
	}
}

// happen does one thing that an administrator might. One that is refused is as good as any.
func happen(t *testing.T, w *workspace.Workspace, random *rand.Rand, fresh string) {
	one := func(kind model.Kind) model.Ref {
		held := append(workspace.Refs(fx.Must(w.List(t.Context(), workspace.Filter{Kind: kind}))), model.Ref{Kind: kind, ID: "sip:none@x"})
		return held[random.IntN(max(len(held)-1, 1))]
	}
	user, group, text := one(model.KindProfile), one(model.KindGroup), awkward[random.IntN(len(awkward))]
	either := []model.Ref{user, user, group}[random.IntN(3)]
	edit := func(ref model.Ref, edit model.Edit) { _, _, _ = editing.Edit(t.Context(), w, ref, edit) }
	act := func(change func(*workspace.Tx) error) { _ = w.Update(t.Context(), "Change", change) }
	switch random.IntN(12) {
	case 0, 1:
		fields := columnFields(user.Kind)
		for range 20 {
			values := []string{text, "true", "false", fmt.Sprint(random.IntN(200)), group.ID}
			edit(user, model.Set{Field: fields[random.IntN(len(fields))], Value: values[random.IntN(len(values))]})
		}
	case 2:
		edit(user, fx.Edits(user.Kind, name+"="+text, "ProfileName="+text))
	case 3:
		edit(group, fx.Edits(group.Kind, "list+="+user.ID+" tel:+1555;ext=1", memberPath(user, "display-name="+text), memberPath(user, "user-priority=3")))
	case 4:
		edit(group, fx.Edits(group.Kind, "list-="+user.ID))
	case 5:
		edit(user, fx.Edits(user.Kind, groups+"+="+group.ID))
	case 6:
		act(func(tx *workspace.Tx) error { return editing.ChangeID(tx, either.ID, fx.User(fresh).ID) })
	case 7:
		act(func(tx *workspace.Tx) error { return editing.ChangeID(tx, either.ID, "") })
	case 8:
		fx.Put(t, w, fx.New(fx.User(fresh)), fx.New(model.Ref{Kind: user.Kind, ID: user.ID, Index: 3}))
	case 9:
		act(func(tx *workspace.Tx) error { return roles.Give(tx, "Crew", []model.Ref{user}, nil) })
	case 10:
		act(func(tx *workspace.Tx) error { return editing.Suspend(tx, user.ID) })
	case 11:
		_, _, _ = w.TakeStep(t.Context(), workspace.Undo)
	}
}

func FuzzStamp(f *testing.F) {
	l := legendOf([]string{"a", "b", "c"})
	f.Add("Engine 1", "007")
	f.Fuzz(func(t *testing.T, a, b string) {
		s := stamp{subject: hash(a), traces: []trace{traceOf(a), trace(b), "no"}}
		if again, err := l.read(strings.ToUpper(l.write(s))); err != nil || again.subject != s.subject || !slices.Equal(again.traces, s.traces) {
			t.Errorf("%+v reads as %+v, %v", s, again, err)
		}
		if _, err := l.read(spell([]byte(a))); err == nil && a != string(unspell(l.write(s))) {
			t.Errorf("%q passes for a stamp", a)
		}
	})
}
