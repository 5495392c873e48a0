package ui

import (
	"os"
	"testing"

	"mcadmin/forms/look"
	"mcadmin/internal/kinds"
	"mcadmin/internal/practice"
	fx "mcadmin/internal/testkit/fixture"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// withDevices opens the example's Battalion 3, with the device masters.
func withDevices(t *testing.T) (*user, *workspace.Workspace) {
	w := fx.Workspace(t)
	for _, doc := range fx.Must(practice.ExampleInAllServices()) {
		if ref := fx.Must(doc.Ref()); ref.Device != "" || ref == fx.User("Battalion 3") {
			fx.Put(t, w, doc)
		}
	}
	return open(t, w), w
}

func (u *user) pickOption(name, option string) {
	find(u, name, func(s *look.Select) bool { return s.Name == name }).SetSelected(option)
	u.wait()
}

func TestAMasterForSomeSerialNumbersAndWhichRadioGetsIt(t *testing.T) {
	u, w := withDevices(t)
	u.menu("Devices")
	u.sees("Handhelds", "model 00100100", "00100200-000100 to 000499")
	u.press("New…")
	u.fill("Name", "Command cars")
	u.pickOption("Kind", "Voice: calls at once, ranking of groups, relaying")
	u.fill("Model code", "0010020")
	u.press("Create")
	u.sees("first eight digits")
	u.fill("Model code", "00100200")
	u.fill("First serial number", "450")
	u.fill("Last serial number", "600")
	u.press("Create")
	u.sees("overlaps")
	fx.Want(t, w, fx.Must(model.ParseRef("ue:command-cars")), "IMEI-range[00100200]/SNR-range[1]/Low-SNR", "000450")

	u.press("Look up an IMEI…")
	u.fill("IMEI", "00100200 000460")
	u.sees("“Command cars”, “Vehicle radios” are each for this device", "All radios")
	u.fill("IMEI", "00100200 000550")
	u.sees("It names 00100200-000450 to 000600.")
	u.seesNo("are each for this device")
}

func TestABundleIsShownAndThenWritten(t *testing.T) {
	u, _ := withDevices(t)
	u.menu("Devices")
	u.press("Bundle for a radio…")
	u.submit("User", practice.ExampleID("Battalion 3"))
	u.fill("IMEI", "00100100000007")
	u.sees("3 documents", "Handhelds", "Not in the workspace, so left out", "keys or passwords")
	u.seesNo("not-a-real-key")
	u.next = t.TempDir()
	u.press("Write to a folder…")
	if written := fx.Must(os.ReadDir(u.next)); len(written) != 3 {
		t.Errorf("%v", written)
	}
}

func TestAUserAndTheSystemGainOtherServices(t *testing.T) {
	u, w := withDevices(t)
	u.openUser("Battalion 3")
	u.menu("Add video, data or location…")
	u.press("Create")
	video := model.Ref{Kind: model.KindVideoProfile, ID: practice.ExampleID("Battalion 3"), Index: 1}
	fx.Want(t, w, video, "MissionCriticalOrganization", "County Fire")
	u.menu("Add video, data or location…")
	u.pickOption("Document", "Location configuration")
	u.press("Create")
	fx.State(t, w, model.Ref{Kind: kinds.Location, ID: video.ID, Index: 1}, workspace.New)

	u.menu("New service configuration…")
	u.pickOption("Service", "Data")
	u.press("Create")
	fx.Want(t, w, model.Ref{Kind: model.KindDataService}, "@domain", "example.org")
}
