package workspace

import (
	"slices"
	"sync"

	"mcadmin/model"
)

// warnings are the distinct things that an action has to tell its author, in the order in which they came up.
type warnings struct {
	mu    sync.Mutex
	texts []string
	seen  map[string]bool
}

// Warn notes, as a whole sentence, a consequence that the author may not expect.
// Unlike the transaction's other methods, it may be called from several goroutines.
func (tx *Tx) Warn(text string) {
	w := &tx.warnings
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.seen[text] {
		return
	}
	if w.seen == nil {
		w.seen = map[string]bool{}
	}
	w.seen[text] = true
	w.texts = append(w.texts, text)
}

// Warnings returns what the action has warned of so far.
func (tx *Tx) Warnings() []string {
	tx.warnings.mu.Lock()
	defer tx.warnings.mu.Unlock()
	return slices.Clone(tx.warnings.texts)
}

// OnWarnings names the function that hears the warnings of each action once it is stored.
// It is called on the goroutine that made the action, and must not write to the workspace.
func (w *Workspace) OnWarnings(hear func([]string)) { w.hearWarnings.Store(&hear) }

func (w *Workspace) announce(warnings []string) {
	if hear := w.hearWarnings.Load(); hear != nil && len(warnings) > 0 {
		(*hear)(warnings)
	}
}

// warnOfWidenings tells where taking something out of a document gives somebody more than they had.
func (tx *Tx) warnOfWidenings(r Record, before, after *model.Document) {
	for _, widening := range model.Widenings(before, after) {
		tx.Warn(r.Title() + ": " + widening.Message)
	}
}
