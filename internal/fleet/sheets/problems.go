package sheets

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"mcadmin/internal/sheet"
)

// Refusal lists what is wrong in a sheet. Nothing of such a sheet is applied.
type Refusal struct {
	Problems []Problem
	// More counts the problems beyond those listed.
	More   int
	layout *Layout
}

// Problem is one thing that is wrong.
type Problem struct {
	Place   Place
	Message string
	// Clash is nil unless choosing a side is all that it takes.
	Clash *Clash
}

// Place is a cell, a row, or with no tab the whole file.
type Place struct {
	tab         *Tab
	row, column int // a column of -1 stands for the row
	named       bool
}

// Clash is something that was changed both in a sheet and, since that was exported, in the workspace.
type Clash struct {
	Key                  ClashKey
	About                string
	InSheet, InWorkspace string
}

// ClashKey names a clash from one attempt to the next.
type ClashKey string

// Side is whose value settles a clash. The zero one leaves it open.
type Side string

// The sides.
const (
	SheetSide     Side = "sheet"
	WorkspaceSide Side = "workspace"
)

func (p Place) String() string {
	var parts []string
	if p.named {
		parts = append(parts, fmt.Sprintf("tab %q", p.tab.Name))
	}
	if p.row > 0 {
		parts = append(parts, fmt.Sprint("row ", p.row))
	}
	if p.row > 0 && p.column >= 0 {
		parts = append(parts, p.columnName())
	}
	return strings.Join(parts, ", ")
}

func (p Place) columnName() string {
	if p.column >= len(p.tab.Columns) || p.tab.Columns[p.column].Heading == "" || p.column == p.tab.at(forStamp) {
		return byLetters(p.column)
	}
	return byLetters(p.column) + " (" + p.tab.Columns[p.column].Heading + ")"
}

func (p Place) compare(other Place) int {
	if p.tab == nil || other.tab == nil {
		return p.row - other.row
	}
	return cmp.Or(p.tab.position-other.tab.position, p.row-other.row, p.column-other.column)
}

func (p Problem) String() string { return strings.TrimPrefix(p.Place.String()+": "+p.Message, ": ") }

func (r *Refusal) Error() string {
	const most = 100
	var lines []string
	for _, problem := range r.Problems[:min(len(r.Problems), most)] {
		lines = append(lines, r.layout.File+": "+problem.String())
	}
	if more := len(r.Problems) + r.More - len(lines); more > 0 {
		lines = append(lines, fmt.Sprintf("and %d more", more))
	}
	return strings.Join(lines, "\n")
}

// Clashes returns the problems that choosing a side settles.
func (r *Refusal) Clashes() []Problem {
	return slices.DeleteFunc(slices.Clone(r.Problems), func(p Problem) bool { return p.Clash == nil })
}

// InRows reports whether [Refusal.Write] has a row to mark.
func (r *Refusal) InRows() bool {
	return slices.ContainsFunc(r.Problems, func(p Problem) bool { return p.Place.row > 0 })
}

// Formats returns those in which [Refusal.Write] can write.
func (r *Refusal) Formats() []sheet.Format {
	if len(r.layout.Read()) > 1 {
		return []sheet.Format{sheet.XLSX}
	}
	return []sheet.Format{sheet.XLSX, sheet.CSV}
}

// problemHeading begins as it does so that the mended file can be imported with the column still there.
const problemHeading = "# What is wrong"

// Write writes the tabs that were read, from their headings on, with a first column that says what is wrong in each row.
func (r *Refusal) Write(out sheet.Writer, options Options) error {
	for _, tab := range r.layout.Read() {
		wrong := map[int][]string{}
		for _, p := range r.Problems {
			if p.Place.tab == tab {
				wrong[p.Place.row] = append(wrong[p.Place.row], p.byHeading())
			}
		}
		if err := tab.writeMarked(out, wrong, options.SkipHidden); err != nil {
			return err
		}
	}
	return nil
}

// byHeading leaves out the column's letters, which the column of problems shifts.
func (p Problem) byHeading() string {
	if at := p.Place.column; at >= 0 && at < len(p.Place.tab.Columns) && p.Place.tab.Columns[at].Heading != "" && at != p.Place.tab.at(forStamp) {
		return p.Place.tab.Columns[at].Heading + ": " + p.Message
	}
	return p.Message
}

func (t *Tab) writeMarked(out sheet.Writer, wrong map[int][]string, skipHidden bool) error {
	const width, longest = 60, 2000
	start := 0
	if t.Columns[0].Heading == problemHeading { // from the last attempt
		start = 1
	}
	columns := []sheet.Column{{Heading: problemHeading, Width: width}}
	for _, column := range t.Columns[start:] {
		columns = append(columns, sheet.Column{Heading: column.Heading, Hidden: column.Field == stampField})
	}
	err := out.Table(cmp.Or(t.Name, "Sheet"), columns)
	above := slices.Concat(wrong[0], wrong[t.HeadingRow]) // the first row speaks for the headings
	for i := 0; err == nil && i < len(t.Body); i++ {
		if row := t.Body[i]; !row.Hidden || !skipHidden {
			text := fmt.Sprintf("%.*s", longest, strings.Join(append(above, wrong[row.Number]...), " "))
			err = out.Row(append([]string{text}, row.Cells()[start:]...))
			above = nil
		}
	}
	return err
}

// findings gathers problems and warnings, from several goroutines.
type findings struct {
	mu       sync.Mutex
	problems []Problem
	more     int
	topics   map[string]*topic // by the format of their sentence
}

// topic is the warnings of one sort: how many there are, and the first few.
type topic struct {
	count int
	first []remark
}

type remark struct {
	place Place
	text  func() string
}

func (f *findings) add(problem Problem) {
	const most = 200_000
	f.mu.Lock()
	defer f.mu.Unlock()
	if len(f.problems) == most {
		f.more++
		return
	}
	f.problems = append(f.problems, problem)
}

func (f *findings) fault(place Place, message string) { f.add(Problem{Place: place, Message: message}) }

// warn notes a sentence about a place. Only the first few with the same format are ever put into words.
func (f *findings) warn(place Place, format string, args ...any) { f.note(10, place, format, args...) }

// mention is warn for what is left as it is, of which two examples tell as much as ten.
func (f *findings) mention(place Place, format string, args ...any) {
	f.note(2, place, format, args...)
}

func (f *findings) note(most int, place Place, format string, args ...any) {
	f.mu.Lock()
	defer f.mu.Unlock()
	t := f.topics[format]
	if t == nil {
		t = &topic{}
		f.topics[format] = t
	}
	t.count++
	at := slices.IndexFunc(t.first, func(r remark) bool { return r.place.compare(place) > 0 })
	if at < 0 {
		at = len(t.first)
	}
	t.first = slices.Insert(t.first, at, remark{place, func() string { return fmt.Sprintf(format, args...) }})
	t.first = t.first[:min(len(t.first), most)]
}

func (f *findings) warnings() (texts []string) {
	var topics []*topic
	for _, t := range f.topics {
		topics = append(topics, t)
	}
	slices.SortFunc(topics, func(a, b *topic) int {
		return cmp.Or(a.first[0].place.compare(b.first[0].place), strings.Compare(a.first[0].text(), b.first[0].text()))
	})
	for _, t := range topics {
		for _, r := range t.first {
			text := Problem{Place: r.place, Message: r.text()}.String()
			if r.place.row > 0 {
				text = strings.ToUpper(text[:1]) + text[1:]
			}
			texts = append(texts, text)
		}
		if more := t.count - len(t.first); more > 0 {
			texts[len(texts)-1] += fmt.Sprintf(" The same goes for %d more.", more)
		}
	}
	return texts
}

func (f *findings) refusal(layout *Layout) error {
	if f.problems == nil {
		return nil
	}
	slices.SortFunc(f.problems, func(a, b Problem) int { return cmp.Or(a.Place.compare(b.Place), strings.Compare(a.Message, b.Message)) })
	problems := slices.CompactFunc(f.problems, func(a, b Problem) bool { return a.Place == b.Place && a.Message == b.Message })
	return &Refusal{Problems: problems, More: f.more, layout: layout}
}
