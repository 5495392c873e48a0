package ui

import (
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/workspace"
	"mcadmin/ui/internal/aliases"
	"mcadmin/ui/internal/changes"
	"mcadmin/ui/internal/devices"
	"mcadmin/ui/internal/mappage"
	"mcadmin/ui/internal/nav"
	"mcadmin/ui/internal/review"
)

// pages lists the navigation, in its order. Each page is made when it is first shown.
func (f *features) pages() []pageEntry {
	console := f.peoplePages()
	return []pageEntry{
		{nav.Home, "Home", theme.HomeIcon(), console.home},
		{nav.Users, "Users", theme.AccountIcon(), func() nav.Page { return console.list(workspace.Users) }},
		{nav.Groups, "Groups", look.GroupIcon, func() nav.Page { return console.list(workspace.Groups) }},
		{nav.Aliases, "Aliases", look.TagIcon, f.aliasesPage},
		{nav.Devices, "Devices", devices.Icon, func() nav.Page { return devices.NewPage(f.devices, f.newEditor()) }},
		{nav.Service, "Service", theme.SettingsIcon(), func() nav.Page { return console.list(workspace.System) }},
		{nav.Map, "Map", look.MapIcon, f.mapPage},
		{nav.Review, "Review", theme.VisibilityIcon(), func() nav.Page { return review.New(f.review) }},
		{nav.Changes, "Changes", theme.UploadIcon(), f.changesPage},
	}
}

func (f *features) aliasesPage() nav.Page {
	return aliases.New(aliases.Services{
		Jobs: f.jobs, Screen: f.screen, Store: f.store, Go: f.navigator, Names: f.names, People: f.people(), Preview: f.preview,
	})
}

func (f *features) mapPage() nav.Page {
	return mappage.New(mappage.Services{
		Jobs: f.jobs, Screen: f.screen, Store: f.store, Go: f.navigator, Names: f.names, Preview: f.preview, Maps: f.maps,
	})
}

func (f *features) changesPage() nav.Page {
	return changes.New(changes.Services{
		Jobs: f.jobs, Screen: f.screen, Store: f.store, Go: f.navigator,
		Server: f.server, Conflicts: f.conflicts, Lifecycle: f.lifecycle, Transfer: f.transfer,
		Succeed: f.people().SucceedInDrafts,
	})
}
