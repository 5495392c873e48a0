package editing

import (
	"mcadmin/internal/kinds"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// nameChange is the old and the new name of a user or group.
type nameChange struct{ id, from, to string }

// nameChanges holds them by the keys of the IDs. As an edit, it writes the new names wherever a document shows the old.
// An entry with a name of its own, such as a contact called Control, keeps it.
type nameChanges map[string]nameChange

func (c nameChanges) String() string { return "Follow new names" }

func (c nameChanges) ApplyTo(doc *model.Document) error {
	type stale struct {
		entry      model.Node
		path, name string
	}
	var found []stale
	doc.Walk(func(entry model.Node) bool {
		for _, row := range entry.Field.Row().Children {
			if row.Refers == "" || row.IsList() {
				continue
			}
			change, changed := c[sipid.Key(entry.Get(stepTo(row)).Text)]
			if !changed {
				continue
			}
			shown := kinds.ShownNameBeside(entry.Field.Child(row))
			if !shown.IsZero() && entry.Get(stepTo(shown.Row())).Text == change.from {
				found = append(found, stale{entry, stepTo(shown.Row()), change.to})
			}
		}
		return true
	})
	for _, s := range found {
		if err := s.entry.Set(s.path, s.name); err != nil {
			return err
		}
	}
	return nil
}

// stepTo returns a row's name as a path writes it.
func stepTo(row *model.Row) string {
	if row.Attribute {
		return "@" + row.Name
	}
	return row.Name
}

// follow carries the new names into every document that shows the old ones, the users' other profiles included.
func (c nameChanges) follow(tx *workspace.Tx) error {
	edits := map[model.Ref]model.Edit{}
	for _, change := range c {
		naming, err := tx.Naming(change.id)
		if err != nil {
			return err
		}
		for _, e := range naming {
			edits[e.Ref] = c
		}
	}
	return applyEach(tx, edits)
}
