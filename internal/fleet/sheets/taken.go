package sheets

import (
	"strconv"
	"sync"

	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// exportKey is the key of the trace that tells an export from a later one with the same values.
const exportKey = "export"

func exportTrace(latest workspace.ActionID) trace {
	return literal(strconv.FormatInt(int64(latest), 10))
}

func (t trace) export() workspace.ActionID {
	latest, _ := strconv.ParseInt(t.text(), 10, 64) // 0 for a stamp without one
	return workspace.ActionID(latest)
}

// takings are the edits of exported rows that earlier imports took, and those that this one takes.
// A file that is imported a second time brings only what was edited in between.
type takings struct {
	loaded  map[workspace.ActionID]bool
	earlier map[workspace.TakenEdit]bool
	err     error // of loading

	mu  sync.Mutex
	now map[model.Ref][]workspace.TakenEdit
}

func newTakings() *takings {
	return &takings{
		loaded:  map[workspace.ActionID]bool{},
		earlier: map[workspace.TakenEdit]bool{},
		now:     map[model.Ref][]workspace.TakenEdit{},
	}
}

func (t *takings) load(tx *workspace.Tx, export workspace.ActionID) {
	if t.loaded[export] || t.err != nil {
		return
	}
	t.loaded[export] = true
	var keys []int64
	keys, t.err = tx.TakenFrom(export)
	for _, key := range keys {
		t.earlier[workspace.TakenEdit{Export: export, Key: key}] = true
	}
}

// of names an edit's giving a cell a value, or its adding or deleting one item of a list.
func (e edit) of(part trace) workspace.TakenEdit {
	return workspace.TakenEdit{Export: e.export, Key: int64(hash(e.stamp + e.field.Key + string(part)))}
}

func (t *takings) tookBefore(e edit, part trace) bool {
	return e.exported && len(t.earlier) > 0 && t.earlier[e.of(part)]
}

func (t *takings) take(ref model.Ref, e edit, part trace) {
	if !e.exported {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.now[ref] = append(t.now[ref], e.of(part), e.of(anyEdit), anyEditOfRow(e.export, e.stamp))
}

// anyEdit stands for whatever was taken from a cell, so that typing the exported value back can be noticed.
const anyEdit trace = "any edit"

func anyEditOfRow(export workspace.ActionID, stamp string) workspace.TakenEdit {
	return workspace.TakenEdit{Export: export, Key: int64(hash(stamp))}
}

func (t *takings) tookFromRow(export workspace.ActionID, stamp string) bool {
	return len(t.earlier) > 0 && t.earlier[anyEditOfRow(export, stamp)]
}

func (t *takings) store(tx *workspace.Tx) error {
	for ref, edits := range t.now {
		if err := tx.NoteTaken(ref, edits); err != nil {
			return err
		}
	}
	return t.err
}

func (r *reading) warnTaken(e edit) {
	r.mention(e.place, "an earlier import took this edit already, so it is not applied again. To insist, use %s.", r.controls.Replace)
}

// untaken returns those of a list's gained or lost items that no earlier import took, and notes that this one takes them.
func (r *reading) untaken(ref model.Ref, e edit, items []string, traceOf func(string) trace) (fresh []string) {
	for _, item := range items {
		if r.takings.tookBefore(e, traceOf(item)) {
			r.warnTaken(e)
			continue
		}
		r.takings.take(ref, e, traceOf(item))
		fresh = append(fresh, item)
	}
	return fresh
}
