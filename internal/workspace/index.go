package workspace

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"hash/fnv"
	"slices"
	"strconv"
	"strings"

	"mcadmin/internal/kinds"
	"mcadmin/internal/plaintext"
	"mcadmin/internal/sipid"
	"mcadmin/model"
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
	c := &Content{ref: ref, facts: FactsOf(ref, doc), problems: encodeFindings(findings), areas: map[string]string{}}
	for _, finding := range findings {
		if finding.Severity == model.Error {
			c.facts.Errors++
		} else {
			c.facts.Warnings++
		}
	}
	c.mentions = mentionsOf(doc, c.facts)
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

func mentionToken(id string) string { return strconv.FormatInt(Hash(sipid.Key(id)), 36) }

// mentionsOf returns the tokens of the IDs in a document, also of those in content that no table describes.
func mentionsOf(doc *model.Document, facts *Facts) string {
	var tokens []string
	for id := range doc.IDs() {
		tokens = append(tokens, mentionToken(id))
	}
	for id := range sipid.In(string(doc.Bytes())) {
		tokens = append(tokens, mentionToken(id))
	}
	if facts.ProSeID != "" {
		tokens = append(tokens, mentionToken(facts.ProSeID))
	}
	if len(facts.Aliases) > 0 {
		tokens = append(tokens, mentionToken(AnyAlias))
	}
	slices.Sort(tokens)
	return strings.Join(slices.Compact(tokens), " ")
}

// index brings the derived tables up to date with a record's head. A deleted document keeps its line in lists and searches.
func (tx *Tx) index(r Record, c *Content) error {
	if r.Head == 0 {
		return errors.Join(tx.unindex(r.id),
			tx.exec(`DELETE FROM facts WHERE document = ?`, r.id),
			tx.exec(`DELETE FROM mentions WHERE rowid = ?`, r.id),
			tx.exec(`UPDATE documents SET errors = 0, warnings = 0 WHERE id = ?`, r.id))
	}
	if c == nil {
		c = tx.foreseen.contentOf(r)
	}
	if c == nil {
		doc, err := tx.Version(r.Head)
		if err != nil {
			return err
		}
		c = describe(r.Ref, doc)
	}
	var oldWords string
	var oldMentions sql.NullInt64 // not valid where the document had no facts
	err := txReader{tx}.QueryRowContext(tx.ctx, `SELECT words, (SELECT mentions FROM facts WHERE document = id) FROM documents WHERE id = ?`, r.id).
		Scan(&oldWords, &oldMentions)
	if err == nil && oldMentions.Valid {
		err = tx.unindex(r.id)
	}
	run := func(needed bool, query string, args ...any) {
		if needed && err == nil {
			err = tx.exec(query, args...)
		}
	}
	f := c.facts
	words := fold(strings.Join(append([]string{f.Name, r.Ref.ID, r.Ref.Device, f.Organisation, f.ParticipantType}, f.Names...), "\n"))
	run(true, `UPDATE documents SET name = ?, sort_key = ?, organisation = ?, participant_type = ?, temporary = ?, words = ?,
		size = ?, priority = ?, disabled = ?, errors = ?, warnings = ? WHERE id = ?`,
		f.Name, plaintext.SortKey(f.Title()), f.Organisation, f.ParticipantType, f.Temporary, words,
		f.Size, f.priority, f.Disabled, f.Errors, f.Warnings, r.id)
	run(true, `INSERT OR REPLACE INTO facts VALUES (?, ?, ?, ?)`, r.id, f.encode(), c.problems, Hash(c.mentions))
	if words != oldWords {
		run(oldWords != "", `DELETE FROM search WHERE rowid = ?`, r.id)
		run(true, `INSERT INTO search (rowid, grams) VALUES (?, ?)`, r.id, gramsOf(CategoryOf(r.Ref.Kind), words))
	}
	if oldMentions.Int64 != Hash(c.mentions) {
		run(oldMentions.Valid, `DELETE FROM mentions WHERE rowid = ?`, r.id)
		run(true, `INSERT INTO mentions (rowid, ids) VALUES (?, ?)`, r.id, c.mentions)
	}
	for field, shape := range c.areas {
		run(true, `INSERT INTO areas VALUES (?, ?, ?)`, r.id, field, shape)
	}
	for _, pair := range f.Ties() {
		run(true, `INSERT OR IGNORE INTO ties VALUES (?1, ?3), (?2, ?3)`, sipid.Key(pair[0]), sipid.Key(pair[1]), r.id)
	}
	if err != nil {
		return err
	}
	return tx.indexGrants(r.id, f.grants)
}

// unindex empties the tables in which a document has any number of rows.
func (tx *Tx) unindex(document int64) error {
	return errors.Join(
		tx.exec(`DELETE FROM areas WHERE document = ?`, document),
		tx.exec(`DELETE FROM grants WHERE document = ?`, document),
		tx.exec(`DELETE FROM ties WHERE document = ?`, document))
}

// indexRevision must grow when this package's facts or a check's code change. A change of a table is noticed without it.
const indexRevision = 5

// indexVersion changes whenever existing workspaces must be checked and indexed afresh.
func indexVersion(settings Settings) string {
	return fmt.Sprint(indexRevision, "/", kinds.Hash(), "/", settings.Release())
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
	if err := errors.Join(tx.recogniseOthers(), tx.recategorise()); err != nil {
		return err
	}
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

// recategorise moves documents to the lists in which their kinds now belong. The search index holds the list too, so they leave it.
func (tx *Tx) recategorise() error {
	for _, kind := range kinds.All() {
		const misplaced = ` WHERE kind = ?1 AND category != ?2`
		err := errors.Join(
			tx.exec(`DELETE FROM search WHERE rowid IN (SELECT id FROM documents`+misplaced+` AND words != '')`, kind, CategoryOf(kind)),
			tx.exec(`UPDATE documents SET category = ?2, words = ''`+misplaced, kind, CategoryOf(kind)))
		if err != nil {
			return err
		}
	}
	return nil
}

// recogniseOthers gives its own address to each document that was kept as "other" before its kind was known, if that address is free.
// On the server it stays where it is.
func (tx *Tx) recogniseOthers() error {
	rows, err := tx.sql.QueryContext(tx.ctx, `SELECT `+recordColumns+` FROM documents WHERE kind = ? AND head != 0`, model.KindOther)
	others, err := collect(rows, err, scanRecord)
	if err != nil {
		return err
	}
	for _, r := range others {
		doc, err := tx.Version(r.Head)
		if err != nil {
			return err
		}
		ref, known := model.MatchSelector(doc.Kind(), "", r.Ref.ID)
		selector := r.Selector
		if !known {
			ref, _ = doc.Ref() // without an address it stays as it is
			if r.Base != 0 {
				selector = cmp.Or(selector, r.Ref.ID)
			}
		}
		if ref.Kind == "" || ref.Kind == model.KindOther {
			continue
		}
		err = tx.exec(`UPDATE OR IGNORE documents SET kind = ?, ident = ?, ident_key = ?, number = ?, device = ?, selector = ? WHERE id = ?`,
			ref.Kind, ref.ID, sipid.Key(ref.ID), ref.Index, ref.Device, selector, r.id)
		if err == nil {
			err = tx.exec(`INSERT OR REPLACE INTO notes VALUES (?, ?)`, string(movedNote(r.Ref)), ref.String())
		}
		if err != nil {
			return err
		}
	}
	return nil
}
