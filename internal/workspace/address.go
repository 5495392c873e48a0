package workspace

import (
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
