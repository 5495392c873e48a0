package workspace

// format2Index is the part of format 2 that is derived from the documents' content.
const format2Index = `
ALTER TABLE documents RENAME COLUMN role TO participant_type;
ALTER TABLE documents ADD COLUMN temporary INTEGER NOT NULL DEFAULT 0;
ALTER TABLE documents ADD COLUMN ident_key TEXT NOT NULL DEFAULT '';
CREATE INDEX documents_by_key ON documents (ident_key, kind);
UPDATE documents SET temporary = 1, participant_type = '' WHERE kind = 'group' AND participant_type != '';
`
