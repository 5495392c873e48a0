package exchange

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

func (l *lookAhead) seeChangesThrough() error {
	drafted, err := l.w.Records(l.ctx, workspace.Filter{Pending: true, Order: workspace.Unsorted})
	if err != nil {
		return err
	}
	hadDraft := map[model.Ref]bool{}
	for _, r := range drafted {
		hadDraft[r.Ref] = true
	}
	if err := l.refresh(); err != nil {
		return err
	}
	for _, change := range l.changes {
		if err := l.seeThrough(change, hadDraft); err != nil {
			return err
		}
	}
	return nil
}

// refresh fetches every known document, and those that the workspace may lack: under either ID, and on the other side of a membership.
func (l *lookAhead) refresh() error {
	session := l.quietly()
	outcomes, err := session.refresh(l.ctx, true)
	if err != nil {
		return err
	}
	listed, _ := session.listDirectory(l.ctx, "") // many servers have none
	l.listed = refsOf(listed)
	var refs []model.Ref
	for _, change := range l.changes {
		unknown, err := l.unknownPartners(change)
		if err != nil {
			return err
		}
		refs = append(refs, slices.Concat(unknown, everyAddressOf(change.Old), everyAddressOf(change.New))...)
	}
	more, err := session.Pull(l.ctx, refs, false)
	for _, o := range slices.Concat(more, outcomes) {
		l.pulled[o.Ref] = o
	}
	return err
}

func (l *lookAhead) unknownPartners(change workspace.IDChange) (refs []model.Ref, err error) {
	own, err := l.w.RecordsOf(l.ctx, change.Old)
	if err != nil {
		return nil, err
	}
	for _, r := range own {
		named, err := l.idsOnlyIn(r.Server(), 0)
		if err != nil {
			return nil, err
		}
		for _, id := range named {
			known, err := l.w.RecordsOf(l.ctx, id)
			if err != nil {
				return nil, err
			}
			if len(known) == 0 {
				refs = append(refs, everyAddressOf(id)...)
			}
		}
	}
	return refs, nil
}

func (l *lookAhead) seeThrough(change workspace.IDChange, hadDraft map[model.Ref]bool) error {
	documents, err := l.documentsOf(change)
	if err != nil {
		return err
	}
	if keeps(change, documents) {
		return nil // somebody has created the old ID afresh
	}
	obstacle, err := l.obstacleTo(change, documents)
	if err != nil {
		return err
	}
	if obstacle != "" {
		l.holdAll(documents, hold{Blocked, fmt.Sprintf("the change of %s to %s waits: %s", change.Old, change.New, obstacle)})
		return nil
	}
	followed, stranded, err := follow(l.ctx, l.w, change, deletes(change, documents))
	if errors.Is(err, workspace.ErrExists) {
		l.holdAll(documents, hold{Blocked, fmt.Sprintf("the server has documents under both %s and %s; delete one of them", change.Old, change.New)})
		return nil
	}
	if err != nil {
		return err
	}
	documents = append(documents, followed...)
	disputed := slices.ContainsFunc(documents, func(r workspace.Record) bool {
		return sipid.Same(r.Ref.ID, change.Old) && (r.InConflict || l.pulled[r.Ref].Err != nil)
	})
	if disputed { // of a retirement; a renaming has met this as an obstacle
		l.holdAll(documents, hold{Blocked, "the retirement of " + change.Old + " waits, since it is in conflict or could not be checked"})
	}
	if !disputed && len(stranded) > 0 {
		reason := fmt.Sprintf("somebody has made %s the emergency target of %s meanwhile; set another target, and push again",
			change.Old, strings.Join(stranded, ", "))
		l.holdAll(documents, hold{Moved, reason})
		return nil
	}
	for _, r := range documents {
		l.renaming[r.Ref] = l.renaming[r.Ref] || change.New != ""
	}
	for _, r := range documents {
		isNews := !hadDraft[r.Ref] || slices.ContainsFunc(followed, func(f workspace.Record) bool { return f.Ref == r.Ref })
		if l.going[r.Ref] || !isNews || r.State == workspace.Synced || r.State == workspace.Gone {
			continue
		}
		if !disputed && (l.exact || hadDraft[r.Ref]) { // it was not shown, or holds other edits that were not to be pushed
			reason := fmt.Sprintf("somebody has changed %s meanwhile, and its draft now follows %s too; look at it, and push again", r.Title(), change.Old)
			l.holdAll(documents, hold{Moved, reason})
			return nil
		}
		l.going[r.Ref] = true
		l.extra = append(l.extra, r)
	}
	return nil
}

// documentsOf returns the documents of an ID change, and those under the new ID that a later change has made.
// A colleague's edit is carried over to these.
func (l *lookAhead) documentsOf(change workspace.IDChange) ([]workspace.Record, error) {
	documents, err := l.w.DocumentsOf(l.ctx, change)
	if err != nil || change.New == "" {
		return documents, err
	}
	successors, err := l.w.RecordsOf(l.ctx, change.New)
	for _, successor := range successors {
		isSame := func(r workspace.Record) bool { return r.Ref == successor.Ref }
		isFormer := func(r workspace.Record) bool {
			return sipid.Same(r.Ref.ID, change.Old) && change.Address(r.Ref) == successor.Ref
		}
		if slices.ContainsFunc(documents, isFormer) && !slices.ContainsFunc(documents, isSame) {
			documents = append(documents, successor)
		}
	}
	return documents, err
}

// holdAll spares conflicts, whose own outcome says more.
func (l *lookAhead) holdAll(documents []workspace.Record, why hold) {
	for _, r := range documents {
		if !r.InConflict {
			l.fixed[r.Ref] = why
		}
	}
}

// obstacleTo says why nothing of a renaming may be written, or returns "".
func (l *lookAhead) obstacleTo(change workspace.IDChange, documents []workspace.Record) (string, error) {
	if change.New == "" {
		return "", nil
	}
	successors, err := l.w.RecordsOf(l.ctx, change.New)
	if err != nil {
		return "", err
	}
	begun, err := l.w.WasPushed(l.ctx, successors)
	if err != nil {
		return "", err
	}
	goesBack, err := l.w.GoesBackTo(l.ctx, change, successors)
	if err != nil {
		return "", err
	}
	// To a server an ID in another letter case is another address, so only its directory shows that one.
	taken := slices.ContainsFunc(l.listed, func(ref model.Ref) bool { return ref.ID != change.New && sipid.Same(ref.ID, change.New) }) ||
		slices.ContainsFunc(successors, func(r workspace.Record) bool { return r.Server() != 0 })
	if taken && !begun && !goesBack {
		return "somebody else has taken that ID on the server", nil
	}
	for _, r := range documents {
		isOld := sipid.Same(r.Ref.ID, change.Old)
		if !isOld && !sipid.Same(r.Ref.ID, change.New) {
			continue
		}
		succeeded := slices.ContainsFunc(successors, func(s workspace.Record) bool { return s.Ref.Kind == r.Ref.Kind && s.Head != 0 })
		switch o := l.pulled[r.Ref]; {
		case r.InConflict:
			return fmt.Sprintf("%s is in conflict", r.Ref), nil
		case o.Err != nil:
			return fmt.Sprintf("%s could not be checked: %v", r.Ref, o.Err), nil
		case !succeeded:
			return "the document with the new ID has been discarded; discard the drafts that are linked to it too", nil
		}
	}
	return "", nil
}

// follow applies an ID change to what has come from the server since it was drafted, and returns the records that this changed.
// It also returns the names of the users whom that leaves without an emergency target.
// Further documents with the old ID are taken along only with own, while the first ones are still to be deleted.
func follow(ctx context.Context, w *workspace.Workspace, change workspace.IDChange, own bool) (followed []workspace.Record, stranded []string, err error) {
	redirect := model.Redirect{From: change.Old, To: change.New}
	err = w.Update(ctx, redirect.String()+", in what others have changed since", func(tx *workspace.Tx) error {
		naming, err := tx.Naming(change.Old)
		if err != nil {
			return err
		}
		var refs []model.Ref
		for _, entry := range naming {
			pulled, err := tx.PulledSince(change, entry)
			if err != nil {
				return err
			}
			if pulled && (own || !sipid.Same(entry.Ref.ID, change.Old)) {
				refs = append(refs, entry.Ref)
			}
		}
		if stranded, err = strandedBy(tx, change, refs); err != nil {
			return err
		}
		followed, err = tx.ApplyIDChange(change, refs)
		return err
	})
	return followed, stranded, err
}

// strandedBy names those among some documents whose emergency target a retirement takes away.
func strandedBy(tx *workspace.Tx, change workspace.IDChange, refs []model.Ref) (names []string, err error) {
	if change.New != "" || len(refs) == 0 {
		return nil, nil
	}
	users, err := tx.Facts(workspace.Filter{Category: workspace.Users, EveryService: true, Mentioning: change.Old})
	for _, user := range users {
		relies := slices.ContainsFunc(user.Targets, func(t workspace.Target) bool { return sipid.Same(t.ID, change.Old) })
		if relies && slices.Contains(refs, user.Ref) && !sipid.Same(user.Ref.ID, change.Old) && !slices.Contains(names, user.Title()) {
			names = append(names, user.Title())
		}
	}
	return names, err
}
