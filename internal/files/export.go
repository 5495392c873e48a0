package files

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// otherPrefix is where a file of no known kind is kept, since nothing in it says where it belongs.
const otherPrefix = "other/global/"

// Name returns a file name for a document that is legal everywhere. No two documents share one, even where case is ignored.
func Name(ref model.Ref) string {
	identity := strings.Trim(ref.ID+" "+ref.Device, " ")
	if ref.Kind == model.KindOther {
		identity = strings.TrimSuffix(strings.TrimPrefix(identity, otherPrefix), ".xml")
	}
	plain := strings.TrimPrefix(identity, "sip:")
	safe := strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= '0' && r <= '9' || strings.ContainsRune("@.+-", r) {
			return r
		}
		return '_'
	}, strings.ToLower(plain))
	parts := []string{string(ref.Kind)}
	if identity != "" {
		parts = append(parts, safe[:min(len(safe), 100)])
		if safe != plain || plain == identity || len(safe) > 100 {
			parts = append(parts, strconv.FormatInt(workspace.Hash(ref.String())%(1<<46), 36))
		}
	}
	if strings.Contains(ref.Kind.Info().Path, "{index}") {
		parts = append(parts, strconv.Itoa(ref.Index))
	}
	return strings.Join(parts, "_") + ".xml"
}

// Export writes documents into a folder as they are now, one file each, and returns how many.
// The workspace remembers the versions, so that a file which comes back brings only its own changes.
func Export(ctx context.Context, w *workspace.Workspace, dir string, entries []workspace.Entry, progress work.Progress) (int, error) {
	dir, err := filepath.Abs(dir)
	if err == nil {
		err = os.MkdirAll(dir, 0o700)
	}
	if err != nil {
		return 0, err
	}
	var exports []workspace.Export
	for _, entry := range entries {
		if entry.Head != 0 {
			exports = append(exports, workspace.Export{Entry: entry, Path: filepath.Join(dir, Name(entry.Ref))})
		}
	}
	var done atomic.Int64
	written := make([]workspace.Export, len(exports))
	const atOnce = 16 // each file waits for the disk
	err = work.Each(ctx, len(exports), atOnce, func(i int) error {
		data, err := w.Bytes(ctx, exports[i].Head)
		if err == nil {
			err = WriteBytes(exports[i].Path, data)
		}
		if err == nil {
			written[i] = exports[i]
			progress.Report(int(done.Add(1)), len(exports))
		}
		return err
	})
	written = slices.DeleteFunc(written, func(e workspace.Export) bool { return e.Path == "" })
	noteErr := w.NoteExports(context.WithoutCancel(ctx), written)
	if errors.Is(noteErr, workspace.ErrNotWritable) { // nothing can be imported into such a workspace either
		noteErr = nil
	}
	return len(written), errors.Join(err, noteErr)
}
