package screen

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// Menu is one menu of the menu bar.
type Menu struct {
	Title   string
	Actions []Action
}

// menuBar is the toolkit's menu bar, with the action behind each item.
type menuBar struct {
	bar     *fyne.MainMenu
	actions map[*fyne.MenuItem]Action
}

// SetMenus gives the window its menu bar.
func (s *Screen) SetMenus(menus []Menu) {
	s.menus = menuBar{bar: fyne.NewMainMenu(), actions: map[*fyne.MenuItem]Action{}}
	for _, menu := range menus {
		items := s.items(menu.Actions)
		for i, item := range items {
			s.menus.actions[item] = menu.Actions[i]
		}
		s.menus.bar.Items = append(s.menus.bar.Items, fyne.NewMenu(menu.Title, items...))
	}
	s.Window.SetMainMenu(s.menus.bar)
}

// UpdateMenus greys out what is not available. Fyne rebuilds the whole bar, so it is told only of a difference.
func (s *Screen) UpdateMenus() {
	differs := false
	for item, a := range s.menus.actions {
		if blocked := a.Blocked() != ""; blocked != item.Disabled {
			item.Disabled = blocked
			differs = true
		}
	}
	if differs {
		s.menus.bar.Refresh()
	}
}

// PopUp shows a menu of those actions that are available, at a position within an object.
func (s *Screen) PopUp(actions []Action, at fyne.Position, within fyne.CanvasObject) {
	var available []Action
	for _, a := range actions {
		startsPart := len(available) == 0 || available[len(available)-1].isSeparator()
		if a.Blocked() == "" && (!a.isSeparator() || !startsPart) {
			available = append(available, a)
		}
	}
	if last := len(available) - 1; last >= 0 && available[last].isSeparator() {
		available = available[:last]
	}
	if len(available) > 0 {
		widget.ShowPopUpMenuAtRelativePosition(fyne.NewMenu("", s.items(available)...), s.Canvas(), at, within)
	}
}

func (s *Screen) items(actions []Action) []*fyne.MenuItem {
	items := make([]*fyne.MenuItem, len(actions))
	for i, a := range actions {
		items[i] = &fyne.MenuItem{
			Label:       a.Name,
			Shortcut:    a.Shortcut,
			IsSeparator: a.isSeparator(),
			IsQuit:      a.Quits,
			Disabled:    a.Blocked() != "",
		}
		if a.Run != nil {
			items[i].Action = func() { s.Perform(a) }
		}
		if a.Choices != nil {
			items[i].ChildMenu = fyne.NewMenu("", s.items(a.Choices)...)
		}
	}
	return items
}
