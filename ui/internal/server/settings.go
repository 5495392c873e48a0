package server

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/connection"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/ui/internal/chooser"
	"mcadmin/ui/internal/parts"
	"mcadmin/ui/internal/store"
)

// Tab is a part of the settings.
type Tab int

// The tabs.
const (
	ConnectionTab Tab = iota
	SecurityTab
	AddressesTab
	WorkspaceTab
	MapTab
)

var tabTitles = []string{"Connection", "Security", "Addresses", "Workspace", "Map"}

// signInKeys are the settings that each way of signing in needs.
var signInKeys = map[string][]workspace.Key{
	connection.AuthDigest:   {workspace.KeyUser},
	connection.AuthAsserted: {workspace.KeyUser},
	connection.AuthOIDC: {
		workspace.KeyIssuer, workspace.KeyClientID, workspace.KeyScopes, workspace.KeyAuthURL, workspace.KeyTokenURL, workspace.KeyRedirect,
	},
}

// fileKeys are the settings that name a file.
var fileKeys = []workspace.Key{workspace.KeyCAFile, workspace.KeyCertFile, workspace.KeyKeyFile, workspace.KeyTiles}

var settingsSize = fyne.NewSize(860, 600)

// settingsDialog holds changes until they are saved, so that they can be tested first.
type settingsDialog struct {
	*Server
	changes map[workspace.Key]string
	tabs    *parts.Tabs
	page    *look.Page
	outcome *fyne.Container
	dialog  *look.Dialog
}

// ShowSettings opens the workspace's settings.
func (s *Server) ShowSettings(tab Tab) {
	d := &settingsDialog{Server: s, changes: map[workspace.Key]string{}, page: look.NewPage(2), outcome: look.Column(2)}
	d.tabs = parts.NewTabs(tabTitles, func(int) {
		d.page.ScrollTo(0)
		d.drawAndFocus(workspace.KeyCMS)
	})
	keep := look.NewButton("Save", nil, d.save).Primary()
	content := look.Frame(parts.Above(d.tabs.Container), d.page, look.Inset(look.Gap, 0, 0, 0, d.outcome))
	tryOut := look.NewButton("Test connection", nil, d.test)
	d.dialog = s.Screen.Dialog("Settings of this workspace", settingsSize, content, "Cancel", tryOut, keep)
	d.tabs.Pick(int(tab))
}

func (d *settingsDialog) settings() workspace.Settings { return d.Store.Settings.With(d.changes) }

func (d *settingsDialog) keys() []workspace.Key {
	switch Tab(d.tabs.Current) {
	case ConnectionTab:
		always := []workspace.Key{workspace.KeyCMS, workspace.KeyGMS, workspace.KeyAuth}
		return append(always, signInKeys[d.settings().Get(workspace.KeyAuth)]...)
	case SecurityTab:
		return []workspace.Key{
			workspace.KeyCAFile, workspace.KeyCertFile, workspace.KeyKeyFile, workspace.KeyTLSMax, workspace.KeyAllowHTTP,
			workspace.KeyTimeout, workspace.KeyParallel,
		}
	case WorkspaceTab:
		return []workspace.Key{workspace.KeyAuthor, workspace.KeyRelease, workspace.KeyReadOnly}
	case MapTab:
		return []workspace.Key{workspace.KeyTiles, workspace.KeyAttribution, workspace.KeyArcRadius, workspace.KeyArcSweep}
	}
	keys := []workspace.Key{workspace.KeyDirectory, workspace.KeyGroupXUI}
	for _, info := range model.Kinds() {
		keys = append(keys, workspace.PathKey(info.Kind))
	}
	return keys
}

// draw shows the tab, and returns the inputs of the settings that can be changed.
func (d *settingsDialog) draw() map[workspace.Key]fyne.Focusable {
	var lines parts.Objects
	inputs := map[workspace.Key]fyne.Focusable{}
	for _, key := range d.keys() {
		if d.settings().Locked(key) {
			lines = append(lines, d.lockedLine(key))
			continue
		}
		line, input := d.line(key)
		lines = append(lines, line)
		inputs[key] = input
	}
	d.page.Set(look.Card(lines...))
	return inputs
}

// drawAndFocus puts the cursor in a setting if the tab has that, and else in its first.
func (d *settingsDialog) drawAndFocus(key workspace.Key) {
	d.Screen.Canvas().Unfocus()
	inputs := d.draw()
	d.Screen.Focus(cmp.Or(inputs[key], inputs[d.keys()[0]]))
}

func (d *settingsDialog) lockedLine(key workspace.Key) fyne.CanvasObject {
	setting, _ := workspace.Describe(key) // the keys are the package's own
	value := d.settings().Get(key)
	if key == workspace.KeyReadOnly {
		value = strconv.FormatBool(d.settings().ReadOnly())
	}
	for _, choice := range setting.Choices {
		if choice.Value == value {
			value = choice.Label
		}
	}
	shown := look.Column(1, look.Strong(cmp.Or(value, "None")), look.Help("Fixed, because mcadmin was started with --read-only."))
	return look.Pair(look.Column(1, look.Body(setting.Label), look.Help(setting.Help)), shown)
}

func (d *settingsDialog) line(key workspace.Key) (fyne.CanvasObject, fyne.Focusable) {
	setting, _ := workspace.Describe(key) // the keys are the package's own
	description := look.Column(1, look.Body(setting.Label), look.Help(setting.Help))
	if setting.Choices != nil {
		box := d.choice(key, setting)
		return look.Pair(description, look.Column(0, box)), box
	}
	problem := look.Help("")
	entry := look.NewEntry(setting.Label, setting.Default)
	entry.Load(d.settings().Stored(key))
	if key == workspace.KeyScopes { // a list from which some are taken out
		entry.MultiLine = true
		entry.SetMinRowsVisible(8)
		entry.Wrapping = fyne.TextWrapWord
		entry.Load(d.settings().Get(key))
	}
	entry.OnChanged = func(text string) { d.changes[key] = strings.TrimSpace(text) }
	entry.OnSubmitted = func(string) { d.save() }
	entry.OnFocus = func(focused bool) {
		if focused {
			d.page.Reveal(entry)
			return
		}
		problem.SetText("")
		if _, err := setting.Clean(entry.Text); err != nil {
			problem.Set(parts.Reason(err), theme.ColorNameError)
		}
		d.page.Reflow()
	}
	row := look.Row(0, entry)
	if slices.Contains(fileKeys, key) {
		row.Objects = append(row.Objects, look.NewButton("Choose…", nil, func() {
			d.Files.Choose(chooser.Request{Mode: chooser.File, Title: setting.Label}, entry.SetText)
		}))
	}
	return look.Pair(description, look.Column(2, row, problem)), entry
}

func (d *settingsDialog) choice(key workspace.Key, setting workspace.Setting) *look.Select {
	box := look.NewSelect(setting.Label, nil, nil)
	for _, choice := range setting.Choices {
		box.Options = append(box.Options, choice.Label)
		if choice.Value == d.settings().Get(key) {
			box.Load(choice.Label)
		}
	}
	box.OnChanged = func(string) {
		d.changes[key] = setting.Choices[box.SelectedIndex()].Value
		if key == workspace.KeyAuth {
			d.drawAndFocus(key)
		}
	}
	return box
}

func (d *settingsDialog) say(lines ...fyne.CanvasObject) {
	d.outcome.Objects = lines
	d.dialog.Reflow()
}

// clean puts the changes in the form in which they are stored. If one does not fit, it says so and returns false.
func (d *settingsDialog) clean() bool {
	for _, setting := range workspace.AllSettings() {
		typed, changed := d.changes[setting.Key]
		if !changed {
			continue
		}
		cleaned, err := setting.Clean(typed)
		if err != nil {
			d.say(look.Notice(theme.ColorNameError, theme.ErrorIcon(), setting.Label+": "+parts.Reason(err)))
			return false
		}
		d.changes[setting.Key] = cleaned
	}
	d.say()
	return true
}

func (d *settingsDialog) save() {
	if !d.clean() {
		return
	}
	changes := maps.Clone(d.changes)
	store.Save(d.Store, "Change the settings", func(ctx context.Context) (workspace.Settings, error) {
		if err := d.Store.Workspace.Configure(ctx, changes); err != nil {
			return workspace.Settings{}, err
		}
		return d.Store.Workspace.Settings(ctx)
	}, func(now workspace.Settings, err error) {
		if err != nil {
			d.say(look.Notice(theme.ColorNameError, theme.ErrorIcon(), look.Sentence(err)))
			return
		}
		d.dialog.Close()
		if now.Get(workspace.KeyAuth) != connection.AuthDigest {
			d.Store.PasswordRefused = false
		}
		d.Store.Settings = now
		d.Store.Changed()
		if d.Store.Empty && changes[workspace.KeyCMS] != "" {
			d.AskPull()
		}
	})
}
