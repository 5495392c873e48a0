package workspace

import (
	"context"
	"database/sql"
	"errors"
	"fmt"

	"mcadmin/model"
)

func readPacked(ctx context.Context, q querier, v Version) (packed []byte, err error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	// The driver starts a goroutine for a query that can be cancelled, which takes longer than this one.
	err = q.QueryRowContext(context.WithoutCancel(ctx), `SELECT data FROM versions WHERE id = ?`, int64(v)).Scan(&packed)
	if errors.Is(err, sql.ErrNoRows) {
		err = ErrStale // a value on the way to another, typed since
	}
	return packed, err
}

func readVersion(ctx context.Context, q querier, v Version) ([]byte, error) {
	if v <= 0 {
		return nil, nil
	}
	packed, err := readPacked(ctx, q, v)
	if err != nil {
		return nil, err
	}
	return unpack(packed)
}

func parse(data []byte, release model.Release) (*model.Document, error) {
	if data == nil {
		return nil, nil
	}
	doc, err := model.Parse(data)
	if err == nil {
		doc.SetRelease(release)
	}
	return doc, err
}

func open(packed []byte, release model.Release) (*model.Document, error) {
	data, err := unpack(packed)
	if err != nil {
		return nil, err
	}
	return parse(data, release)
}

// Bytes returns a version's content, or nil for version 0.
func (w *Workspace) Bytes(ctx context.Context, v Version) ([]byte, error) {
	data, err := readVersion(ctx, w.reader, v)
	return data, w.wrapFileError(err)
}

// Version returns a version as a document, or nil for version 0.
func (w *Workspace) Version(ctx context.Context, v Version) (*model.Document, error) {
	data, err := w.Bytes(ctx, v)
	if err != nil {
		return nil, err
	}
	settings, err := w.Settings(ctx)
	if err != nil {
		return nil, err
	}
	return parse(data, settings.Release())
}

// Document returns a document as it is now. For one that is absent or marked for deletion the error is ErrNotFound.
func (w *Workspace) Document(ctx context.Context, ref model.Ref) (doc *model.Document, err error) {
	for range 3 { // its version vanishes if somebody types on between the two reads
		var r Record
		if r, err = w.Record(ctx, ref); err != nil {
			return nil, err
		}
		if r.Head == 0 {
			return nil, fmt.Errorf("%s: %w", ref, ErrNotFound)
		}
		if doc, err = w.Version(ctx, r.Head); !errors.Is(err, ErrStale) {
			break
		}
	}
	return doc, err
}
