package workspace

import (
	"bytes"
	"compress/gzip"
	"database/sql"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"mcadmin/internal/catalogue"
	"mcadmin/model"
)

var unit = model.Ref{Kind: model.KindProfile, ID: "sip:engine-4@example.org", Index: 1}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// filled returns the path of a closed workspace with one profile in it.
func filled(t *testing.T) string {
	w := must(Open(t.Context(), filepath.Join(t.TempDir(), "a #1?.db"), Options{Create: true}))
	check(t, w.Update(t.Context(), "Create", func(tx *Tx) error { return tx.Create(Prepare(unit, must(model.New(unit, 18)))) }))
	check(t, w.Close())
	return w.path
}

func execute(t *testing.T, path, statements string) {
	db := must(sql.Open("sqlite", address(path, "")))
	must(db.Exec(statements))
	check(t, db.Close())
}

func holdsUnit(t *testing.T, path string) {
	t.Helper()
	w := must(Open(t.Context(), path, Options{}))
	_, err := w.Document(t.Context(), unit)
	check(t, errors.Join(err, w.Close()))
}

func TestFilesThatCannotBeOpenedAreLeftAlone(t *testing.T) {
	text, foreign, newer, cut := filepath.Join(t.TempDir(), "notes.txt"), filepath.Join(t.TempDir(), "other.db"), filled(t), filled(t)
	check(t, os.WriteFile(text, []byte("Engine 4\n"), 0o600))
	execute(t, foreign, `CREATE TABLE t (x)`)
	execute(t, newer, `PRAGMA user_version = 99`)
	check(t, os.Truncate(cut, 5000))
	for path, want := range map[string]error{text: ErrNotWorkspace, foreign: ErrNotWorkspace, newer: ErrNewer, cut: ErrDamaged} {
		before := must(os.ReadFile(path))
		if _, err := Open(t.Context(), path, Options{Create: true}); !errors.Is(err, want) || !strings.Contains(err.Error(), path) || !bytes.Equal(before, must(os.ReadFile(path))) {
			t.Errorf("%s: %v, want %v", path, err, want)
		}
	}
	if _, err := Open(t.Context(), text+".db", Options{}); !errors.Is(err, ErrMissing) {
		t.Error(err)
	}
}

func TestOnlyTheOwnerCanReadTheFile(t *testing.T) {
	if mode := must(os.Stat(filled(t))).Mode().Perm(); mode != 0o600 {
		t.Errorf("mode %o", mode)
	}
}

func TestAFullDiskLosesNothing(t *testing.T) {
	w := must(Open(t.Context(), filled(t), Options{}))
	must(w.writer.Exec(`PRAGMA max_page_count = 1`)) // SQLite then answers as it does when the disk is full
	name := model.TableOf(model.KindProfile).MustField("ProfileName")
	var long []string
	for i := range 20000 {
		long = append(long, mentionToken(string(rune(i))))
	}
	if _, err := w.Edit(t.Context(), unit, model.Set{Field: name, Value: strings.Join(long, "")}); !errors.Is(err, ErrDiskFull) {
		t.Errorf("got %v", err)
	}
	must(w.writer.Exec(`PRAGMA max_page_count = 100000`))
	must(w.Edit(t.Context(), unit, model.Set{Field: name, Value: "Day"}))
	if events := must(w.History(t.Context(), unit, 0)); len(events) != 2 {
		t.Errorf("%+v", events)
	}
	check(t, w.Close())
}

func TestRestoreKeepsWhatItReplaces(t *testing.T) {
	path, backup := filled(t), filepath.Join(t.TempDir(), "backup.db")
	w := must(Open(t.Context(), path, Options{}))
	check(t, w.Backup(t.Context(), backup))
	if w.Backup(t.Context(), backup) == nil || w.Backup(t.Context(), path) == nil {
		t.Error("a backup replaced a file")
	}
	check(t, w.Update(t.Context(), "Delete", func(tx *Tx) error { return tx.Delete(unit) }))
	kept := must(Restore(t.Context(), path, backup))
	must(w.Document(t.Context(), unit)) // also for a program that has it open
	check(t, w.Close())
	if old := must(Open(t.Context(), kept, Options{})); must(old.Record(t.Context(), unit)).State != Gone || old.Close() != nil {
		t.Error("the replaced workspace was not kept")
	}
	check(t, os.Truncate(path, 5000))
	if _, err := Restore(t.Context(), backup, path); !errors.Is(err, ErrDamaged) {
		t.Errorf("restoring from a damaged file: %v", err)
	}
	holdsUnit(t, backup)
	kept = must(Restore(t.Context(), path, backup))
	if must(os.Stat(kept)).Size() != 5000 {
		t.Error("the damaged workspace was not kept")
	}
	holdsUnit(t, path)
}

func TestAMigrationBacksUpFirstAndIsAllOrNothing(t *testing.T) {
	w := must(Open(t.Context(), filled(t), Options{}))
	if err := w.migrate(t.Context(), append(slices.Clone(migrations), `DROP TABLE versions; nonsense`)); err == nil {
		t.Error("a broken migration went through")
	}
	must(w.Document(t.Context(), unit))
	check(t, w.migrate(t.Context(), append(slices.Clone(migrations), `CREATE TABLE later (x)`)))
	backups := slices.DeleteFunc(must(os.ReadDir(filepath.Dir(w.path))), func(e os.DirEntry) bool { return !strings.HasSuffix(e.Name(), ".bak") })
	if must(formatOf(t.Context(), w.reader)) != len(migrations)+1 || len(backups) == 0 {
		t.Fatalf("backups: %v", backups)
	}
	holdsUnit(t, filepath.Join(filepath.Dir(w.path), backups[0].Name()))
	check(t, w.Close())
}

// The fixture was stored by the release that brought format 1, and is never made again.
func TestAWorkspaceOfFormat1OpensWhole(t *testing.T) {
	path := filepath.Join(t.TempDir(), "old.db")
	check(t, os.WriteFile(path, must(io.ReadAll(must(gzip.NewReader(bytes.NewReader(must(os.ReadFile("testdata/format-1.db.gz"))))))), 0o600))
	w, ctx := must(Open(t.Context(), path, Options{})), t.Context()
	states := map[string]State{}
	for _, r := range must(w.Records(ctx, Filter{})) {
		states[r.Title()] = r.State
		for _, v := range []Version{r.Head, r.Base, r.Theirs} {
			must(w.Version(ctx, v))
		}
	}
	for title, want := range map[string]State{"Engine 1": Synced, "Engine 2": Conflict, "Engine 3": Deleted, "Engine 4": Edited, "Löschzug 9": New, "Service configuration": Synced} {
		if states[title] != want {
			t.Errorf("%s is %q, want %s", title, states[title], want)
		}
	}
	found, _, err := w.Search(ctx, Filter{Category: Users, Text: "lösch", Limit: 5})
	check(t, err)
	hasMarks := must(FromTeam(ctx, w, func(team *catalogue.Catalogue) bool {
		return len(team.Holders("Crew")) == 1 && len(team.SignOffs()) == 1
	}))
	pushed := slices.ContainsFunc(must(w.History(ctx, model.Ref{}, 0)), func(e Event) bool { return e.Comment == "Spring roster" })
	if len(found) != 1 || !pushed || len(must(w.Geofences(ctx))) == 0 || !hasMarks || must(w.Settings(ctx)).Author() != "Control" {
		t.Error("search, history, areas, roles, reviews or settings are missing")
	}
	if _, _, err = w.TakeStep(ctx, Undo); err != nil || must(w.Record(ctx, unit)).State != Synced {
		t.Errorf("undo: %v", err)
	}
	check(t, w.Close())
}
