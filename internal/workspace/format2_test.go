package workspace

import (
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"testing"
)

// Release 1.0.0 stored this workspace after a colleague had disabled e1, a priority had clashed, and the draft was discarded.
func TestUndoingADiscardOfFormat1BringsTheConflictBack(t *testing.T) {
	packed := must(os.ReadFile("testdata/format-1-discarded-conflict.db.gz"))
	path := filepath.Join(t.TempDir(), "old.db")
	check(t, os.WriteFile(path, must(io.ReadAll(must(gzip.NewReader(bytes.NewReader(packed))))), 0o600))
	w := must(Open(t.Context(), path, Options{}))
	for _, want := range []State{Conflict, Synced} {
		_, ref, err := w.TakeStep(t.Context(), Undo)
		check(t, err)
		r := must(w.Record(t.Context(), ref))
		if r.State != want || must(w.Version(t.Context(), r.Server())).Root().Get("Status").Text != "false" {
			t.Errorf("it is %s, want %s over a disabled profile", r.State, want)
		}
	}
	check(t, w.Close())
}
