package workspace

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"mcadmin/internal/kinds"
	"mcadmin/internal/sipid"
	"mcadmin/model"
)

// indexRevision must grow when this package's facts or a check's code change. A change of a table is noticed without it.
const indexRevision = 6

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
