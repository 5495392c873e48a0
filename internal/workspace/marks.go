package workspace

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"time"

	"mcadmin/model"
)

// Review is a supervisor's mark on a group's membership.
type Review struct {
	Time   time.Time `json:"time"`
	Author string    `json:"author"`
	Note   string    `json:"note"`
	// Membership is a digest of what was reviewed.
	Membership string `json:"-"`
}

// MarkReviewed records a review. It works in read-only mode, since it changes no document.
func (w *Workspace) MarkReviewed(ctx context.Context, group, membership, note string) error {
	return w.Transact(ctx, actionUpkeep, "", "", func(tx *Tx) error {
		return tx.exec(`INSERT OR REPLACE INTO reviews VALUES (?, ?, ?, ?, ?)`, group, time.Now().UnixMilli(), tx.Settings.Author(), note, membership)
	})
}

// Reviews returns the latest review of each group, by its ID.
func (w *Workspace) Reviews(ctx context.Context) (map[string]Review, error) {
	reviews := map[string]Review{}
	rows, err := w.reader.QueryContext(ctx, `SELECT group_id, time, author, note, membership FROM reviews`)
	_, err = collect(rows, err, func(rows *sql.Rows) (group string, err error) {
		var r Review
		var millis int64
		err = rows.Scan(&group, &millis, &r.Author, &r.Note, &r.Membership)
		r.Time = time.UnixMilli(millis)
		reviews[group] = r
		return group, err
	})
	return reviews, w.wrapFileError(err)
}

// Role is a named set of values for profiles.
type Role struct {
	Name string `json:"name"`
	// Values holds a value for each field's path.
	Values map[string]string `json:"values"`
}

// SaveRole stores a role, in place of any with its name.
func (tx *Tx) SaveRole(role Role) error {
	values, _ := json.Marshal(role.Values) // plain strings
	return tx.exec(`INSERT OR REPLACE INTO roles VALUES (?, ?)`, role.Name, string(values))
}

// DeleteRole forgets a role and who held it. Their profiles stay as they are.
func (tx *Tx) DeleteRole(name string) error {
	if _, err := tx.Role(name); err != nil {
		return err
	}
	if err := tx.exec(`DELETE FROM role_holders WHERE role = ?`, name); err != nil {
		return err
	}
	return tx.exec(`DELETE FROM roles WHERE name = ?`, name)
}

func readRoles(ctx context.Context, q querier, name string) ([]Role, error) {
	rows, err := q.QueryContext(ctx, `SELECT name, fields FROM roles WHERE ? IN ('', name) OR name = ?1 ORDER BY name`, name)
	return collect(rows, err, func(rows *sql.Rows) (role Role, err error) {
		var values []byte
		if err = rows.Scan(&role.Name, &values); err == nil {
			err = json.Unmarshal(values, &role.Values)
		}
		return role, err
	})
}

// Roles returns every role.
func (w *Workspace) Roles(ctx context.Context) ([]Role, error) {
	roles, err := readRoles(ctx, w.reader, "")
	return roles, w.wrapFileError(err)
}

// Role returns the role with a name, in any letter case.
func (tx *Tx) Role(name string) (Role, error) {
	roles, err := readRoles(tx.ctx, txReader{tx}, name)
	if err == nil && (len(roles) == 0 || name == "") {
		err = fmt.Errorf("the role %q: %w", name, ErrNotFound)
	}
	if err != nil {
		return Role{}, err
	}
	return roles[0], nil
}

// AssignRole notes that a profile is meant to follow a role.
func (tx *Tx) AssignRole(ref model.Ref, role string) error {
	r, err := tx.Record(ref)
	if err != nil {
		return err
	}
	return tx.exec(`INSERT OR REPLACE INTO role_holders VALUES (?, ?)`, r.id, role)
}

// RoleHolders returns the profiles that are meant to follow a role.
func (w *Workspace) RoleHolders(ctx context.Context, role string) ([]Entry, error) {
	rows, err := w.reader.QueryContext(ctx, `SELECT `+entryColumns+` FROM role_holders CROSS JOIN documents ON id = document WHERE role_holders.role = ? AND head != 0 ORDER BY sort_key`, role)
	entries, err := collect(rows, err, scanEntry)
	return entries, w.wrapFileError(err)
}
