package workspace

import (
	"context"
	"database/sql"
	"slices"
	"strconv"
	"strings"

	"mcadmin/model"
)

// Problem is a finding without its fix, as commands and reports give it.
type Problem struct {
	Document string         `json:"document"`
	Severity model.Severity `json:"severity"`
	Rule     model.Rule     `json:"rule"`
	Field    string         `json:"field"`
	Line     int            `json:"line"`
	Message  string         `json:"message"`
}

// Place returns the document, with the line if there is one.
func (p Problem) Place() string {
	if p.Line == 0 {
		return p.Document
	}
	return p.Document + ":" + strconv.Itoa(p.Line)
}

// ProblemOf puts a finding in a document's name.
func ProblemOf(document string, f model.Finding) Problem {
	return Problem{document, f.Severity, f.Rule, f.Field.String(), f.Line, f.Message}
}

func encodeFindings(findings []model.Finding) string {
	parts := make([]string, len(findings))
	for i, f := range findings {
		parts[i] = strings.Join([]string{string(f.Severity), string(f.Rule), f.Field.String(), strconv.Itoa(f.Line), f.Message}, betweenItems)
	}
	return strings.Join(parts, betweenParts)
}

// Problems returns what the checks of each single document found when it was last changed.
func (w *Workspace) Problems(ctx context.Context) ([]Problem, error) {
	rows, err := w.reader.QueryContext(ctx, `SELECT kind, ident, number, device, problems FROM documents CROSS JOIN facts ON document = id WHERE errors + warnings > 0`)
	lists, err := collect(rows, err, func(rows *sql.Rows) (problems []Problem, err error) {
		var ref model.Ref
		var data string
		err = rows.Scan(&ref.Kind, &ref.ID, &ref.Index, &ref.Device, &data)
		for part := range strings.SplitSeq(data, betweenParts) {
			if v := strings.Split(part, betweenItems); len(v) == 5 {
				line, _ := strconv.Atoi(v[3])
				problems = append(problems, Problem{ref.String(), model.Severity(v[0]), model.Rule(v[1]), v[2], line, v[4]})
			}
		}
		return problems, err
	})
	return slices.Concat(lists...), w.wrapFileError(err)
}
