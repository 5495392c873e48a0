package editing

import (
	"fmt"

	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Suspend disables every profile of some users.
func Suspend(tx *workspace.Tx, ids ...string) error { return setEnabled(tx, ids, "false") }

// Resume enables every profile of some users.
func Resume(tx *workspace.Tx, ids ...string) error { return setEnabled(tx, ids, "true") }

func setEnabled(tx *workspace.Tx, ids []string, enabled string) error {
	var refs []model.Ref
	for _, id := range ids {
		profiles, err := tx.Profiles(id)
		if err != nil {
			return err
		}
		if len(profiles) == 0 {
			return fmt.Errorf("%s: %w", id, workspace.ErrNotFound)
		}
		for _, profile := range profiles {
			if profile.Head != 0 {
				refs = append(refs, profile.Ref)
			}
		}
	}
	return tx.EditEach(refs, nil, func(_ model.Ref, doc *model.Document) error {
		return Setting{Field: doc.Table().Root().At("Status"), Value: enabled}.ApplyTo(doc)
	})
}
