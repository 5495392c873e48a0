package ui

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"mcadmin/forms/look"
	"mcadmin/internal/connection"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

const (
	connectionTab = iota
	securityTab
	addressesTab
	workspaceTab
	mapTab
)

var settingTabs = []string{"Connection", "Security", "Addresses", "Workspace", "Map"}

// settingsDialog holds changes until they are saved, so that they can be tested first.
type settingsDialog struct {
	s       *shell
	changes map[workspace.Key]string
	tabs    *tabs
	page    *look.Page
	outcome *fyne.Container
	dialog  *look.Dialog
	testing latest
}

func (d *settingsDialog) settings() workspace.Settings { return d.s.settings.With(d.changes) }

func (d *settingsDialog) keys(tab int) []workspace.Key {
	switch tab {
	case connectionTab:
		return append([]workspace.Key{workspace.KeyCMS, workspace.KeyGMS, workspace.KeyAuth}, map[string][]workspace.Key{
			connection.AuthDigest: {workspace.KeyUser}, connection.AuthAsserted: {workspace.KeyUser},
			connection.AuthOIDC: {workspace.KeyIssuer, workspace.KeyClientID, workspace.KeyAuthURL, workspace.KeyTokenURL, workspace.KeyRedirect},
		}[d.settings().Get(workspace.KeyAuth)]...)
	case securityTab:
		return []workspace.Key{workspace.KeyCAFile, workspace.KeyCertFile, workspace.KeyKeyFile, workspace.KeyAllowHTTP, workspace.KeyTimeout, workspace.KeyParallel}
	case workspaceTab:
		return []workspace.Key{workspace.KeyAuthor, workspace.KeyRelease, workspace.KeyReadOnly}
	case mapTab:
		return []workspace.Key{workspace.KeyTiles, workspace.KeyAttribution, workspace.KeyArcRadius, workspace.KeyArcSweep}
	}
	keys := []workspace.Key{workspace.KeyDirectory, workspace.KeyGroupXUI}
	for _, info := range model.Kinds() {
		keys = append(keys, workspace.PathKey(info.Kind))
	}
	return keys
}

func (s *shell) showSettings(tab int) {
	d := &settingsDialog{s: s, changes: map[workspace.Key]string{}, page: look.NewPage(2), outcome: look.Column(2)}
	d.tabs = newTabs(settingTabs, func(int) { d.page.ScrollTo(0); d.draw() })
	keep := look.NewButton("Save", nil, d.save).Primary()
	look.SetEnabled(keep, !s.locked)
	content := look.Frame(look.Inset(0, 0, look.Gap, 0, d.tabs.Container), d.page, look.Inset(look.Gap, 0, 0, 0, d.outcome))
	d.dialog = look.ShowDialog(s.canvas(), "Settings of this workspace", fyne.NewSize(860, 600), content, "Cancel", look.NewButton("Test connection", nil, d.test), keep)
	d.dialog.OnClosed = d.testing.drop
	d.tabs.pick(tab)
}

func (d *settingsDialog) draw() {
	var lines objects
	var inputs []fyne.Focusable
	for _, key := range d.keys(d.tabs.current) {
		line, input := d.line(key)
		lines, inputs = append(lines, line), append(inputs, input)
	}
	_, chose := d.s.canvas().Focused().(*look.Select)
	d.s.canvas().Unfocus()
	d.page.Set(look.Card(lines...))
	d.s.canvas().Focus(inputs[map[bool]int{true: 2}[chose && d.tabs.current == connectionTab]])
}

func (d *settingsDialog) line(key workspace.Key) (fyne.CanvasObject, fyne.Focusable) {
	setting, _ := workspace.Describe(key) // the keys are the package's own
	description := look.Column(1, look.Body(setting.Label), look.Help(setting.Help))
	if setting.Choices != nil {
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
				d.draw()
			}
		}
		return look.Pair(description, look.Column(0, box)), box
	}
	entry, problem := look.NewEntry(setting.Label, setting.Default), look.Help("")
	entry.Load(d.settings().Stored(key))
	entry.OnChanged = func(text string) { d.changes[key] = strings.TrimSpace(text) }
	entry.OnSubmitted = func(string) { d.save() }
	entry.OnFocus = func(focused bool) {
		if focused {
			d.page.Reveal(entry)
			return
		}
		problem.SetText("")
		if _, err := setting.Clean(entry.Text); err != nil {
			problem.Set(reasonOf(err), theme.ColorNameError)
		}
		d.page.Reflow()
	}
	row := look.Row(0, entry)
	if slices.Contains([]workspace.Key{workspace.KeyCAFile, workspace.KeyCertFile, workspace.KeyKeyFile, workspace.KeyTiles}, key) {
		row.Objects = append(row.Objects, look.NewButton("Choose…", nil, func() { d.s.choose(fileRequest{mode: chooseFile, title: setting.Label}, entry.SetText) }))
	}
	return look.Pair(description, look.Column(2, row, problem)), entry
}

func reasonOf(err error) string {
	if bad := (*model.ValueError)(nil); errors.As(err, &bad) {
		return bad.Reason + "."
	}
	return look.Sentence(err)
}

func (d *settingsDialog) say(lines ...fyne.CanvasObject) {
	d.outcome.Objects = lines
	d.dialog.Reflow()
}

func (d *settingsDialog) test() {
	settings := d.settings()
	d.say(look.Help("Testing…"))
	newest(d.s.jobs, &d.testing, func(ctx context.Context) ([]connection.Step, error) { return connection.Test(ctx, settings), nil }, func(steps []connection.Step, err error) {
		if d.s.failed("The test failed", err) {
			return
		}
		var passed []string
		for _, step := range steps {
			if step.OK {
				passed = append(passed, strings.TrimSuffix(step.Name+" ("+step.Detail+")", " ()"))
			}
		}
		last := steps[len(steps)-1]
		d.s.status.reached(last.OK)
		if last.OK {
			d.say(look.Notice(theme.ColorNameSuccess, theme.ConfirmIcon(), "The connection works. "+strings.Join(passed, "; ")+"."))
			return
		}
		again := look.NewButton("Sign in…", nil, func() { d.s.signIn(settings, d.test) })
		look.SetVisible(again, strings.HasSuffix(last.Name, "Sign-in") && settings.Get(workspace.KeyAuth) != connection.AuthNone)
		d.say(look.Notice(theme.ColorNameError, theme.ErrorIcon(), "The step “"+last.Name+"” failed: "+last.Detail+".", again))
	})
}

func (d *settingsDialog) save() {
	s, changes := d.s, maps.Clone(d.changes)
	save(s.jobs, func(ctx context.Context) (workspace.Settings, error) {
		if err := s.w.Configure(ctx, changes); err != nil {
			return workspace.Settings{}, err
		}
		return s.w.Settings(ctx)
	}, func(now workspace.Settings, err error) {
		if err != nil {
			d.say(look.Notice(theme.ColorNameError, theme.ErrorIcon(), look.Sentence(err)))
			return
		}
		d.dialog.Close()
		s.settings = now
		s.changed()
		if s.empty && changes[workspace.KeyCMS] != "" {
			s.askPull()
		}
	})
}
