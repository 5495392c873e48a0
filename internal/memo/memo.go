// Package memo remembers the answers to a small set of questions that are asked again and again.
package memo

import (
	"maps"
	"sync/atomic"
)

// Table holds answers by their question, and is safe for concurrent use. Reading takes no lock, since the map is
// replaced and never changed. Two answers that are added at once may leave only one, and the other is then worked out again.
type Table[Question comparable, Answer any] struct {
	answers atomic.Pointer[map[Question]Answer]
}

// Get returns the answer to a question, and works it out if it is not known.
func (t *Table[Question, Answer]) Get(question Question, workOut func() Answer) Answer {
	if known := t.answers.Load(); known != nil {
		if answer, found := (*known)[question]; found {
			return answer
		}
	}
	more := map[Question]Answer{question: workOut()}
	if known := t.answers.Load(); known != nil {
		maps.Copy(more, *known)
	}
	t.answers.Store(&more)
	return more[question]
}
