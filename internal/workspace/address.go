package workspace

import (
	"context"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/schema"
	"mcadmin/model"
)

// StatesAddress reports whether a kind's content says where a document belongs. That of the others only suggests it.
func StatesAddress(kind model.Kind) bool {
	k := kinds.Of(kind)
	return k.Scope != schema.Device && k.Family != schema.LocationConfiguration
}

// LeavesAddress reports whether an edit has made a document somebody else's, or nobody's. Was is the address that its content gave before.
func LeavesAddress(was model.Ref, edited *model.Document, kept model.Ref) bool {
	now, err := edited.Ref()
	return StatesAddress(kept.Kind) && now != was && (err != nil || !kinds.Answers(edited, kept))
}

// movedNote is the note that holds the present address of a document which an earlier release kept as one of no known kind.
func movedNote(was model.Ref) NoteKey { return NoteKey("moved " + was.ID) }

// followMove returns the address that a document has now, which for most is the one given.
func (w *Workspace) followMove(ctx context.Context, ref model.Ref) (model.Ref, error) {
	if ref.Kind != model.KindOther {
		return ref, nil
	}
	now, err := w.Note(ctx, movedNote(ref))
	if err != nil || now == "" {
		return ref, err
	}
	return model.ParseRef(now)
}
