package sheets

import (
	"cmp"
	"errors"
	"maps"
	"regexp"
	"slices"
	"strings"

	"mcadmin/internal/sheet"
)

// headingDepth is how many rows of titles may stand above the headings.
const headingDepth = 50

// noteHeadings are skipped without a word. Any other unknown heading may be a misspelt field.
var noteHeadings = []string{"note", "notes", "remark", "remarks", "comment", "comments"}

var likeID = regexp.MustCompile(`^(?i:sips?|tel):\S|^\S+@\S`)

// candidate is a row taken for the headings.
type candidate struct {
	at       int // among the tab's rows
	headings sheet.Cells
	shape    Shape
	known    int  // headings that name a field
	tied     bool // both shapes explain as many
	leads    bool // the next row has an ID where it should
}

func (c candidate) score() int {
	score := 2 * c.known
	if c.leads {
		score += 3
	}
	if strings.HasSuffix(c.headings.At(0), ":") { // a label in a title, such as "User:"
		score--
	}
	return score
}

func (t *Tab) findHeadings(choices Choices) {
	var best candidate
	given := cmp.Or(choices.HeadingRows[t.Name], choices.HeadingRows[""])
	for at, row := range t.Rows {
		if given == 0 && (at == headingDepth || best.leads) {
			break
		} else if given != 0 && row.Number != given {
			continue
		}
		c := t.candidateAt(at, choices)
		switch {
		case c.shape != 0 && (best.shape == 0 || c.score() > best.score()):
			best = c
		case best.shape == 0 && differentCells(c.headings) > differentCells(best.headings) && at <= best.at+3:
			best = c
		}
	}
	if best.headings == nil {
		return
	}
	t.Shape = best.shape
	t.mayBeRoster = best.tied
	t.HeadingRow = t.Rows[best.at].Number
	t.Body = t.Rows[best.at+1:]
	t.readColumns(best.headings, choices)
}

func differentCells(cells sheet.Cells) int {
	return len(slices.Compact(slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return cell == "" })))
}

// candidateAt reads a row as headings: by itself, or as the lower of two rows where that names more fields.
func (t *Tab) candidateAt(at int, choices Choices) candidate {
	c := judge(t.Rows[at].Cells(), choices)
	if at > 0 && c.known > 0 && t.Rows[at-1].Number == t.Rows[at].Number-1 {
		if both := judge(joinRows(t.Rows[at-1].Cells(), c.headings), choices); both.shape != 0 && both.known > c.known {
			c = both
		}
	}
	c.at = at
	if c.shape != 0 && at+1 < len(t.Rows) {
		for _, column := range namedColumns(c.headings) {
			if f, _ := column.quickField(c.shape, choices); f != nil && f.purpose == forUser {
				c.leads = c.leads || likeID.MatchString(t.Rows[at+1].Cells().At(column.at))
			}
		}
	}
	return c
}

// joinRows makes one heading of two that stand above each other. An upper one also stands over the blanks to its right.
func joinRows(upper, lower sheet.Cells) sheet.Cells {
	joined := make(sheet.Cells, max(len(upper), len(lower)))
	over := ""
	for i := range joined {
		over = cmp.Or(upper.At(i), over)
		joined[i] = cmp.Or(lower.At(i), upper.At(i))
		if both := over + " › " + lower.At(i); lower.At(i) != "" && len(userCatalogue().named(both)) == 1 {
			joined[i] = both
		}
	}
	return joined
}

// judge finds the shape that explains most of some headings. A group and a member make a roster; a user makes a user sheet.
func judge(headings sheet.Cells, choices Choices) candidate {
	c := candidate{headings: headings}
	for _, shape := range []Shape{UserSheet, Roster} {
		known, has := 0, map[purpose]bool{}
		for _, column := range namedColumns(headings) {
			if f, _ := column.quickField(shape, choices); f != nil && f != Skip {
				known++
				has[f.purpose] = true
			}
		}
		switch complete := has[forUser] && (shape == UserSheet || has[forGroup]); {
		case complete && (c.shape == 0 || known > c.known):
			c.shape = shape
			c.known = known
		case complete:
			c.tied = known == c.known
		case c.shape == 0:
			c.known = max(c.known, known)
		}
	}
	return c
}

func namedColumns(headings sheet.Cells) []Column {
	uses := map[string]int{}
	for _, heading := range headings {
		uses[plain(heading)]++
	}
	columns := make([]Column, len(headings))
	for i, heading := range headings {
		columns[i] = Column{Heading: heading, Name: heading, at: i}
		if plain(heading) == "" || uses[plain(heading)] > 1 {
			columns[i].Name = byLetters(i)
		}
	}
	return columns
}

func byLetters(column int) string { return "column " + sheet.Letters(column) }

func (c Column) answersTo(name string) bool {
	return plain(name) == plain(byLetters(c.at)) || c.Heading != "" && plain(name) == plain(c.Heading)
}

// choice returns the field's name that was chosen for a column. A choice by its letters goes before one by its heading.
func (c Column) choice(choices Choices) (name string, chosen bool) {
	for _, key := range slices.Sorted(maps.Keys(choices.Columns)) {
		if c.answersTo(key) && (!chosen || plain(key) != plain(c.Heading)) {
			name = strings.TrimSpace(choices.Columns[key])
			chosen = true
		}
	}
	return name, chosen
}

// quickField returns the field that a column plainly is, or nil and the name to look for.
func (c Column) quickField(shape Shape, choices Choices) (*Field, string) {
	name, chosen := c.choice(choices)
	if !chosen {
		name = c.Heading
	}
	switch {
	case !chosen && isStampHeading(name):
		return stampField, name
	case strings.HasPrefix(name, "#"), slices.Contains(noteHeadings, plain(name)):
		return Skip, name
	case chosen && slices.Contains([]string{"", Skip.Key, "ignore"}, plain(name)):
		return Skip, name
	}
	if found := shape.catalogue().named(name); len(found) == 1 {
		return found[0], name
	}
	return nil, name
}

func (t *Tab) readColumns(headings sheet.Cells, choices Choices) {
	for _, row := range t.Body[:min(len(t.Body), headingDepth)] {
		for len(headings) < len(row.Cells()) {
			headings = append(headings, "")
		}
	}
	t.Columns = namedColumns(headings)
	taken := map[string]int{}
	for i := range t.Columns {
		column := &t.Columns[i]
		column.findField(t.Shape, choices)
		if column.Field == nil || column.Field == Skip {
			continue
		}
		first, again := taken[column.Field.Key]
		switch {
		case !again:
			taken[column.Field.Key] = i
		case t.repeatsColumn(first, i):
			column.Field = Skip
		default:
			column.Field = nil
			column.Problem = "column " + sheet.Letters(first) + " is for the same field."
		}
	}
}

func (c *Column) findField(shape Shape, choices Choices) {
	_, c.chosen = c.choice(choices)
	var name string
	c.Field, name = c.quickField(shape, choices)
	if c.Field == nil && shape == 0 {
		c.Field, _ = c.quickField(Roster, choices)
	}
	if c.Field != nil || name == "" {
		return
	}
	var err error
	switch c.Field, err = shape.FindField(name); {
	case err == nil:
	case c.chosen:
		c.Problem = "\"" + name + "\" was chosen for it, but " + err.Error() + "."
	case shape == 0: // the column that matters is still to be chosen
	case errors.Is(err, errNoField) && choices.SkipUnknown:
		c.Field = Skip
		c.unknown = true
	case errors.Is(err, errNoField):
		c.Problem = err.Error() + ". Say what it holds, or skip it, with " + choices.Controls.Column +
			"; a heading that begins with # is skipped too."
	default:
		c.Problem = err.Error() + "."
	}
}

// repeatsColumn reports whether two columns are one, as cells that are merged across them make it.
func (t *Tab) repeatsColumn(first, second int) bool {
	return second == first+1 && t.Columns[first].Heading == t.Columns[second].Heading &&
		!slices.ContainsFunc(t.Body, func(row sheet.Row) bool {
			cells := row.Cells()
			return cells.At(second) != "" && cells.At(second) != cells.At(first)
		})
}
