package workspace

import (
	"time"

	"mcadmin/internal/catalogue"
	"mcadmin/model"
)

// VersionsBefore returns the heads that an ID change found in the documents that it touched.
func (tx *Tx) VersionsBefore(change IDChange) (map[model.Ref]Version, error) {
	entries, err := tx.entries(`WHERE action = ?`, int64(change.action))
	if err != nil {
		return nil, err
	}
	versions := make(map[model.Ref]Version, len(entries))
	for _, e := range entries {
		record, err := tx.recordByID(e.document)
		if err != nil {
			return nil, err
		}
		versions[record.Ref] = e.before.head
	}
	return versions, nil
}

// TeamAt returns the team's catalogue, to be read, with those of its parts that are among some versions as they were then.
func (tx *Tx) TeamAt(versions map[model.Ref]Version) (*catalogue.Catalogue, error) {
	store, err := openTeamStore(tx.ctx, txReader{tx})
	if err != nil {
		return nil, err
	}
	for ref, version := range versions {
		if ref.Kind == LocalKind {
			store.heads[partName(ref)] = version
		}
	}
	return catalogue.Open(store, "", time.Now()), nil
}
