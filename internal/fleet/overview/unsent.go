package overview

import (
	"context"

	"mcadmin/internal/fleet"
	"mcadmin/internal/workspace"
)

// stillWorks reports whether a draft disables a profile of a person that the server has enabled.
func (r *Reader) stillWorks(ctx context.Context, s *fleet.Snapshot, id string) (bool, error) {
	for _, f := range s.Documents(id) {
		if !f.Disabled || f.State == workspace.Synced {
			continue
		}
		record, err := r.Workspace.Record(ctx, f.Ref)
		if err != nil {
			return false, err
		}
		onServer, err := r.Workspace.Version(ctx, record.Server())
		if err != nil {
			return false, err
		}
		if onServer != nil && !workspace.FactsOf(f.Ref, onServer).Disabled {
			return true, nil
		}
	}
	return false, nil
}

// unsentSuspensions finds those who are suspended only in a draft.
func (r *Reader) unsentSuspensions(ctx context.Context, s *fleet.Snapshot) (unsent Trouble, err error) {
	for _, f := range s.All {
		if !f.Disabled || s.LeadProfile(f.Ref.ID) != f {
			continue
		}
		works, err := r.stillWorks(ctx, s, f.Ref.ID)
		if err != nil {
			return unsent, err
		}
		if works {
			unsent.add(s, f)
		}
	}
	return unsent, nil
}
