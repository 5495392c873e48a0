package ui

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"mcadmin/forms/geofence"
	"mcadmin/forms/look"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// page is what one entry of the navigation shows.
type page interface {
	object() fyne.CanvasObject
	// refresh reads the workspace again.
	refresh()
	// find puts the cursor where the user would start typing.
	find()
}

type pageID int

const (
	usersPage pageID = iota
	groupsPage
	servicePage
	mapPageID
	reviewPageID
	changesPageID
)

var pageTitles = []string{"Users", "Groups", "Service", "Map", "Review", "Changes"}

// shell is the window's content for one workspace, or for none while that is being opened.
type shell struct {
	*host
	source
	jobs *jobs
	overview
	looking latest
	maps    geofence.Options
	tiles   string // the settings that the street layer was opened with

	directory *directory
	pages     map[pageID]page
	current   pageID
	welcome   fyne.CanvasObject
	nav       *look.List
	holder    *fyne.Container
	status    *statusBar
	menus     *menus
}

// overview is what the whole window needs to know of the workspace.
type overview struct {
	stamp             int64
	settings          workspace.Settings
	drafts, conflicts int
	known, empty      bool
	undo, redo        string
	service           *model.Document // nil if it is not loaded
	serviceHead       workspace.Version
}

func newShell(h *host, opened source, fault error) *shell {
	s := &shell{host: h, source: opened, jobs: newJobs(h.post), pages: map[pageID]page{}, holder: container.NewStack()}
	s.jobs.fault = func(err error) { s.failed("Something went wrong", err) }
	s.directory, s.status = &directory{s: s}, newStatusBar(s)
	s.menus = newMenus(s)
	s.maps.Background = func(run func(context.Context) error, done func(error)) {
		background(s.jobs, plain(run), func(_ nothing, err error) { done(err) })
	}
	s.maps.Choose = func(title, suggested string, chosen func(string)) {
		s.choose(fileRequest{mode: map[bool]chooseMode{true: chooseFile, false: chooseNewFile}[suggested == ""], title: title, name: suggested}, chosen)
	}
	if s.w == nil {
		h.window.SetTitle("mcadmin")
		h.window.SetContent(look.Frame(nil, s.unopened(fault), s.status.content))
		return s
	}
	h.window.SetTitle("mcadmin – " + map[bool]string{true: "demo", false: filepath.Base(s.w.Path())}[s.demo != nil])
	s.nav = look.NewList(false, func() int { return len(pageTitles) }, s.navLine)
	s.nav.OnPick = func(i int, how look.Pick) {
		s.show(pageID(i))
		if how == look.PickOpen {
			s.pages[s.current].find()
		}
	}
	rail := look.Width(150, look.Panel(look.Inset(look.Gap, 2, 0, 6, s.nav)))
	h.window.SetContent(look.Frame(nil, look.Sides(2, rail, widget.NewSeparator(), s.holder), s.status.content))
	s.changed()
	if !s.failed("Nothing was restored", opened.fault) {
		s.notify(opened.notice)
	}
	return s
}

func (s *shell) canvas() fyne.Canvas { return s.window.Canvas() }

func (s *shell) remember() {
	if l, ok := s.pages[s.current].(*listPage); ok {
		s.app.Preferences().SetFloat(prefSplit, l.split.Offset)
	}
}

// close waits for edits to be saved.
func (s *shell) close() error {
	s.jobs.close()
	return errors.Join(s.maps.Close(), s.source.close())
}

func (s *shell) navLine(i int) look.Line {
	icons := []fyne.Resource{theme.AccountIcon(), look.GroupIcon, theme.SettingsIcon(), look.MapIcon, theme.VisibilityIcon(), theme.UploadIcon()}
	line := look.Line{Icon: icons[i], Title: pageTitles[i], Selected: pageID(i) == s.current}
	if line.Selected {
		line.IconColor = theme.ColorNamePrimary
	}
	if pageID(i) == changesPageID && s.drafts > 0 {
		line.Badge, line.Color = look.Number(min(s.drafts, 99))+map[bool]string{true: "+"}[s.drafts > 99], theme.ColorNamePrimary
	}
	return line
}

func (s *shell) page(id pageID) page {
	if s.pages[id] == nil {
		switch id {
		case mapPageID:
			s.pages[id] = newMapPage(s)
		case reviewPageID:
			s.pages[id] = newReviewPage(s)
		case changesPageID:
			s.pages[id] = newChangesPage(s)
		default:
			s.pages[id] = newListPage(s, workspace.Users+workspace.Category(id))
		}
	}
	return s.pages[id]
}

// show goes to a page. An empty workspace has the first-run screen in place of its users.
func (s *shell) show(id pageID) {
	s.remember()
	if id != s.current {
		s.quiet()
	}
	s.current, s.nav.Cursor = id, int(id)
	p := s.page(id)
	object := p.object()
	if s.empty && id == usersPage {
		if s.welcome == nil {
			s.welcome = s.newWelcome()
		}
		object = s.welcome
	}
	if len(s.holder.Objects) == 0 || s.holder.Objects[0] != object {
		s.swap(s.holder, object)
	}
	p.refresh()
	s.nav.Refresh()
	s.menus.update()
}

func (s *shell) listPage(category workspace.Category) *listPage {
	l, _ := s.page(pageID(category - workspace.Users)).(*listPage)
	return l
}

// openDocument shows a document in its editor, at a field if one is given.
func (s *shell) openDocument(ref model.Ref, field model.Field) {
	category := workspace.CategoryOf(ref.Kind)
	s.show(pageID(category - workspace.Users))
	s.listPage(category).open(ref, field)
}

// editor returns the editor that is showing a document, or nil.
func (s *shell) editor() *editor {
	if l, ok := s.pages[s.current].(*listPage); ok && l.editor.showing() && len(l.chosen) < 2 {
		return l.editor
	}
	return nil
}

// poll notices what another program has written.
func (s *shell) poll() {
	if s.w != nil && s.jobs.pending == 0 {
		background(s.jobs, s.w.Stamp, func(stamp int64, err error) {
			if err == nil && stamp != s.stamp {
				s.changed()
			}
		})
	}
}

// changed brings the window up to date with the workspace.
func (s *shell) changed() {
	before := s.overview
	newest(s.jobs, &s.looking, func(ctx context.Context) (overview, error) { return readOverview(ctx, s.w, before) }, func(now overview, err error) {
		if s.failed("The workspace cannot be read", err) {
			s.stamp = now.stamp // so that polling does not say it again and again
			return
		}
		first := !s.known
		s.overview, s.directory.names, s.maps.Reading = now, nil, now.settings.Reading()
		s.openStreetLayer()
		s.status.update()
		s.show(s.current)
		if first && !s.empty {
			s.pages[s.current].find()
		}
	})
}

func readOverview(ctx context.Context, w *workspace.Workspace, before overview) (o overview, err error) {
	var faults [8]error
	var some []workspace.Entry
	var service workspace.Record
	o.stamp, faults[0] = w.Stamp(ctx)
	o.settings, faults[1] = w.Settings(ctx)
	o.drafts, faults[2] = w.Count(ctx, workspace.Filter{Pending: true})
	o.conflicts, faults[3] = w.Count(ctx, workspace.Filter{Pending: true, State: workspace.Conflict})
	o.undo, faults[4] = w.NextStep(ctx, workspace.Undo)
	o.redo, faults[5] = w.NextStep(ctx, workspace.Redo)
	some, faults[6] = w.List(ctx, workspace.Filter{Limit: 1})
	service, faults[7] = w.Record(ctx, model.Ref{Kind: model.KindService})
	if err = cmp.Or(faults[:]...); err != nil {
		return o, err
	}
	o.known, o.empty, o.service, o.serviceHead = true, len(some) == 0, before.service, service.Head
	if service.Head != before.serviceHead {
		if o.service, err = w.Version(ctx, service.Head); errors.Is(err, workspace.ErrStale) {
			o.service, o.serviceHead, err = before.service, before.serviceHead, nil // it is being typed into
		}
	}
	return o, err
}

func (s *shell) openStreetLayer() {
	where, credit := s.settings.Get(workspace.KeyTiles), s.settings.Get(workspace.KeyAttribution)
	if s.tiles == where+credit {
		return
	}
	s.tiles = where + credit
	s.failed("The street map cannot be closed", s.maps.Close())
	s.maps = geofence.Options{Reading: s.maps.Reading, Background: s.maps.Background, Choose: s.maps.Choose}
	if where != "" {
		s.failed("The street map cannot be shown", s.maps.OpenStreetLayer(s.jobs.ctx, where, credit, filepath.Join(cacheDir(), "tiles")))
	}
}
