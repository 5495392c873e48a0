// Package workspace keeps documents, their drafts and their history in one SQLite
// file, with the indexes that answer lists and searches without parsing anything.
package workspace

import (
	"bytes"
	"context"
	"database/sql"
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// Options say how a workspace is opened.
type Options struct {
	Create   bool // make the file if it is missing
	ReadOnly bool // refuse edits and pushes, whatever the workspace's own setting says
}

// Workspace is an open workspace. It is safe for concurrent use, also beside other processes.
type Workspace struct {
	path           string
	locked         bool
	reader, writer *sql.DB

	mu     sync.Mutex // held while writing
	typing typingRun

	hearWarnings atomic.Pointer[func([]string)]
}

// DefaultPath returns MCADMIN_WORKSPACE, or else a file in the user's data folder.
func DefaultPath() string {
	if path := os.Getenv("MCADMIN_WORKSPACE"); path != "" {
		return path
	}
	return filepath.Join(DataDir(), "workspace.db")
}

// DataDir returns the program's folder among the user's data.
func DataDir() string {
	dir := os.Getenv("XDG_DATA_HOME")
	if home, _ := os.UserHomeDir(); dir == "" && runtime.GOOS == "linux" {
		dir = filepath.Join(home, ".local", "share")
	} else if dir == "" {
		dir, _ = os.UserConfigDir() // the working folder serves where there is no home
	}
	return filepath.Join(dir, "mcadmin")
}

// Open opens a workspace, and migrates one from an earlier version after backing it up.
func Open(ctx context.Context, path string, options Options) (*Workspace, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	w := &Workspace{path: path, locked: options.ReadOnly}
	if err := w.claim(options.Create); err != nil {
		return nil, w.wrapFileError(err)
	}
	w.connect()
	if err = w.migrate(ctx, migrations); err == nil {
		err = w.ensureIndex(ctx)
	}
	if err == nil {
		err = w.carryOverMarks(ctx)
	}
	if err != nil {
		return nil, errors.Join(w.wrapFileError(err), w.Close())
	}
	w.pin()
	return w, nil
}

func (w *Workspace) connect() {
	// sql.Open fails only for an unknown driver. Pages of SQLite's usual size would hold two versions and stay a quarter
	// empty. The size belongs to the format: SQLite restores a backup only into a file with the same.
	// The cache is counted in pages. SQLite would turn a size in bytes into pages of its default size, which is half of ours.
	w.writer, _ = sql.Open("sqlite", address(w.path, "_txlock=immediate&_pragma=page_size(8192)&_pragma=synchronous(full)&_pragma=cache_size(8192)&_pragma=journal_size_limit(16000000)"))
	w.reader, _ = sql.Open("sqlite", address(w.path, "_pragma=query_only(1)"))
	w.writer.SetMaxOpenConns(1)
	w.reader.SetMaxOpenConns(6)
	w.reader.SetMaxIdleConns(6)
}

func address(path, options string) string {
	path, _ = filepath.Abs(path) // it stays as it is where there is no working folder
	file := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: "_pragma=busy_timeout(30000)&" + options}
	return file.String()
}

// inspect looks at the file's header, so that SQLite never touches a file that is not ours.
func (w *Workspace) inspect(create bool) error {
	file, err := os.Open(w.path)
	if errors.Is(err, fs.ErrNotExist) && create {
		if err = os.MkdirAll(filepath.Dir(w.path), 0o700); err == nil {
			file, err = os.OpenFile(w.path, os.O_CREATE|os.O_RDWR, 0o600)
		}
	} else if errors.Is(err, fs.ErrNotExist) {
		return ErrMissing
	}
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // only read from
	header := make([]byte, 100)
	switch n, err := io.ReadFull(file, header); {
	case n == 0 && errors.Is(err, io.EOF):
		return nil
	case err != nil || !bytes.HasPrefix(header, []byte("SQLite format 3\x00")) || binary.BigEndian.Uint32(header[68:]) != applicationID:
		return ErrNotWorkspace
	}
	return nil
}

// opened counts this process's open workspaces by path. Closing any descriptor of a file drops
// the process's locks on it, so a file that is open already must not be inspected.
var opened = struct {
	sync.Mutex
	count map[string]int
	pins  map[string]*os.File
}{count: map[string]int{}, pins: map[string]*os.File{}}

func (w *Workspace) claim(create bool) error {
	opened.Lock()
	defer opened.Unlock()
	if opened.count[w.path] == 0 {
		if err := w.inspect(create); err != nil {
			return err
		}
	}
	opened.count[w.path]++
	return nil
}

// pin keeps the workspace marked as in use, until the last of this process's users releases it.
func (w *Workspace) pin() {
	opened.Lock()
	defer opened.Unlock()
	if opened.pins[w.path] == nil {
		opened.pins[w.path] = pinLogIndex(w.path)
	}
}

// unpin lets the last user fold the log into the file, which SQLite does not do while the workspace is marked as in use.
func (w *Workspace) unpin() {
	opened.Lock()
	defer opened.Unlock()
	if pin := opened.pins[w.path]; pin != nil && opened.count[w.path] == 1 {
		unpinLogIndex(pin)
	}
}

func (w *Workspace) release() {
	opened.Lock()
	defer opened.Unlock()
	opened.count[w.path] = max(opened.count[w.path]-1, 0)
	if pin := opened.pins[w.path]; pin != nil && opened.count[w.path] == 0 {
		_ = pin.Close() // never written to
		delete(opened.pins, w.path)
	}
}

// Close closes the file.
func (w *Workspace) Close() error {
	w.unpin()
	defer w.release()
	return errors.Join(w.reader.Close(), w.writer.Close())
}

// Path returns the file's absolute path.
func (w *Workspace) Path() string { return w.path }

// Stamp returns a number that grows with every write, by any process, and whenever the period of a rule starts or ends.
func (w *Workspace) Stamp(ctx context.Context) (stamp int64, err error) {
	err = w.reader.QueryRowContext(ctx, `SELECT stamp + (SELECT count(*) FROM rule_times WHERE time <= ?) FROM meta`, time.Now().UnixMicro()).Scan(&stamp)
	return stamp, w.wrapFileError(err)
}

// querier is the pool of readers, or a transaction.
type querier interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
}

// collect reads every row of a query.
func collect[T any](rows *sql.Rows, err error, scan func(*sql.Rows) (T, error)) ([]T, error) {
	if err != nil {
		return nil, err
	}
	defer func() { _ = rows.Close() }() // rows.Err reports what matters
	var all []T
	for rows.Next() {
		item, err := scan(rows)
		if err != nil {
			return nil, err
		}
		all = append(all, item)
	}
	return all, rows.Err()
}

func scanOne[T any](rows *sql.Rows) (value T, err error) {
	err = rows.Scan(&value)
	return value, err
}
