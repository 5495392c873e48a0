package ui

import (
	"testing"

	fx "mcadmin/internal/testkit/fixture"
)

func TestAnEditDoesNotOverwriteAnotherProgramsEdit(t *testing.T) {
	w := fx.Workspace(t)
	fx.Put(t, w, fx.New(engine4))
	u := open(t, w)
	u.openUser("engine")
	fx.Edit(t, w, engine4, "allow-regroup=true")
	u.tickSetting(emergency)
	fx.Want(t, w, engine4, "allow-regroup", "true")
	fx.Edit(t, w, engine4, emergencyElement+"=false")
	u.shell.store.Poll()
	u.wait()
	if u.box(emergency).Checked {
		t.Error("the window did not notice the other program's edit")
	}
}

func TestAdHocPermissionsSayWhenTheSystemVoidsThem(t *testing.T) {
	_, w := county(t)
	u := open(t, w)
	u.openUser("engine 4")
	u.click("Ad hoc calls")
	u.sees("switched on")
	u.press("System settings")
	u.window.Canvas().Focused().TypedRune(' ')
	u.openUser("engine 4")
	u.sees("ad hoc permissions are void")
}
