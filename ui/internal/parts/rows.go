package parts

import (
	"slices"

	"mcadmin/forms/look"
)

// Rows is a list over a slice, with one row picked.
type Rows[T any] struct {
	*look.List
	Items  []T
	Picked int // -1 for none
}

// NewRows returns an empty list.
func NewRows[T any](line func(T) look.Line, pick func(T, look.Pick)) *Rows[T] {
	r := &Rows[T]{Picked: -1}
	r.List = look.NewList(true, func() int { return len(r.Items) }, func(i int) look.Line {
		l := line(r.Items[i])
		l.Selected = i == r.Picked
		return l
	})
	r.OnPick = func(i int, how look.Pick) {
		r.Picked = i
		pick(r.Items[i], how)
	}
	return r
}

// NewLinks returns rows that lead elsewhere, by a click or by Enter. Arrow keys only move among them.
func NewLinks[T any](line func(T) look.Line, follow func(T)) (r *Rows[T]) {
	r = NewRows(line, func(item T, how look.Pick) {
		if how == look.PickOpen || r.ByPointer {
			follow(item)
		}
	})
	return r
}

// Set replaces the items. Unless same is nil, it picks the first that is the same as the one picked before.
func (r *Rows[T]) Set(items []T, same func(a, b T) bool) {
	before, ok := r.Current()
	r.Picked = -1
	if ok && same != nil {
		r.Picked = slices.IndexFunc(items, func(item T) bool { return same(item, before) })
	}
	r.Items = items
	r.Cursor = r.Picked
	r.Refresh()
}

// Current returns the item that is picked.
func (r *Rows[T]) Current() (item T, ok bool) {
	if r.Picked >= 0 && r.Picked < len(r.Items) {
		return r.Items[r.Picked], true
	}
	return item, false
}

// PickFirst picks the first row unless one is picked.
func (r *Rows[T]) PickFirst() {
	if r.Picked < 0 && len(r.Items) > 0 {
		r.Cursor = 0
		r.OnPick(0, look.PickOnly)
		r.Refresh()
	}
}
