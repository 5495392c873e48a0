package workspace

import (
	"errors"
	"fmt"
	"io/fs"
	"syscall"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// Refusals.
var (
	ErrNotFound = errors.New("it is not in the workspace")
	ErrExists   = errors.New("it is in the workspace already")
	ErrReadOnly = errors.New("nothing can be edited or pushed in read-only mode")
	ErrStale    = errors.New("it has been changed meanwhile")
)

// What can be wrong with the file. They come wrapped in a *FileError.
var (
	ErrMissing      = errors.New("there is no workspace here yet; import or pull something to start one")
	ErrNotWorkspace = errors.New("this is not an mcadmin workspace, and it has been left as it is")
	ErrNewer        = errors.New("a newer version of mcadmin wrote this workspace; upgrade to open it")
	ErrDamaged      = errors.New("the workspace is damaged; restore a backup")
	ErrDiskFull     = errors.New("the disk is full or failing, so nothing was saved; free some space and try again")
	ErrNotWritable  = errors.New("the file or its folder cannot be written to; change its permissions, or copy it elsewhere")
	ErrBusy         = errors.New("another program is writing to the workspace; try again when it has finished")
)

// FileError reports a fault of the workspace's file.
type FileError struct {
	Path  string
	Cause error
}

func (e *FileError) Error() string { return fmt.Sprintf("%s: %v", e.Path, e.Cause) }

func (e *FileError) Unwrap() error { return e.Cause }

// wrapFileError puts the faults of SQLite and the file system in plain words, and passes other errors on.
func (w *Workspace) wrapFileError(err error) error {
	var fault *sqlite.Error
	var explained *FileError
	var system *fs.PathError
	switch {
	case err == nil, errors.As(err, &explained):
		return err
	case errors.As(err, &fault):
		if cause := causes[fault.Code()&0xff]; cause != nil {
			err = cause
		}
	case errors.As(err, &system) && system.Path == w.path || errors.As(err, &system) && system.Op == "mkdir":
		if errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EROFS) {
			err = ErrNotWritable
		}
	case errors.Is(err, ErrMissing), errors.Is(err, ErrNotWorkspace), errors.Is(err, ErrNewer), errors.Is(err, ErrDamaged):
	default:
		return err
	}
	return &FileError{w.path, err}
}

var causes = map[int]error{
	sqlite3.SQLITE_FULL: ErrDiskFull, sqlite3.SQLITE_IOERR: ErrDiskFull, sqlite3.SQLITE_CORRUPT: ErrDamaged, sqlite3.SQLITE_NOTADB: ErrDamaged,
	sqlite3.SQLITE_READONLY: ErrNotWritable, sqlite3.SQLITE_CANTOPEN: ErrNotWritable, sqlite3.SQLITE_PERM: ErrNotWritable, sqlite3.SQLITE_BUSY: ErrBusy,
}

func isBusy(err error) bool { return errors.Is(err, ErrBusy) }
