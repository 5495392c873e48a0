package sheets

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"mcadmin/internal/fleet"
	"mcadmin/internal/sheet"
)

// Controls names the flags or the widgets with which a person changes a choice, for the messages that point to them.
type Controls struct{ Encoding, Tab, Column, Domain, RemoveOthers, SkipHidden, Replace string }

// Choices is what a person says about a file. The zero value leaves all to be found out.
type Choices struct {
	Tabs []string // nil stands for the visible ones
	// HeadingRows gives the row of headings for a tab's name, or under "" for all. Where it has none, the row is found.
	HeadingRows map[string]int
	// Columns gives, for a [Column.Name] in any letter case, what [Shape.FindField] reads, or "skip".
	Columns map[string]string
	// SkipUnknown skips, with a warning, the other columns whose headings are not even like a field's.
	SkipUnknown bool
	Domain      Domain
	Controls    Controls
}

// Layout is what was understood of a file.
type Layout struct {
	File    string
	Book    *sheet.Book
	Tabs    []*Tab
	choices Choices
}

// Tab is what was understood of one tab.
type Tab struct {
	*sheet.Tab
	Wanted      bool // it was chosen, or else is visible
	Shape       Shape
	HeadingRow  int // where the shape is zero, the row that looks most like headings
	Columns     []Column
	Body        []sheet.Row // the rows below the headings
	position    int
	mayBeRoster bool // though it is read as a user sheet
}

// Column is what was understood of one column.
type Column struct {
	Heading string
	// Name is the heading, or "column C" where that is blank or repeated.
	Name string
	// Field is nil where the heading is blank or has a problem.
	Field   *Field
	Problem string
	chosen  bool
	unknown bool // skipped since no field is like it
	at      int
}

// Understand finds the headings and columns of a file's tabs. What it cannot understand is refused by [Import].
func Understand(file string, book *sheet.Book, choices Choices) (*Layout, error) {
	layout := &Layout{File: file, Book: book, choices: choices}
	for i, source := range book.Tabs {
		tab := &Tab{Tab: source, Wanted: choices.wants(source), position: i}
		tab.findHeadings(choices)
		layout.Tabs = append(layout.Tabs, tab)
	}
	for _, name := range choices.Tabs {
		if slices.ContainsFunc(book.Tabs, func(t *sheet.Tab) bool { return sameName(t.Name, name) }) {
			continue
		} else if !book.Encoding.IsZero() {
			return nil, fmt.Errorf("%s: a CSV file has no tabs", file)
		}
		return nil, fmt.Errorf("%s: there is no tab %q; it has %s", file, name, strings.Join(layout.names(func(*Tab) bool { return true }), ", "))
	}
	return layout, nil
}

func sameName(a, b string) bool { return strings.EqualFold(tidy(a), tidy(b)) }

func (c Choices) wants(tab *sheet.Tab) bool {
	if c.Tabs == nil {
		return !tab.Hidden
	}
	return slices.ContainsFunc(c.Tabs, func(name string) bool { return sameName(name, tab.Name) })
}

// IsRead reports whether an import reads the tab.
func (t *Tab) IsRead() bool { return t.Wanted && t.Shape != 0 }

// at returns the column with a purpose, or -1.
func (t *Tab) at(p purpose) int {
	return slices.IndexFunc(t.Columns, func(c Column) bool { return c.Field != nil && c.Field.purpose == p })
}

// IsExport reports whether the tab's rows say what they were exported from.
func (t *Tab) IsExport() bool { return t.at(forStamp) >= 0 }

// HiddenRows counts the rows below the headings that are hidden or filtered out.
func (t *Tab) HiddenRows() (count int) {
	for _, row := range t.Body {
		if row.Hidden {
			count++
		}
	}
	return count
}

// Read returns the tabs that an import reads.
func (l *Layout) Read() []*Tab {
	return slices.DeleteFunc(slices.Clone(l.Tabs), func(t *Tab) bool { return !t.IsRead() })
}

// Needs reports whether the import fails unless a tab is understood: it is read, it was chosen, or no other is read.
func (l *Layout) Needs(tab *Tab) bool {
	return tab.IsRead() || tab.Wanted && (l.choices.Tabs != nil || len(l.Read()) == 0)
}

func (l *Layout) names(fits func(*Tab) bool) (names []string) {
	for _, tab := range l.Tabs {
		if fits(tab) {
			names = append(names, fmt.Sprintf("%q", tab.Name))
		}
	}
	return names
}

// Lacks reports whether no wanted tab has a column with a name.
func (l *Layout) Lacks(name string) bool {
	return !slices.ContainsFunc(l.Tabs, func(t *Tab) bool {
		return t.Wanted && slices.ContainsFunc(t.Columns, func(c Column) bool { return c.answersTo(name) })
	})
}

// Summary says which tabs and rows are read, where there was more than one way.
func (l *Layout) Summary() (lines []string) {
	for _, tab := range l.Read() {
		what := "users"
		if tab.Shape == Roster {
			what = "members"
		}
		line := fmt.Sprintf("%s of %s below the headings in row %d.", count(len(tab.Body), "row"), what, tab.HeadingRow)
		if len(l.Tabs) > 1 {
			lines = append(lines, fmt.Sprintf("Tab %q: %s", tab.Name, line))
		} else if tab.HeadingRow > 1 {
			lines = append(lines, line)
		}
	}
	return lines
}

// Warnings says what is guessed or left out, before any row is looked at.
func (l *Layout) Warnings() (warnings []string) {
	warn := func(format string, args ...any) { warnings = append(warnings, fmt.Sprintf(format, args...)) }
	controls := l.choices.Controls
	if l.Book.Guessed {
		warn("The encoding was guessed to be %s, in which a cell reads %q. If that is wrong, choose another with %s.",
			l.Book.Encoding, l.Accented(), controls.Encoding)
	}
	if hidden := l.names(func(t *Tab) bool { return t.Hidden && !t.Wanted }); hidden != nil && l.choices.Tabs == nil {
		warn("Skipped %s: %s. To read one, choose it with %s.", count(len(hidden), "hidden tab"), fleet.NameFew(hidden), controls.Tab)
	}
	for _, tab := range l.Tabs {
		if tab.Wanted && tab.Shape == 0 && len(tab.Rows) > 0 && len(l.Read()) > 0 {
			warn("Skipped the tab %q with its %s, since it has no headings that say whom a row is about.", tab.Name, count(len(tab.Rows), "row"))
		}
	}
	for _, tab := range l.Read() {
		if tab.mayBeRoster {
			warn("The rows%s are read as users, whose own settings they change. For a roster, make the users' column \"member\" with %s.",
				l.of(tab), controls.Column)
		}
		if unknown := tab.columnNames(func(c Column) bool { return c.unknown }); unknown != nil {
			warn("Skipped %s%s: %s.", count(len(unknown), "unknown column"), l.of(tab), strings.Join(unknown, ", "))
		}
		if hidden := tab.columnNames(func(c Column) bool { return tab.Hides(c.at) && c.Field != nil && c.Field.IsValue() }); hidden != nil {
			warn("Read %s%s: %s.", count(len(hidden), "hidden column"), l.of(tab), fleet.NameFew(hidden))
		}
	}
	return warnings
}

func (l *Layout) of(tab *Tab) string {
	if len(l.Tabs) == 1 {
		return ""
	}
	return fmt.Sprintf(" of the tab %q", tab.Name)
}

func (t *Tab) columnNames(fits func(Column) bool) (names []string) {
	for _, column := range t.Columns {
		if fits(column) {
			names = append(names, fmt.Sprintf("%q", column.Name))
		}
	}
	return names
}

// BareID returns the first of the tab's first few users or members who is given without a scheme, or "".
func (t *Tab) BareID() string {
	for _, row := range t.Body[:min(len(t.Body), headingDepth)] {
		if cell := visible(row.Cells().At(t.at(forUser))); cell != "" && !withScheme.MatchString(cell) {
			return cell
		}
	}
	return ""
}

// Accented returns a cell by which to judge the encoding: the first with a letter beyond ASCII, or failing that with any such sign.
func (l *Layout) Accented() string {
	const longest = 60
	isSign := func(r rune) bool { return r > unicode.MaxASCII }
	isLetter := func(r rune) bool { return isSign(r) && unicode.IsLetter(r) }
	tab := l.Tabs[0]
	for _, fits := range []func(rune) bool{isLetter, isSign} {
		for _, rows := range [][]sheet.Row{tab.Body, tab.Rows} {
			for _, row := range rows {
				for _, cell := range row.Cells() {
					if strings.ContainsFunc(cell, fits) {
						return fmt.Sprintf("%.*s", longest, cell)
					}
				}
			}
		}
	}
	return ""
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
