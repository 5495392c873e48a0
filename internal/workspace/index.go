package workspace

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"hash/fnv"
	"slices"
	"strconv"
	"strings"

	"mcadmin/internal/plaintext"
	"mcadmin/model"
	"mcadmin/model/geo"
)

// Content is a document made ready for storing. Preparing it is the costly part, and needs no transaction.
type Content struct {
	ref          model.Ref
	data, packed []byte
	facts        *Facts
	problems     string
	mentions     string
	areas        map[string]string // the shape at each field
}

// Prepare checks, indexes and compresses a document.
func Prepare(ref model.Ref, doc *model.Document) *Content {
	c := describe(ref, doc)
	c.data = doc.Bytes()
	c.packed = pack(c.data)
	return c
}

// Ref returns the address that the content was prepared for.
func (c *Content) Ref() model.Ref { return c.ref }

func describe(ref model.Ref, doc *model.Document) *Content {
	findings := doc.Check(ref)
	c := &Content{ref: ref, facts: factsOf(ref, doc), problems: encodeFindings(findings), areas: map[string]string{}}
	for _, finding := range findings {
		if finding.Severity == model.Error {
			c.facts.Errors++
		} else {
			c.facts.Warnings++
		}
	}
	var tokens []string
	for id := range doc.IDs() {
		tokens = append(tokens, mentionToken(id))
	}
	if c.facts.ProSeID != "" {
		tokens = append(tokens, mentionToken(c.facts.ProSeID))
	}
	slices.Sort(tokens)
	c.mentions = strings.Join(slices.Compact(tokens), " ")
	for _, area := range doc.Areas(doc.Table().Root()) {
		if !area.Damaged {
			shape, _ := json.Marshal(area.Shape) // plain numbers
			c.areas[area.Field.String()] = string(shape)
		}
	}
	return c
}

// Hash returns a stable hash of a text.
func Hash(text string) int64 {
	h := fnv.New64a()
	_, _ = h.Write([]byte(text)) // never fails
	return int64(h.Sum64() >> 1)
}

func mentionToken(id string) string { return strconv.FormatInt(Hash(id), 36) }

// index brings the derived tables up to date with a record's head. A deleted document keeps its line in lists and searches.
func (tx *Tx) index(r Record, c *Content) error {
	if r.Head == 0 {
		return errors.Join(tx.exec(`DELETE FROM facts WHERE document = ?`, r.id), tx.exec(`DELETE FROM areas WHERE document = ?`, r.id),
			tx.exec(`DELETE FROM mentions WHERE rowid = ?`, r.id), tx.exec(`UPDATE documents SET errors = 0, warnings = 0, grants = '' WHERE id = ?`, r.id))
	}
	if c == nil {
		doc, err := tx.Version(r.Head)
		if err != nil {
			return err
		}
		c = describe(r.Ref, doc)
	}
	var oldWords string
	var oldMentions sql.NullInt64
	err := txReader{tx}.QueryRowContext(tx.ctx, `SELECT words, (SELECT mentions FROM facts WHERE document = id) FROM documents WHERE id = ?`, r.id).Scan(&oldWords, &oldMentions)
	f := c.facts
	words := fold(strings.Join(append([]string{f.Name, r.Ref.ID, r.Ref.Device, f.Organisation, f.ParticipantType}, f.Names...), "\n"))
	run := func(needed bool, query string, args ...any) {
		if needed && err == nil {
			err = tx.exec(query, args...)
		}
	}
	run(true, `UPDATE documents SET name = ?, sort_key = ?, organisation = ?, participant_type = ?, temporary = ?, words = ?, grants = ?, size = ?, disabled = ?, errors = ?, warnings = ? WHERE id = ?`,
		f.Name, plaintext.SortKey(f.Title()), f.Organisation, f.ParticipantType, f.Temporary, words, f.grants, f.Size, f.Disabled, f.Errors, f.Warnings, r.id)
	run(true, `INSERT OR REPLACE INTO facts VALUES (?, ?, ?, ?)`, r.id, f.encode(), c.problems, Hash(c.mentions))
	run(words != oldWords && oldWords != "", `DELETE FROM search WHERE rowid = ?`, r.id)
	if words != oldWords {
		run(true, `INSERT INTO search (rowid, grams) VALUES (?, ?)`, r.id, gramsOf(CategoryOf(r.Ref.Kind), words))
	}
	run(oldMentions.Valid && oldMentions.Int64 != Hash(c.mentions), `DELETE FROM mentions WHERE rowid = ?`, r.id)
	run(oldMentions.Int64 != Hash(c.mentions), `INSERT INTO mentions (rowid, ids) VALUES (?, ?)`, r.id, c.mentions)
	run(oldMentions.Valid, `DELETE FROM areas WHERE document = ?`, r.id)
	for field, shape := range c.areas {
		run(true, `INSERT INTO areas VALUES (?, ?, ?)`, r.id, field, shape)
	}
	return err
}

// indexRevision must grow whenever facts, checks or the tables change, so that existing workspaces are indexed afresh.
const indexRevision = 2

func indexVersion(settings Settings) string {
	return fmt.Sprint(indexRevision, "/", settings.Release())
}

func (w *Workspace) ensureIndex(ctx context.Context) error {
	settings, err := w.Settings(ctx)
	var have string
	if err == nil {
		err = w.reader.QueryRowContext(ctx, `SELECT index_version FROM meta`).Scan(&have)
	}
	if err != nil || have == indexVersion(settings) {
		return err
	}
	return w.Transact(ctx, actionUpkeep, "", "", (*Tx).reindex)
}

func (tx *Tx) reindex() error {
	rows, err := tx.sql.QueryContext(tx.ctx, `SELECT `+entryColumns+` FROM documents WHERE head != 0`)
	entries, err := collect(rows, err, scanEntry)
	for i := 0; err == nil && i < len(entries); i++ {
		err = tx.index(Record{Entry: entries[i]}, nil)
	}
	if err != nil {
		return err
	}
	return tx.exec(`UPDATE meta SET index_version = ?`, indexVersion(tx.Settings))
}

// Geofence is one shape, with the number of places where it is used.
type Geofence struct {
	Shape geo.Shape
	Uses  int
	First AreaUse
}

// AreaUse is one place where a shape is used.
type AreaUse struct {
	Entry
	Field string
}

// Geofences returns every distinct shape in the workspace.
func (w *Workspace) Geofences(ctx context.Context) ([]Geofence, error) {
	rows, err := w.reader.QueryContext(ctx, `SELECT `+entryColumns+`, field, shape, uses
		FROM (SELECT min(document) AS document, field, shape, count(*) AS uses FROM areas GROUP BY shape) CROSS JOIN documents ON id = document ORDER BY uses DESC, id`)
	all, err := collect(rows, err, func(rows *sql.Rows) (g Geofence, err error) {
		var shape []byte
		if err = rows.Scan(append(g.First.targets(), &g.First.Field, &shape, &g.Uses)...); err == nil {
			err = json.Unmarshal(shape, &g.Shape)
		}
		return g, err
	})
	return all, w.wrapFileError(err)
}

// AreaUses returns where a shape is used.
func (w *Workspace) AreaUses(ctx context.Context, shape geo.Shape) ([]AreaUse, error) {
	key, _ := json.Marshal(shape) // plain numbers
	rows, err := w.reader.QueryContext(ctx, `SELECT `+entryColumns+`, field FROM areas CROSS JOIN documents ON id = document WHERE shape = ? ORDER BY sort_key`, string(key))
	all, err := collect(rows, err, func(rows *sql.Rows) (use AreaUse, err error) {
		err = rows.Scan(append(use.targets(), &use.Field)...)
		return use, err
	})
	return all, w.wrapFileError(err)
}
