package workspace

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"time"

	"mcadmin/internal/work"
	"mcadmin/model"
)

// Edit applies edits to one document. Values that are typed into one field in quick succession become one step.
func (w *Workspace) Edit(ctx context.Context, ref model.Ref, edit model.Edit) (head Version, err error) {
	var run typingRun
	err = w.Update(ctx, edit.String(), func(tx *Tx) error {
		before, err := tx.Record(ref)
		if err != nil {
			return err
		}
		if run, err = w.typing.resume(tx, before, edit); err != nil {
			return err
		}
		if err := tx.Edit(ref, edit); err != nil {
			return err
		}
		after, err := tx.Record(ref)
		head = after.Head
		if err == nil {
			err = run.finish(tx, before, after)
		}
		w.typing = run
		return err
	})
	return head, err
}

// typingRun is the latest action, while it is a value being typed.
type typingRun struct {
	ref     model.Ref
	field   string
	action  ActionID
	at      time.Time
	resumed bool
}

const typingPause = 3 * time.Second

func typedField(edit model.Edit) string {
	var f model.Field
	switch e := edit.(type) {
	case model.Set:
		f = e.Field
	case model.Unset:
		f = e.Field
	case model.SetAll:
		f = e.List.List().At(e.Path)
	}
	if f.IsZero() || f.Row().IsBool() || f.Row().IsContainer() || f.Row().IsList() || f.Row().Type == model.Enum {
		return ""
	}
	return f.String()
}

// resume makes the transaction continue the last action, if that was typing into the same field and nothing has come between.
func (last typingRun) resume(tx *Tx, r Record, edit model.Edit) (typingRun, error) {
	run := typingRun{ref: r.Ref, field: typedField(edit), at: time.Now()}
	if run.field == "" || run.field != last.field || run.ref != last.ref || run.at.Sub(last.at) > typingPause || r.Sent != 0 {
		return run, nil
	}
	err := tx.sql.QueryRowContext(tx.ctx, `SELECT count(*) FROM actions WHERE id = ? AND undo = 1 AND id = (SELECT max(id) FROM actions)`, last.action).Scan(&run.resumed)
	if run.resumed {
		tx.action = last.action
	}
	return run, err
}

func (run *typingRun) finish(tx *Tx, before, after Record) error {
	run.action = tx.action
	if !run.resumed || before.Head == after.Head {
		return nil
	}
	err := tx.exec(`UPDATE actions SET what = ? WHERE id = ?`, tx.what, tx.action)
	if err == nil && before.Head != after.Base && before.Head != after.Origin {
		err = tx.exec(`DELETE FROM versions WHERE id = ?1 AND NOT EXISTS (SELECT 1 FROM exports WHERE document = ?2 AND version = ?1)`, before.Head, before.id)
	}
	return err
}

// Document returns a document as it is now, or ErrNotFound.
func (tx *Tx) Document(ref model.Ref) (*model.Document, error) {
	r, err := tx.Record(ref)
	if err == nil && r.Head == 0 {
		err = fmt.Errorf("%s: %w", ref, ErrNotFound)
	}
	if err != nil {
		return nil, err
	}
	return tx.Version(r.Head)
}

// Edit applies edits to a document.
func (tx *Tx) Edit(ref model.Ref, edits ...model.Edit) error {
	return tx.EditEach([]model.Ref{ref}, nil, func(_ model.Ref, doc *model.Document) error { return doc.Apply(edits...) })
}

// pending is one document on its way through EditEach.
type pending struct {
	record          Record
	head, reference []byte // packed
	next            Version
	content         *Content
}

// EditEach changes many documents. Change runs on several goroutines at once, and must not use the transaction.
func (tx *Tx) EditEach(refs []model.Ref, progress work.Progress, change func(model.Ref, *model.Document) error) error {
	done := 0
	return work.LoadInOrder(tx.ctx, refs, tx.load, func(p *pending) (*pending, error) {
		err := p.edit(tx, change)
		if err != nil && len(refs) > 1 {
			return nil, fmt.Errorf("%s: %w", p.record.Ref, err)
		}
		return p, err
	}, func(_, p *pending) error {
		done++
		progress.Report(done, len(refs))
		return tx.moveHead(p.record, p.next, p.content)
	})
}

func (tx *Tx) load(ref model.Ref) (p *pending, err error) {
	p = &pending{}
	if p.record, err = tx.Record(ref); err != nil {
		return nil, err
	}
	p.next = p.record.Head
	if p.next == 0 {
		return nil, fmt.Errorf("%s: %w", ref, ErrNotFound)
	}
	p.head, err = readPacked(tx.ctx, txReader{tx}, p.record.Head)
	if reference := p.record.Reference(); err == nil && reference != 0 && reference != p.record.Head {
		p.reference, err = readPacked(tx.ctx, txReader{tx}, reference)
	}
	return p, err
}

func (p *pending) edit(tx *Tx, change func(model.Ref, *model.Document) error) error {
	before, err := unpack(p.head)
	if err != nil {
		return err
	}
	doc, err := parse(before, tx.Settings.Release())
	if err != nil {
		return err
	}
	was, _ := doc.Ref()
	original := doc.Clone()
	if err := change(p.record.Ref, doc); err != nil || bytes.Equal(doc.Bytes(), before) {
		return err
	}
	if LeavesAddress(was, doc, p.record.Ref) {
		return errors.New("that would change whose document this is; use Change ID, which also follows the references to it")
	}
	if len(doc.Bytes()) > model.MaxDocumentSize {
		return fmt.Errorf("the document would grow beyond the limit of %d MiB", model.MaxDocumentSize>>20)
	}
	tx.warnOfWidenings(p.record, original, doc)
	if p.reference != nil && isBackAt(doc.Bytes(), p.reference) {
		p.next = p.record.Reference()
	} else {
		p.content = Prepare(p.record.Ref, doc)
	}
	return nil
}

// isBackAt reports whether edits have cancelled each other out, so that no draft is left.
func isBackAt(data, packed []byte) bool {
	original, err := unpack(packed)
	if err != nil || bytes.Equal(data, original) {
		return err == nil
	}
	if bytes.Count(data, []byte("\n")) > bytes.Count(original, []byte("\n")) { // rewriting adds no lines
		return false
	}
	doc, err := model.Parse(original)
	return err == nil && bytes.Equal(data, doc.Rewritten())
}
