package ui

import (
	"cmp"

	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/ui/internal/nav"
)

// longestTrail is how many steps Back can take.
const longestTrail = 50

// place is somewhere the user has been.
type place struct {
	page    nav.PageID
	title   string
	restore func()
}

// leave proceeds unless the page in view holds input that would be lost, and else asks first.
func (n *navigator) leave(proceed func()) {
	if page, ok := n.pages[n.current].(nav.Leaver); ok {
		page.Leave(proceed)
	} else if e := n.editor(); e != nil {
		e.Leave(proceed)
	} else {
		proceed()
	}
}

func (n *navigator) here() place {
	here := place{page: n.current, title: n.entries[n.position(n.current)].title, restore: func() {}}
	if page, ok := n.pages[n.current].(nav.Bookmarker); ok {
		here.title, here.restore = page.Bookmark()
	}
	return here
}

func (n *navigator) Travel(onward func()) {
	n.rail.Cursor = n.position(n.current) // in case the user stays
	n.leave(func() {
		n.setTrail(append(n.trail[max(0, len(n.trail)-longestTrail):], n.here()))
		onward()
	})
}

func (n *navigator) Back() {
	if len(n.trail) == 0 {
		n.screen.Notify("This is where you started.")
		return
	}
	n.leave(func() {
		last := n.trail[len(n.trail)-1]
		n.setTrail(n.trail[:len(n.trail)-1])
		n.display(last.page)
		last.restore()
	})
}

func (n *navigator) setTrail(trail []place) {
	n.trail = trail
	look.SetVisible(n.back, len(trail) > 0)
	if len(trail) > 0 {
		n.back.Set(look.Line{Icon: theme.NavigateBackIcon(), Title: "Back", Detail: cmp.Or(trail[len(trail)-1].title, " ")})
	}
	look.Reflow(n.content.Objects[0])
}
