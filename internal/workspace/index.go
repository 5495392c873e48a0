package workspace

import (
	"cmp"
	"encoding/json"
	"hash/fnv"
	"slices"
	"strconv"
	"strings"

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
		return cmp.Or(tx.dropGrantsAndTies(r.id),
			tx.exec(`DELETE FROM areas WHERE document = ?`, r.id),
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
	old, err := tx.indexedOf(r.id)
	if err != nil {
		return err
	}
	facts := c.facts.encode()
	err = cmp.Or(tx.indexEntry(r, c.facts, old.words), tx.indexMentions(r.id, c.mentions, old), tx.indexAreas(r.id, c.areas, old),
		tx.exec(`INSERT OR REPLACE INTO facts VALUES (?, ?, ?, ?)`, r.id, facts, c.problems, Hash(c.mentions)))
	if err != nil || facts == old.facts && tx.kind != actionUpkeep { // upkeep trusts nothing that an earlier index holds
		return err
	}
	if old.facts != "" {
		if err := tx.dropGrantsAndTies(r.id); err != nil {
			return err
		}
	}
	return cmp.Or(tx.indexTies(r.id, c.facts), tx.indexGrants(r.id, c.facts.grants))
}

// indexed is what the index holds of a document before a change. Facts is empty where it had none.
type indexed struct {
	words, facts string
	mentions     int64
	hasAreas     bool
}

func (tx *Tx) indexedOf(document int64) (old indexed, err error) {
	const query = `SELECT words, ifnull(data, ''), ifnull(mentions, 0), EXISTS (SELECT 1 FROM areas WHERE areas.document = id)
		FROM documents LEFT JOIN facts ON facts.document = id WHERE id = ?`
	err = txReader{tx}.QueryRowContext(tx.ctx, query, document).Scan(&old.words, &old.facts, &old.mentions, &old.hasAreas)
	return old, err
}

// indexEntry writes what lists show of a document, and what searches find it by.
func (tx *Tx) indexEntry(r Record, f *Facts, oldWords string) error {
	words := fold(strings.Join(append([]string{f.Name, r.Ref.ID, r.Ref.Device, f.Organisation, f.ParticipantType}, f.Names...), "\n"))
	err := tx.exec(`UPDATE documents SET name = ?, sort_key = ?, organisation = ?, participant_type = ?, temporary = ?, words = ?,
		size = ?, priority = ?, disabled = ?, errors = ?, warnings = ? WHERE id = ?`,
		f.Name, plaintext.SortKey(f.Title()), f.Organisation, f.ParticipantType, f.Temporary, words,
		f.Size, f.priority, f.Disabled, f.Errors, f.Warnings, r.id)
	if err != nil || words == oldWords {
		return err
	}
	if oldWords != "" {
		if err := tx.exec(`DELETE FROM search WHERE rowid = ?`, r.id); err != nil {
			return err
		}
	}
	return tx.exec(`INSERT INTO search (rowid, grams) VALUES (?, ?)`, r.id, gramsOf(CategoryOf(r.Ref.Kind), words))
}

func (tx *Tx) indexMentions(document int64, mentions string, old indexed) error {
	if old.mentions == Hash(mentions) {
		return nil
	}
	if old.facts != "" {
		if err := tx.exec(`DELETE FROM mentions WHERE rowid = ?`, document); err != nil {
			return err
		}
	}
	return tx.exec(`INSERT INTO mentions (rowid, ids) VALUES (?, ?)`, document, mentions)
}

func (tx *Tx) indexAreas(document int64, areas map[string]string, old indexed) error {
	if old.hasAreas {
		if err := tx.exec(`DELETE FROM areas WHERE document = ?`, document); err != nil {
			return err
		}
	}
	for field, shape := range areas {
		if err := tx.exec(`INSERT INTO areas VALUES (?, ?, ?)`, document, field, shape); err != nil {
			return err
		}
	}
	return nil
}

func (tx *Tx) indexTies(document int64, f *Facts) error {
	for _, pair := range f.Ties() {
		if err := tx.exec(`INSERT OR IGNORE INTO ties VALUES (?1, ?3), (?2, ?3)`, sipid.Key(pair[0]), sipid.Key(pair[1]), document); err != nil {
			return err
		}
	}
	return nil
}

func (tx *Tx) dropGrantsAndTies(document int64) error {
	return cmp.Or(tx.exec(`DELETE FROM grants WHERE document = ?`, document), tx.exec(`DELETE FROM ties WHERE document = ?`, document))
}
