package workspace

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"mcadmin/internal/catalogue"
	"mcadmin/model"
)

// carryOverMarks moves the roles and reviews of format 1 from their tables into the team's catalogue.
func (w *Workspace) carryOverMarks(ctx context.Context) error {
	if found, err := hasMarkTables(ctx, w.reader); err != nil || !found {
		return err
	}
	return w.Transact(ctx, actionUpkeep, "", "", func(tx *Tx) error {
		if found, err := hasMarkTables(ctx, tx.sql); err != nil || !found { // another process may have been quicker
			return err
		}
		roles, rolesErr := tx.oldRoles()
		holders, holdersErr := tx.oldHolders()
		signOffs, signOffsErr := tx.oldSignOffs()
		if err := errors.Join(rolesErr, holdersErr, signOffsErr); err != nil {
			return err
		}
		err := tx.seedTeam(func(team *catalogue.Catalogue) error {
			takeOver(team, roles, holders, signOffs)
			return nil
		})
		if err != nil {
			return err
		}
		_, err = tx.sql.ExecContext(ctx, `DROP TABLE roles; DROP TABLE role_holders; DROP TABLE reviews`)
		return err
	})
}

func hasMarkTables(ctx context.Context, q querier) (found bool, err error) {
	err = q.QueryRowContext(ctx, `SELECT count(*) FROM sqlite_schema WHERE name = 'role_holders'`).Scan(&found)
	return found, err
}

func takeOver(team *catalogue.Catalogue, roles []catalogue.Role, holders []catalogue.Holding, signOffs []catalogue.SignOff) {
	editions := map[string]catalogue.EditionID{}
	for _, role := range roles {
		team.SetRole(role)
		editions[role.Name] = team.KeepEdition(role)
	}
	for _, h := range holders {
		h.Edition = editions[h.Role]
		h.Since = team.Now()
		team.Hold(h)
	}
	for _, signOff := range signOffs {
		team.AddSignOff(signOff)
	}
}

func (tx *Tx) oldRoles() ([]catalogue.Role, error) {
	rows, err := tx.sql.QueryContext(tx.ctx, `SELECT name, fields FROM roles`)
	return collect(rows, err, func(rows *sql.Rows) (role catalogue.Role, err error) {
		var stored []byte
		var values map[string]string
		if err = rows.Scan(&role.Name, &stored); err == nil {
			err = json.Unmarshal(stored, &values)
		}
		role.Name = catalogue.Writable(role.Name)
		for path, value := range values {
			term := catalogue.Term{Sort: catalogue.Setting, Kind: model.KindProfile, Path: path, Value: catalogue.Writable(value)}
			role.Terms = append(role.Terms, term)
		}
		return role, err
	})
}

// oldHolders names a user's profiles only where some of them do not hold the role.
func (tx *Tx) oldHolders() ([]catalogue.Holding, error) {
	rows, err := tx.sql.QueryContext(tx.ctx, `SELECT roles.name, ident, json_group_array(number),
		count(*) < (SELECT count(*) FROM documents AS own WHERE own.ident_key = documents.ident_key AND own.kind = documents.kind AND own.head != 0)
		FROM role_holders JOIN roles ON roles.name = role_holders.role JOIN documents ON id = document WHERE state != 'gone'
		GROUP BY roles.name, ident_key`)
	return collect(rows, err, func(rows *sql.Rows) (h catalogue.Holding, err error) {
		var numbers []byte
		var some bool
		if err = rows.Scan(&h.Role, &h.User, &numbers, &some); err == nil && some {
			err = json.Unmarshal(numbers, &h.Profiles)
		}
		h.Role = catalogue.Writable(h.Role)
		return h, err
	})
}

func (tx *Tx) oldSignOffs() ([]catalogue.SignOff, error) {
	rows, err := tx.sql.QueryContext(tx.ctx, `SELECT group_id, time, author, note, membership FROM reviews`)
	return collect(rows, err, func(rows *sql.Rows) (s catalogue.SignOff, err error) {
		var millis int64
		err = rows.Scan(&s.Group, &millis, &s.Author, &s.Note, &s.Digest)
		s.Time = time.UnixMilli(millis).UTC()
		s.Author = catalogue.Writable(s.Author)
		s.Note = catalogue.Writable(s.Note)
		s.ID = fmt.Sprint(millis) // the same in every copy of the workspace
		return s, err
	})
}
