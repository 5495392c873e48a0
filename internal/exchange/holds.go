package exchange

import (
	"errors"
	"fmt"
	"slices"

	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// hold is why a draft is not sent. Its zero value lets the draft go.
type hold struct {
	result Result
	reason string
}

// holds decides which drafts of a push wait because something that they depend on did not go.
type holds struct {
	*run
	schedule schedule
	going    map[model.Ref]bool
	failed   map[model.Ref]bool
	// fixed are the holds that were known before the first write.
	fixed map[model.Ref]hold
	// renaming holds the drafts of a renaming. Each of its steps waits for the earlier ones, also if they are not in this push.
	renaming map[model.Ref]bool

	// These are renewed before each stage, and hold titles by the key of an ID.
	uncreated map[string]string
	taken     map[string]string // uncreated, and the server has somebody else's document under that ID
	unsent    map[string]string // with a draft that has not gone
	vanished  map[string]string // deleted on the server while we edited it
	// joining holds, for each group that has not gone, whom it was to take in.
	joining    map[string]joiners
	stillNamed map[string]string // the title is that of a document which was to stop naming the ID
}

type joiners struct {
	group string
	ids   sipid.Set
}

// renew looks at the drafts that are left, before a stage.
func (h *holds) renew(at stage) error {
	left, err := h.w.Records(h.ctx, workspace.Filter{Pending: true, Order: workspace.Unsorted})
	if err != nil {
		return err
	}
	h.uncreated = map[string]string{}
	h.taken = map[string]string{}
	h.unsent = map[string]string{}
	h.vanished = map[string]string{}
	h.joining = map[string]joiners{}
	h.stillNamed = map[string]string{}
	for _, r := range left {
		stuck := h.failed[r.Ref] || r.InConflict || h.renaming[r.Ref] && !h.going[r.Ref]
		if !stuck {
			continue
		}
		h.unsent[sipid.Key(r.Ref.ID)] = r.Title()
		if r.InConflict && r.Theirs == 0 {
			h.vanished[sipid.Key(r.Ref.ID)] = r.Title()
		}
		if err := errors.Join(h.noteUncreated(r), h.noteJoining(r)); err != nil {
			return err
		}
		if at < stageEndTemporaryGroups || r.Head == 0 {
			continue
		}
		dropped, err := h.idsOnlyIn(r.Base, r.Head)
		if err != nil {
			return err
		}
		for _, id := range dropped {
			h.stillNamed[sipid.Key(id)] = r.Title()
		}
	}
	return nil
}

// noteUncreated passes over an imported document, and over a further one of somebody whom the server knows:
// what names them was right before.
func (h *holds) noteUncreated(r workspace.Record) error {
	if !isCreation(r) || r.Origin != 0 || r.Ref.ID == "" {
		return nil
	}
	siblings, err := h.w.RecordsOf(h.ctx, r.Ref.ID)
	known := slices.ContainsFunc(siblings, func(sibling workspace.Record) bool { return sibling.Base != 0 })
	if known && !h.renaming[r.Ref] {
		return err
	}
	h.uncreated[sipid.Key(r.Ref.ID)] = r.Title()
	if r.InConflict {
		h.taken[sipid.Key(r.Ref.ID)] = r.Title()
	}
	return err
}

func (h *holds) noteJoining(r workspace.Record) error {
	if !isGroup(r.Ref) || r.Base == 0 {
		return nil
	}
	added, err := h.idsOnlyIn(r.Head, r.Base)
	h.joining[sipid.Key(r.Ref.ID)] = joiners{r.Title(), sipid.SetOf(added)}
	return err
}

// idsOnlyIn returns the IDs that one version names and another does not.
func (h *holds) idsOnlyIn(version, other workspace.Version) ([]string, error) {
	doc, err := h.w.Version(h.ctx, version)
	otherDoc, otherErr := h.w.Version(h.ctx, other)
	return workspace.IDsOnlyIn(doc, otherDoc), errors.Join(err, otherErr)
}

// on returns why a draft has to wait. It is safe for concurrent use within a stage.
func (h *holds) on(r workspace.Record, changes []workspace.IDChange) (hold, error) {
	if fixed, ok := h.fixed[r.Ref]; ok {
		return fixed, nil
	}
	if rival, ok := h.schedule.rivalled[r.Ref]; ok {
		return hold{Blocked, rival.String() + " is pre-selected too, and only one of a user's profiles may be"}, nil
	}
	if giver, ok := h.schedule.releasing[r.Ref]; ok && h.failed[giver] {
		return hold{Blocked, "another profile of this user did not go, and only one may be pre-selected"}, nil
	}
	if r.Head == 0 {
		return h.onDeletion(r, changes)
	}
	awaited := h.uncreated
	if isCreation(r) {
		awaited = h.taken
	}
	if len(awaited)+len(h.vanished)+len(h.joining) == 0 {
		return hold{}, nil
	}
	added, err := h.idsOnlyIn(r.Head, r.Base)
	for _, id := range added {
		key := sipid.Key(id)
		if key == sipid.Key(r.Ref.ID) {
			continue
		}
		if title, ok := awaited[key]; ok {
			return hold{Blocked, fmt.Sprintf("it names %s (%s), which has not been created on the server", title, id)}, nil
		}
		if title, ok := h.vanished[key]; ok {
			return hold{Blocked, fmt.Sprintf("it names %s (%s), which somebody else has deleted", title, id)}, nil
		}
		if other := h.joining[key]; other.ids.Has(r.Ref.ID) && !isCreation(r) {
			return hold{Blocked, fmt.Sprintf("it joins %s, whose side of the membership has not gone", other.group)}, nil
		}
	}
	return hold{}, err
}

func (h *holds) onDeletion(r workspace.Record, changes []workspace.IDChange) (hold, error) {
	for _, change := range changes {
		if _, waits := h.unsent[sipid.Key(change.New)]; waits && change.New != "" && sipid.Same(change.Old, r.Ref.ID) {
			return hold{Blocked, fmt.Sprintf("it is deleted only once %s is on the server in its place", change.New)}, nil
		}
	}
	if title, ok := h.stillNamed[sipid.Key(r.Ref.ID)]; ok {
		return hold{Blocked, fmt.Sprintf("it is deleted only once the change of %s, which still names it, has gone through", title)}, nil
	}
	return hold{}, nil
}
