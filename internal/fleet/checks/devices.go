package checks

import (
	"context"

	"mcadmin/internal/fleet/devices"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// checkMasters finds the device configurations that compete for a device.
func checkMasters(ctx context.Context, w *workspace.Workspace) ([]Finding, error) {
	all, err := devices.Load(ctx, w)
	titles := map[model.Ref]string{}
	for _, c := range all {
		titles[c.Ref] = c.Title()
	}
	var found []Finding
	for _, overlap := range all.Overlaps() {
		found = append(found, Finding{Finding: overlap, Name: titles[overlap.Document], FixAt: overlap.Document})
	}
	return found, err
}
