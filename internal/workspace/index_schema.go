package workspace

// format2Index is the part of format 2 that is derived from the documents' content.
const format2Index = `
ALTER TABLE documents RENAME COLUMN role TO participant_type;
ALTER TABLE documents DROP COLUMN grants;
ALTER TABLE documents ADD COLUMN temporary INTEGER NOT NULL DEFAULT 0;
ALTER TABLE documents ADD COLUMN ident_key TEXT NOT NULL DEFAULT '';
ALTER TABLE documents ADD COLUMN priority INTEGER NOT NULL DEFAULT -1;
CREATE INDEX documents_by_key ON documents (ident_key, kind);
CREATE INDEX documents_temporary ON documents (id) WHERE temporary;
DROP INDEX documents_by_name;
CREATE INDEX documents_by_name ON documents (category, sort_key, kind) WHERE state != 'gone';
UPDATE documents SET temporary = 1, participant_type = '' WHERE kind = 'group' AND participant_type != '';

-- Each distinct set of permissions once, as element names with a space on either side. Its id is a digest of the names.
CREATE TABLE rights (id INTEGER PRIMARY KEY, names TEXT NOT NULL);
-- What a document gives its user, or an ordinary member, in each period of its rules. Times are microseconds since 1970.
CREATE TABLE grants (document INTEGER NOT NULL, starts INTEGER NOT NULL, ends INTEGER NOT NULL, rights INTEGER NOT NULL,
	PRIMARY KEY (document, starts)) WITHOUT ROWID;
-- Every time at which some rule starts or ends, or once did.
CREATE TABLE rule_times (time INTEGER PRIMARY KEY);
-- The keys of the IDs that a document shows to be one person's, though they differ.
CREATE TABLE ties (ident_key TEXT NOT NULL, document INTEGER NOT NULL, PRIMARY KEY (ident_key, document)) WITHOUT ROWID;
CREATE INDEX ties_by_document ON ties (document);
`
