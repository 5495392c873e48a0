package ui

import (
	"mcadmin/ui/internal/chooser"
	"mcadmin/ui/internal/compare"
	"mcadmin/ui/internal/conflict"
	"mcadmin/ui/internal/create"
	"mcadmin/ui/internal/devices"
	"mcadmin/ui/internal/findings"
	"mcadmin/ui/internal/history"
	"mcadmin/ui/internal/jobs"
	"mcadmin/ui/internal/lifecycle"
	"mcadmin/ui/internal/mappage"
	"mcadmin/ui/internal/pick"
	"mcadmin/ui/internal/preview"
	"mcadmin/ui/internal/review"
	"mcadmin/ui/internal/roles"
	"mcadmin/ui/internal/screen"
	"mcadmin/ui/internal/server"
	"mcadmin/ui/internal/sheetfiles"
	"mcadmin/ui/internal/store"
	"mcadmin/ui/internal/timer"
	"mcadmin/ui/internal/transfer"
)

// features wires the window's dialogs to the services that each needs. Only the lists of pages and menus use it.
type features struct {
	jobs      *jobs.Runner
	screen    *screen.Screen
	store     *store.Store
	navigator *navigator
	files     *chooser.Chooser
	names     *pick.Directory
	startDemo func()

	compare   *compare.Dialogs
	conflicts *conflict.Resolver
	create    *create.Dialogs
	devices   *devices.Dialogs
	history   *history.History
	lifecycle *lifecycle.Actions
	maps      *mappage.Maps
	mender    *findings.Mender
	preview   *preview.Previewer
	review    review.Services
	roles     *roles.Roles
	server    *server.Server
	sheets    *sheetfiles.Sheets
	timer     *timer.Timer
	transfer  *transfer.Transfer
}

func newFeatures(h *host, s *shell) *features {
	f := &features{jobs: s.jobs, screen: s.screen, store: s.store, navigator: s.navigator, startDemo: h.startDemo}
	f.files = &chooser.Chooser{Jobs: f.jobs, Screen: f.screen, Ask: h.askPath}
	f.names = pick.NewDirectory(f.jobs.Context(), f.store)

	f.preview = &preview.Previewer{Screen: f.screen, Store: f.store}
	f.conflicts = &conflict.Resolver{Jobs: f.jobs, Screen: f.screen, Store: f.store}
	f.history = &history.History{Jobs: f.jobs, Screen: f.screen, Store: f.store, Go: f.navigator, Preview: f.preview}
	f.lifecycle = &lifecycle.Actions{Screen: f.screen, Store: f.store, Go: f.navigator, Names: f.names, Preview: f.preview}
	f.transfer = &transfer.Transfer{Screen: f.screen, Store: f.store, Files: f.files, Go: f.navigator, Reopen: h.reopen}

	f.server = &server.Server{Jobs: f.jobs, Screen: f.screen, Store: f.store, Files: f.files, Conflicts: f.conflicts}

	f.preview.Succeed = f.people().Succeed

	f.sheets = &sheetfiles.Sheets{Jobs: f.jobs, Screen: f.screen, Store: f.store, Files: f.files, Names: f.names, Preview: f.preview}

	f.maps = &mappage.Maps{Jobs: f.jobs, Screen: f.screen, Store: f.store, Files: f.files, Go: f.navigator, CacheDir: cacheDir()}
	f.store.OnChanged(f.maps.Update)

	f.create = &create.Dialogs{Jobs: f.jobs, Screen: f.screen, Store: f.store, Go: f.navigator, Names: f.names, Preview: f.preview}
	f.devices = &devices.Dialogs{Jobs: f.jobs, Screen: f.screen, Store: f.store, Go: f.navigator, Names: f.names, Files: f.files}
	f.compare = &compare.Dialogs{Jobs: f.jobs, Screen: f.screen, Store: f.store, Names: f.names}

	f.mender = &findings.Mender{Screen: f.screen, Store: f.store, Pull: f.server.Pull}
	f.roles = &roles.Roles{Jobs: f.jobs, Screen: f.screen, Store: f.store, Go: f.navigator, Names: f.names, Preview: f.preview}
	f.timer = &timer.Timer{Jobs: f.jobs, Screen: f.screen, Store: f.store, Show: f.server.ShowRefreshed}
	f.store.OnChanged(f.timer.Start)
	f.review = review.Services{
		Jobs: f.jobs, Screen: f.screen, Store: f.store, Go: f.navigator, Names: f.names,
		Preview: f.preview, Mender: f.mender, Sheets: f.sheets, Roles: f.roles, Files: f.files,
		Pull: f.server.Refresh, AskTimer: f.timer.Ask,
	}
	return f
}
