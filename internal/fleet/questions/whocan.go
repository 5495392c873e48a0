package questions

import (
	"context"
	"time"

	"mcadmin/internal/fleet"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// WhoCan returns the profiles in which one of some permissions is in force now. Each permission is of one kind.
// A location document counts where it gives the permission towards anybody at all.
func WhoCan(ctx context.Context, w *workspace.Workspace, permissions ...model.Field) (all []workspace.Entry, err error) {
	now := time.Now()
	for _, permission := range permissions {
		found, err := w.List(ctx, workspace.Filter{Kind: fleet.KindOf(permission), Permission: permission.Row().Name, At: now})
		if err != nil {
			return nil, err
		}
		all = append(all, found...)
	}
	return all, nil
}
