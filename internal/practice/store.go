package practice

import (
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	_ "modernc.org/sqlite" // the driver

	"mcadmin/model"
)

const storeID = 0x4d43_5053 // "MCPS"

func openStore(ctx context.Context, file string) (*sql.DB, error) {
	source := ":memory:"
	if file != "" {
		file, _ = filepath.Abs(file) // it stays as it is where there is no working folder
		created, err := os.OpenFile(file, os.O_CREATE, 0o600)
		if err != nil {
			return nil, err
		}
		_ = created.Close() // nothing was written
		source = (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(file), "/"), RawQuery: "_txlock=immediate&_pragma=busy_timeout(10000)"}).String()
	}
	db, _ := sql.Open("sqlite", source) // fails only for an unknown driver
	// One connection makes each transaction, and so each precondition, atomic.
	db.SetMaxOpenConns(1)
	var id, tables int
	err := db.QueryRowContext(ctx, `SELECT application_id, (SELECT count(*) FROM sqlite_schema) FROM pragma_application_id`).Scan(&id, &tables)
	if err == nil && id != storeID && tables > 0 {
		err = errors.New("this file is not a practice server's, and has been left as it is")
	}
	if err == nil {
		// A group is kept under its ID, and also answers to the path that it was created at.
		_, err = db.ExecContext(ctx, `PRAGMA application_id = `+strconv.Itoa(storeID)+`; PRAGMA journal_mode = wal; PRAGMA synchronous = normal;
			CREATE TABLE IF NOT EXISTS documents (selector TEXT PRIMARY KEY, created_at TEXT UNIQUE, etag TEXT NOT NULL, body BLOB NOT NULL)`)
	}
	if err != nil {
		return nil, errors.Join(err, db.Close())
	}
	return db, nil
}

// stored is a document on the server. It has no body if there is none.
type stored struct {
	selector, etag string
	body           []byte
}

type store struct {
	ctx context.Context
	tx  *sql.Tx
}

func (s *Server) transact(ctx context.Context, do func(store) error) error {
	// Cancelling a transaction would close the connection, and with it a store in memory.
	ctx = context.WithoutCancel(ctx)
	tx, err := s.db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }() // harmless after a commit
	if err := do(store{ctx, tx}); err != nil {
		return err
	}
	return tx.Commit()
}

func (s store) get(selector string) (stored, error) {
	d := stored{selector: selector}
	err := s.tx.QueryRowContext(s.ctx, `SELECT selector, etag, body FROM documents WHERE selector = ?1 OR created_at = ?1`, selector).Scan(&d.selector, &d.etag, &d.body)
	if errors.Is(err, sql.ErrNoRows) {
		err = nil
	}
	return d, err
}

func (s store) put(selector, createdAt string, body []byte) (etag string, err error) {
	etag = `"` + rand.Text()[:16] + `"`
	_, err = s.tx.ExecContext(s.ctx, `INSERT INTO documents VALUES (?, ?, ?, ?) ON CONFLICT (selector) DO UPDATE SET etag = excluded.etag, body = excluded.body`, selector, createdAt, etag, body)
	return etag, err
}

// under returns the documents whose selector starts with a prefix, without their bodies.
func (s store) under(prefix string) (all []stored, err error) {
	rows, err := s.tx.QueryContext(s.ctx, `SELECT selector, etag FROM documents WHERE selector >= ?1 AND selector < ?1 || char(127) ORDER BY selector`, prefix)
	if err != nil {
		return nil, err
	}
	for err == nil && rows.Next() {
		var d stored
		err = rows.Scan(&d.selector, &d.etag)
		all = append(all, d)
	}
	return all, errors.Join(err, rows.Err(), rows.Close())
}

// edit changes a stored document, and reports whether there is one.
func (s store) edit(ref model.Ref, edits ...model.Edit) (found bool, err error) {
	d, err := s.get(ref.Selector(""))
	if err != nil || d.body == nil {
		return false, err
	}
	doc, err := model.Parse(d.body)
	if err == nil {
		err = doc.Apply(edits...)
	}
	if err == nil {
		_, err = s.put(d.selector, d.selector, doc.Bytes())
	}
	return true, err
}

// Seed stores documents at their usual addresses without checking them.
func (s *Server) Seed(ctx context.Context, docs ...*model.Document) error {
	return s.transact(ctx, func(st store) error {
		for _, doc := range docs {
			ref, err := doc.Ref()
			if err == nil {
				_, err = st.put(ref.Selector(""), ref.Selector(""), doc.Bytes())
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// Edit changes a document on the server, as a colleague would.
func (s *Server) Edit(ctx context.Context, ref model.Ref, edits ...model.Edit) error {
	return s.transact(ctx, func(st store) error {
		found, err := st.edit(ref, edits...)
		if err == nil && !found {
			err = errors.New(ref.String() + " is not on the practice server")
		}
		return err
	})
}

// SeedExample stores the example organisation, unless the server holds something already.
func (s *Server) SeedExample(ctx context.Context) error {
	var used bool
	if err := s.db.QueryRowContext(context.WithoutCancel(ctx), `SELECT EXISTS (SELECT 1 FROM documents)`).Scan(&used); err != nil || used {
		return err
	}
	docs, err := ExampleInAllServices()
	if err != nil {
		return err
	}
	return s.Seed(ctx, docs...)
}
