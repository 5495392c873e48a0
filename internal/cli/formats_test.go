package cli

import (
	"path/filepath"
	"testing"

	fx "mcadmin/internal/testkit/fixture"
)

// storedDesk returns a desk whose workspace is a fixture that a release stored.
func storedDesk(t *testing.T, fixture string) desk {
	d := desk{terminalSession{t, t.TempDir()}, filepath.Join(t.TempDir(), "old.db")}
	fx.Unpack(t, "../workspace/testdata/"+fixture, d.path)
	return d
}

// The fixture was stored by the release that brought format 2, and is never made again.
func TestAWorkspaceOfFormat2OpensWhole(t *testing.T) {
	d := storedDesk(t, "format-2.db.gz")
	d.says("status", "conflict Engine 2", "deleted Engine 3", "edited Engine 4", "new Löschzug 9")
	d.says("plan", "sip:engine-5@example.org becomes sip:pump-5@example.org", "Engine 4: User priority: 10 → 40")
	d.says("list", "mcvideo-profile:sip:battalion-3@example.org#1")
	d.says("log", "Spring roster")
	d.says("role drift Crew", "0 of 1")
	d.says("place list", "Quay Polygon of 3 corners")
	d.says("review", "Harbour reviewed")
	d.says("requests", "open Remove Engine 6 from Fire West")
	d.do("redo")
	d.says("get profile:sip:engine-4@example.org Priority", "41")
	d.do("undo", "undo", "undo")
	d.says("status", "!Engine 4", "!Engine 5")
}
