package workspace

import (
	"database/sql/driver"

	"modernc.org/sqlite"

	"mcadmin/internal/sipid"
)

// The migration and some queries call id_key. No table or index depends on it, so any SQLite can still read a workspace.
func init() {
	sqlite.MustRegisterDeterministicScalarFunction("id_key", 1, func(_ *sqlite.FunctionContext, args []driver.Value) (driver.Value, error) {
		id, _ := args[0].(string) // the column holds text only
		return sipid.Key(id), nil
	})
}

// format2Changes is the part of format 2 that lets a change be told from the versions around it.
const format2Changes = `
ALTER TABLE documents RENAME COLUMN shelf TO category;

-- The server's version that the draft stood on, before and after the action.
ALTER TABLE history ADD COLUMN base_before INTEGER NOT NULL DEFAULT 0;
ALTER TABLE history ADD COLUMN base_after INTEGER NOT NULL DEFAULT 0;

-- One push or pull is stored as several actions, whose batch is the first of them. An edit's is the one that it completes.
ALTER TABLE actions ADD COLUMN batch INTEGER NOT NULL DEFAULT 0;
-- The undo or redo that last acted on this action. The next step reverses that one.
ALTER TABLE actions ADD COLUMN last_step INTEGER NOT NULL DEFAULT 0;
ALTER TABLE actions ADD COLUMN reversed INTEGER NOT NULL DEFAULT 0;
-- Whether the drafts that it made belong together.
ALTER TABLE actions ADD COLUMN linked INTEGER NOT NULL DEFAULT 0;
CREATE INDEX actions_by_batch ON actions (batch) WHERE batch != 0;

-- An ID that an action changed everywhere, or retired if the new one is empty.
CREATE TABLE id_changes (action INTEGER NOT NULL, old TEXT NOT NULL, new TEXT NOT NULL, PRIMARY KEY (action, old)) WITHOUT ROWID;
-- The version that was written to a file, whose path is hashed, and the version as which the file last came back.
-- For a file that was only imported, written is 0 and the version is the one that it was taken to come from.
CREATE TABLE exports (document INTEGER NOT NULL, place INTEGER NOT NULL, version INTEGER NOT NULL, returned INTEGER NOT NULL,
	time INTEGER NOT NULL, written INTEGER NOT NULL, PRIMARY KEY (document, place, version)) WITHOUT ROWID;
-- The edits that were taken from exported sheets (see taken.go).
CREATE TABLE taken (export INTEGER NOT NULL, key INTEGER NOT NULL, action INTEGER NOT NULL, document INTEGER NOT NULL,
	PRIMARY KEY (export, key)) WITHOUT ROWID;
-- What the program remembers for the user's convenience, such as the columns of a sheet.
CREATE TABLE notes (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
`

// format2Values fills the new columns from what format 1 recorded.
//
// That format did not note a draft's base. For edits since the last exchange it is the document's; for an earlier run of edits
// it is taken to be what the run started from. A push that found its document on the server already was noted just as one that
// created it, so both count as found: undoing what led to them deletes nothing.
const format2Values = `
UPDATE documents SET ident_key = id_key(ident);
UPDATE actions SET reversed = undo = 2, linked = kind = 'edit' AND what NOT LIKE 'Import %', batch = iif(kind IN ('push', 'pull'), id, 0);

CREATE TEMP TABLE runs AS SELECT document, action, before, after, kind,
	sum(kind NOT IN ('edit', 'undo')) OVER (PARTITION BY document ORDER BY action) AS run,
	sum(kind NOT IN ('edit', 'undo')) OVER (PARTITION BY document) AS last_run
	FROM history JOIN actions ON actions.id = action;
UPDATE history SET base_before = iif(kind = 'push' AND runs.before = 0, runs.after, runs.before), base_after = runs.after
	FROM runs WHERE runs.document = history.document AND runs.action = history.action AND kind IN ('push', 'pull');
UPDATE history SET base_before = iif(before = 0 AND NOT latest, 0, base), base_after = base
	FROM (SELECT document AS edited, action AS edit, run = last_run AS latest,
		iif(run = last_run, (SELECT base FROM documents WHERE id = document),
			first_value(iif(before = 0, after, before)) OVER (PARTITION BY document, run ORDER BY action)) AS base
		FROM runs WHERE kind IN ('edit', 'undo'))
	WHERE edited = document AND edit = action;
-- Discarding a conflict moved the base to a later version than the one that the run had started from.
UPDATE history SET base_before = start, base_after = iif(after = base, base, start)
	FROM (SELECT document AS edited, action AS edit, base, first_value(before) OVER earlier AS start,
		sum(after = base) OVER earlier - (after = base) AS discards
		FROM runs JOIN documents ON id = document WHERE runs.kind IN ('edit', 'undo') AND run = last_run
		WINDOW earlier AS (PARTITION BY document ORDER BY action))
	WHERE edited = document AND edit = action AND start != 0 AND base > start AND discards = 0;
DROP TABLE runs;
`
