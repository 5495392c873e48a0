package workspace

import (
	"database/sql"

	"mcadmin/model"
)

// source is a version that a file may have been made from.
type source struct {
	*edition
	exported, returned Version
	samePlace          bool
	written            bool // by an export
	// pushedSince says that the document has been pushed since the file last came back.
	pushedSince bool
}

// sourcesLookedAt bounds how many exports, and how many of the server's earlier versions, a file is compared with.
const sourcesLookedAt = 8

// sources lists the document's exports, the latest first, and then the versions that the server has held.
func (tx *Tx) sources(r Record, path string) ([]source, error) {
	rows, err := txReader{tx}.QueryContext(tx.ctx, `
		SELECT * FROM (SELECT version, returned, place = ?2, written, EXISTS (SELECT 1 FROM history JOIN actions ON id = action
				WHERE history.document = ?1 AND kind = 'push' AND actions.time >= exports.time / 1000000)
			FROM exports WHERE document = ?1 ORDER BY place = ?2 DESC, time DESC LIMIT ?3)
		UNION ALL SELECT ?5, 0, 0, 0, 0 WHERE ?4 AND ?5 NOT IN (0, ?4)
		UNION ALL SELECT * FROM (SELECT before, 0, 0, 0, 0 FROM history JOIN actions ON id = action
			WHERE document = ?1 AND kind IN ('pull', 'push') AND before != 0 AND after != 0 AND ?4 ORDER BY action DESC LIMIT ?3)`,
		r.id, Hash(path), sourcesLookedAt, int64(r.Head), int64(r.Base))
	return collect(rows, err, func(rows *sql.Rows) (s source, err error) {
		err = rows.Scan(&s.exported, &s.returned, &s.samePlace, &s.written, &s.pushedSince)
		s.edition = stored(s.exported)
		return s, err
	})
}

// sourceOf returns the version that a file was made from, or nil if that is the document as it is now.
// Nothing in the file says, so it is the last one exported to the same path, or else the one that differs least from the file.
func (tx *Tx) sourceOf(r Record, file *edition, path string) (*source, error) {
	sources, err := tx.sources(r, path)
	if err != nil || len(sources) == 0 {
		return nil, err
	}
	head := stored(r.Head)
	if sources[0].samePlace {
		sources = sources[:1]
	} else if r.Head != 0 {
		sources = append(sources, source{edition: head})
	}
	var nearest *source
	least := 0
	for i := range sources {
		s := &sources[i]
		if err := tx.advance(s, head); err != nil {
			return nil, err
		}
		distance := len(model.Diff(s.doc, file.doc))
		// In a tie, a field differs in all three. That is a clash, unless it is only our own draft that the file replaces.
		replacesDraft := s.edition == head && distance == least && nearest.exported == r.Base
		if nearest == nil || distance < least || replacesDraft {
			nearest, least = s, distance
		}
	}
	if nearest.edition == head {
		return nil, nil
	}
	return nearest, nil
}

// advance moves a source on to what its file last came back as, unless those changes were taken back here before a push.
func (tx *Tx) advance(s *source, head *edition) error {
	if s.returned != 0 {
		returned := stored(s.returned)
		again, clashes, err := tx.carry(s.edition, returned, head, model.Theirs)
		if err != nil {
			return err
		}
		if s.pushedSince || again == head && len(clashes) == 0 {
			s.edition = returned
		}
		if s.pushedSince {
			s.exported = s.returned
		}
	}
	return tx.read(s.edition)
}
