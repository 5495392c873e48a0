package sheetfiles

import (
	"slices"

	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/ui/internal/parts"
)

// tickList is a list whose rows are ticked by a click, Enter or the space bar.
type tickList[T comparable] struct {
	*look.List
	items   []T
	ticked  map[T]bool
	changed func()
}

func newTickList[T comparable](line func(T) look.Line, changed func()) *tickList[T] {
	l := &tickList[T]{ticked: map[T]bool{}, changed: changed}
	l.List = look.NewList(true, func() int { return len(l.items) }, func(at int) look.Line {
		shown := line(l.items[at])
		shown.Icon = parts.TickIcon(l.ticked[l.items[at]])
		if l.ticked[l.items[at]] {
			shown.IconColor = theme.ColorNamePrimary
		}
		return shown
	})
	l.OnPick = func(at int, how look.Pick) {
		if l.ByPointer || how == look.PickToggle || how == look.PickOpen {
			l.ticked[l.items[at]] = !l.ticked[l.items[at]]
			l.changed()
		}
		l.Refresh()
	}
	return l
}

func (l *tickList[T]) show(items []T) {
	l.items = items
	l.ScrollToTop()
	l.Refresh()
}

func (l *tickList[T]) tickOnly(items []T) {
	clear(l.ticked)
	for _, item := range items {
		l.ticked[item] = true
	}
	l.changed()
	l.Refresh()
}

// among returns those of some items that are ticked.
func (l *tickList[T]) among(items []T) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !l.ticked[item] })
}
