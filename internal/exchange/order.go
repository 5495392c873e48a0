package exchange

import (
	"context"
	"errors"
	"slices"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// stage is when a document's turn comes in a push. It creates first, then refers, and deletes
// last, so that nothing is named before it exists or after it has gone.
type stage int

const (
	stageCreateService stage = iota
	stageCreateGroups
	stageCreateTemporaryGroups
	stageReleasePreselection // before the profile that takes it
	stageCreateOthers
	stageCreateDevices // which may name a profile that the server must have
	stageEditService
	stageEditGroups
	stageEditOthers
	stageEndTemporaryGroups
	stageDeleteDevices
	stageDeleteOthers
	stageDeleteGroups
	stages
)

func isCreation(r workspace.Record) bool { return r.Base == 0 && r.Head != 0 }

func stageOf(r workspace.Record) stage {
	turn := kinds.Of(r.Ref.Kind).Stage
	group, service, device := turn == schema.StageGroups, turn == schema.StageService, turn == schema.StageDevices
	switch {
	case r.Head == 0 && r.Temporary:
		return stageEndTemporaryGroups
	case r.Head == 0 && (group || service):
		return stageDeleteGroups
	case r.Head == 0 && device:
		return stageDeleteDevices
	case r.Head == 0:
		return stageDeleteOthers
	case isCreation(r) && service:
		return stageCreateService
	case isCreation(r) && r.Temporary:
		return stageCreateTemporaryGroups
	case isCreation(r) && group:
		return stageCreateGroups
	case isCreation(r) && device:
		return stageCreateDevices
	case isCreation(r):
		return stageCreateOthers
	case service:
		return stageEditService
	case group:
		return stageEditGroups
	}
	return stageEditOthers
}

// owner is a user within one service.
func owner(ref model.Ref) model.Ref { return model.Ref{Kind: ref.Kind, ID: sipid.Key(ref.ID)} }

// schedule is the drafts of a push by stage.
type schedule struct {
	byStage [stages][]workspace.Record
	// releasing holds, for a profile that takes the pre-selection, the one that gives it up.
	releasing map[model.Ref]model.Ref
	// rivalled holds, for a profile that takes the pre-selection, one that would keep it on the server.
	rivalled map[model.Ref]model.Ref
}

func (s *Session) schedule(ctx context.Context, records []workspace.Record) (schedule, error) {
	siblings := map[model.Ref][]workspace.Record{}
	for _, r := range records {
		siblings[owner(r.Ref)] = append(siblings[owner(r.Ref)], r)
	}
	plan := schedule{releasing: map[model.Ref]model.Ref{}}
	early := map[model.Ref]bool{}
	for _, profiles := range siblings {
		if len(profiles) < 2 {
			continue
		}
		giver, taker, err := s.preselectionMove(ctx, profiles)
		if err != nil {
			return plan, err
		}
		if giver != (model.Ref{}) && taker != (model.Ref{}) {
			plan.releasing[taker] = giver
			early[giver] = true
		}
	}
	for _, r := range records {
		at := stageOf(r)
		if early[r.Ref] {
			at = stageReleasePreselection
		}
		plan.byStage[at] = append(plan.byStage[at], r)
	}
	var err error
	plan.rivalled, err = s.findRivals(ctx, records)
	return plan, err
}

// findRivals finds the drafts that would leave a user with two pre-selected profiles on the server.
func (s *Session) findRivals(ctx context.Context, records []workspace.Record) (map[model.Ref]model.Ref, error) {
	going, users := map[model.Ref]bool{}, []string{}
	for _, r := range records {
		going[r.Ref] = true
		users = append(users, r.Ref.ID)
	}
	all, err := s.w.Records(ctx, workspace.Filter{Category: workspace.Users, EveryService: true, IDs: users, Order: workspace.Unsorted})
	if err != nil {
		return nil, err
	}
	siblings := map[model.Ref][]workspace.Record{}
	for _, r := range all {
		siblings[owner(r.Ref)] = append(siblings[owner(r.Ref)], r)
	}
	rivalled := map[model.Ref]model.Ref{}
	for _, profiles := range siblings {
		if len(profiles) < 2 {
			continue
		}
		var holders, takers []model.Ref // once the push is done
		for _, r := range profiles {
			was, wasErr := s.isPreselected(ctx, r.Base)
			is, isErr := s.isPreselected(ctx, r.Head)
			if err := errors.Join(wasErr, isErr); err != nil {
				return nil, err
			}
			if going[r.Ref] && is && !was {
				takers = append(takers, r.Ref)
			} else if was && (is || !going[r.Ref]) {
				holders = append(holders, r.Ref)
			}
		}
		for i, taker := range takers {
			if rivals := slices.Concat(holders, takers[:i], takers[i+1:]); len(rivals) > 0 {
				rivalled[taker] = rivals[0]
			}
		}
	}
	return rivalled, nil
}

// preselectionMove returns which of one user's drafts gives up the pre-selection, and which takes it.
func (s *Session) preselectionMove(ctx context.Context, profiles []workspace.Record) (giver, taker model.Ref, err error) {
	for _, r := range profiles {
		was, err := s.isPreselected(ctx, r.Base)
		if err != nil {
			return giver, taker, err
		}
		is, err := s.isPreselected(ctx, r.Head)
		switch {
		case err != nil:
			return giver, taker, err
		case was && !is:
			giver = r.Ref
		case is && !was:
			taker = r.Ref
		}
	}
	return giver, taker, nil
}

func (s *Session) isPreselected(ctx context.Context, v workspace.Version) (bool, error) {
	doc, err := s.w.Version(ctx, v)
	return doc != nil && doc.Get(kinds.Field(doc.Kind(), mark.Preselected)).Bool(), err
}
