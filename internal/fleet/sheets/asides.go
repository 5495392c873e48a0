package sheets

import (
	"regexp"
	"slices"
	"strconv"

	"mcadmin/internal/sheet"
)

const totalWords = `(?:grand |sub-?)?totals?|totale|totaal|totalt|total général|summe|gesamt(?:summe|ergebnis)?|razem|celkem|итого|всего|合计|合計|합계`

// totalLabel matches "Total", "Total: 12", "Total users" and a spreadsheet's "Fire Total".
var totalLabel = regexp.MustCompile(`^(?i:(?:` + totalWords + `)(?:[\s:=(].*)?|.* total)$`)

// isTotal reports whether a row that was made by hand sums up others, and warns that it is skipped.
func (r *reading) isTotal(l line, cells sheet.Cells) bool {
	at := slices.IndexFunc(cells, func(cell string) bool { return cell != "" })
	label, userAt := cells.At(at), l.at(forUser)
	if cells.At(l.stampAt) != "" || !totalLabel.MatchString(label) || likeID.MatchString(label) {
		return false
	}
	user := cells.At(userAt)
	if at != userAt && user != "" && !l.countsRows(user) {
		return false
	}
	if slices.ContainsFunc(r.users.findAll(user, r.layout.choices), r.users.holds) && at == userAt {
		return false
	}
	if slices.ContainsFunc(r.groups.findAll(cells.At(l.at(forGroup)), r.layout.choices), r.groups.holds) {
		return false
	}
	r.warn(l.place(-1), "%q is taken for a sum of other rows, so the row is skipped. If it is about somebody, write their ID in full.", label)
	return true
}

// countsRows reports whether a cell of the tab's last row holds the number of the rows above it.
func (l line) countsRows(cell string) bool {
	above := len(l.Body) - 1
	return l.row == &l.Body[above] && cell == strconv.Itoa(above)
}

// isBanner reports whether a row is a subheading, merged across the columns of several fields, and warns that it is skipped.
func (r *reading) isBanner(l line, cells sheet.Cells) bool {
	if !l.row.Banner {
		return false
	}
	text, fields := cells[len(cells)-1], 0
	for at, column := range l.Columns {
		if cells.At(at) != "" && column.Field != Skip {
			fields++
		}
	}
	if fields < 2 || likeID.MatchString(text) {
		return false
	}
	r.warn(l.place(-1), "%q is merged across the row, so it is taken for a subheading and skipped.", text)
	return true
}
