package ui

import (
	"testing"

	"fyne.io/fyne/v2/test"

	"mcadmin/internal/launch"
	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

func TestFirstRunConnectEditRestartOfflineAndPush(t *testing.T) {
	server, path := fx.Serve(t, practice.Options{}, fx.Example()...), emptyPath(t)
	before := server.Holds(engine4)
	u := startOn(t, test.NewApp(), launch.Request{Path: path})
	u.press("Connect…")
	u.fill(fx.Must(workspace.Describe(workspace.KeyCMS)).Label, server.Root)
	u.press("Test connection")
	u.sees("The connection works")
	u.press("Save")
	u.press("Everything in the server's directory")
	u.openUser("engine 4")
	u.tickSetting(emergency)
	u.leave()

	plugIn := server.Unplug()
	u = startOn(t, u.app, launch.Request{}) // the last workspace is remembered
	u.sees("1 draft, saved on this computer")
	u.menu("Changes")
	u.sees("Engine 4", emergency)
	u.press("Push 1 draft")
	u.sees("Your drafts are safe")
	u.press("Close")

	plugIn()
	u.press("Push 1 draft")
	u.sees("Done: 1 pushed")
	if changes := model.Diff(before, server.Holds(engine4)); len(changes) != 1 || changes[0].Field.Row().Name != emergencyElement {
		t.Errorf("the server changed by %v", changes)
	}
}
