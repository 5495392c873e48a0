package workspace

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"modernc.org/sqlite"
)

// aside names a file beside the workspace.
func (w *Workspace) aside(why string) string {
	return fmt.Sprintf("%s.%s-%s.bak", w.path, why, time.Now().Format("20060102-150405.000"))
}

// Backup writes a complete copy, which is itself a workspace, to a file that does not exist yet.
func (w *Workspace) Backup(ctx context.Context, path string) error {
	if _, err := os.Lstat(path); err == nil {
		return fmt.Errorf("%s: %w; choose another name for the backup", path, fs.ErrExist)
	}
	part, err := os.CreateTemp(filepath.Dir(path), ".mcadmin-backup-*")
	if err != nil {
		return (&Workspace{path: path}).wrapFileError(&fs.PathError{Op: "create", Path: path, Err: errors.Unwrap(err)})
	}
	defer func() { _ = os.Remove(part.Name()) }() // gone already unless something failed
	if _, err = w.writer.ExecContext(ctx, `VACUUM INTO ?`, part.Name()); err == nil {
		err = part.Sync()
	}
	if err = errors.Join(err, part.Close()); errors.Is(w.wrapFileError(err), ErrDamaged) {
		return w.wrapFileError(err)
	} else if err != nil {
		return (&Workspace{path: path}).wrapFileError(err)
	}
	return os.Rename(part.Name(), path)
}

// Restore makes the workspace at path a copy of a backup. What was there is kept beside it, under the name returned.
func Restore(ctx context.Context, path, backup string) (kept string, err error) {
	// Working on a copy leaves the backup untouched, even when it needs migrating.
	dir, err := os.MkdirTemp("", "mcadmin-restore-")
	if err != nil {
		return "", err
	}
	defer func() { _ = os.RemoveAll(dir) }() // the system clears what is left
	copied := filepath.Join(dir, "backup.db")
	if err := copyChecked(ctx, backup, copied); err != nil {
		return "", err
	}
	w, kept, err := setAside(ctx, path)
	if err != nil {
		return "", err
	}
	return kept, errors.Join(w.wrapFileError(w.overwriteWith(ctx, copied)), w.Close())
}

func copyChecked(ctx context.Context, from, to string) error {
	source := &Workspace{path: from}
	if err := source.claim(false); err != nil {
		return source.wrapFileError(err)
	}
	source.connect()
	err := source.Backup(ctx, to) // reads every page, so it also finds damage
	if err = errors.Join(err, source.Close()); err != nil {
		return err
	}
	if info, err := os.Stat(from); err != nil || info.Size() == 0 {
		return source.wrapFileError(ErrNotWorkspace)
	}
	copied, err := Open(ctx, to, Options{})
	if fault := (*FileError)(nil); errors.As(err, &fault) {
		return &FileError{from, fault.Cause}
	} else if err != nil {
		return err
	}
	return copied.Close()
}

// setAside keeps what is at path, and returns an open workspace there.
func setAside(ctx context.Context, path string) (w *Workspace, kept string, err error) {
	_, missing := os.Stat(path)
	kept = (&Workspace{path: path}).aside("before-restore")
	w, err = Open(ctx, path, Options{Create: true})
	if missing != nil {
		return w, "", err
	}
	if err == nil {
		if settings, _ := w.Settings(ctx); settings.ReadOnly() {
			err = ErrReadOnly
		} else if err = w.Backup(ctx, kept); err == nil {
			return w, kept, nil
		}
		err = errors.Join(err, w.Close())
	}
	if !errors.Is(err, ErrDamaged) && !errors.Is(err, ErrNotWorkspace) {
		return nil, "", err
	}
	for _, suffix := range []string{"", "-wal", "-shm"} {
		if err := os.Rename(path+suffix, kept+suffix); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, "", err
		}
	}
	w, err = Open(ctx, path, Options{Create: true})
	return w, kept, err
}

// overwriteWith uses SQLite's own backup, which is atomic and safe while others have the file open.
func (w *Workspace) overwriteWith(ctx context.Context, source string) error {
	conn, err := w.writer.Conn(ctx)
	if err != nil {
		return err
	}
	return errors.Join(conn.Raw(func(driver any) error {
		restorer, ok := driver.(interface {
			NewRestore(string) (*sqlite.Backup, error)
		})
		if !ok {
			return errors.ErrUnsupported
		}
		restore, err := restorer.NewRestore(address(source, "mode=ro"))
		if err != nil {
			return err
		}
		_, err = restore.Step(-1)
		return errors.Join(err, restore.Finish())
	}), conn.Close())
}

// StaleDraftsWarning says what to do about the drafts of a workspace that has just been restored, or returns "".
func (w *Workspace) StaleDraftsWarning(ctx context.Context) (string, error) {
	drafts, err := w.Count(ctx, Filter{Pending: true})
	if err != nil || drafts == 0 {
		return "", err
	}
	return fmt.Sprintf("The backup holds drafts (%d), which may be stale: they may have been pushed or given up since, and pushing "+
		"them again could reverse later changes. Pull, then look through the changes before you push.", drafts), nil
}
