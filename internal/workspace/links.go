package workspace

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"
	"maps"
	"slices"

	"mcadmin/model"
)

// inDraft is the condition that a line of the history, under an alias, is part of its document's present draft:
// there is a draft, and since the line no push, discard or undo that still stands has left the document without one.
// An undo that only ends a draft begun since the line does not count: what ended the line's own draft may be undone in turn.
func inDraft(line string) string {
	return fmt.Sprintf(`EXISTS (SELECT 1 FROM documents WHERE id = %[1]s.document AND state != 'gone' AND state != 'synced')
		AND NOT EXISTS (SELECT 1 FROM history AS later CROSS JOIN actions AS ending ON ending.id = later.action
			WHERE later.document = %[1]s.document AND later.action >= %[1]s.action
			AND later.after = later.base_after AND ending.kind != 'pull' AND NOT ending.reversed
			AND NOT EXISTS (SELECT 1 FROM history AS begun CROSS JOIN actions AS undone ON undone.id = begun.action
				WHERE begun.document = later.document AND begun.action > %[1]s.action
				AND begun.before = begun.base_before AND undone.last_step = ending.id))`, line)
}

// partsOf selects an action, and the later ones that have completed it and still stand.
func partsOf(action string) string {
	return fmt.Sprintf(`SELECT %[1]s UNION ALL
		SELECT part.id FROM actions AS part WHERE part.batch != 0 AND part.batch = %[1]s AND NOT part.reversed`, action)
}

// linesBeside selects, as other, what the actions behind one document's draft have done to other documents.
var linesBeside = `FROM history AS own CROSS JOIN actions ON actions.id = own.action
	CROSS JOIN history AS other ON other.action IN (` + partsOf("iif(actions.batch = 0, actions.id, actions.batch)") + `)
	WHERE own.document = ?1 AND linked AND NOT reversed AND other.document != ?1 AND ` + inDraft("own")

// linkedLines narrows that to drafts, and linkedOrLocalLines adds the team's catalogue.
var (
	linkedLines        = linesBeside + ` AND ` + inDraft("other")
	linkedOrLocalLines = linesBeside + ` AND (other.document IN ` + localDocuments + ` OR ` + inDraft("other") + `)`
)

// KeepUnlinked says that the documents of this action have nothing to do with each other. It must come before the first change.
func (tx *Tx) KeepUnlinked() { tx.unlinked = true }

// Linked returns the other drafts that were made by the same actions as a document's draft, by name.
// A limit of 0 means none.
func (w *Workspace) Linked(ctx context.Context, ref model.Ref, limit int) ([]Record, error) {
	record, err := w.Record(ctx, ref)
	if err != nil {
		return nil, err
	}
	if limit == 0 {
		limit = -1
	}
	rows, err := w.reader.QueryContext(ctx, `SELECT `+recordColumns+` FROM documents
		WHERE id IN (SELECT DISTINCT other.document `+linkedLines+` LIMIT ?2) ORDER BY sort_key`, record.id, limit)
	linked, err := collect(rows, err, scanRecord)
	return linked, w.wrapFileError(err)
}

// RevertLinked drops drafts, and takes out of other drafts what the same actions put there. Their other edits stay.
func (tx *Tx) RevertLinked(refs ...model.Ref) error { return tx.revertLinked(linkedOrLocalLines, refs) }

// RevertWithIDChange drops a draft, and takes out of other drafts the renaming or retirement that it is a part of.
func (tx *Tx) RevertWithIDChange(ref model.Ref) error {
	return tx.revertLinked(linkedOrLocalLines+` AND own.action IN (SELECT action FROM id_changes)`, []model.Ref{ref})
}

func (tx *Tx) revertLinked(lines string, refs []model.Ref) error {
	tx.KeepUnlinked()
	var entries []entry
	dropped := map[int64]model.Ref{}
	for _, ref := range refs {
		record, err := tx.held(ref)
		if err != nil {
			return err
		}
		dropped[record.id] = ref
		rows, err := tx.sql.QueryContext(tx.ctx, `SELECT other.document, other.action, other.base_before, other.before,
			other.base_after, other.after `+lines, record.id)
		linked, err := collect(rows, err, scanHistoryEntry)
		if err != nil {
			return err
		}
		entries = append(entries, linked...)
	}
	slices.SortFunc(entries, func(a, b entry) int {
		return cmp.Or(cmp.Compare(b.action, a.action), cmp.Compare(a.document, b.document))
	})
	for _, e := range slices.Compact(entries) {
		if _, whole := dropped[e.document]; whole {
			continue
		}
		if err := tx.reverse(e, model.Mine); err != nil {
			return err
		}
	}
	for _, id := range slices.Sorted(maps.Keys(dropped)) {
		if err := tx.Revert(dropped[id]); err != nil {
			return err
		}
	}
	return nil
}

// LatestLinks returns, for each draft, the latest action that may have linked it with others. Drafts with the same one belong together.
func (w *Workspace) LatestLinks(ctx context.Context) (map[model.Ref]ActionID, error) {
	rows, err := w.reader.QueryContext(ctx, `SELECT kind, ident, number, device,
		(SELECT ifnull(max(iif(batch = 0, action, batch)), 0) FROM history CROSS JOIN actions ON actions.id = action
			WHERE document = documents.id AND linked AND NOT reversed)
		FROM documents INDEXED BY documents_pending WHERE state != 'gone' AND state != 'synced'`)
	links := map[model.Ref]ActionID{}
	_, err = collect(rows, err, func(rows *sql.Rows) (action ActionID, err error) {
		var ref model.Ref
		err = rows.Scan(&ref.Kind, &ref.ID, &ref.Index, &ref.Device, &action)
		links[ref] = action
		return action, err
	})
	return links, w.wrapFileError(err)
}
