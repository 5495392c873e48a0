package sheets

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"mcadmin/internal/sheet"
	"mcadmin/internal/workspace"
)

// remembered is what is kept of an import for the next file with the same headings.
type remembered struct {
	Columns map[string]string `json:"columns,omitempty"`
	Domain  Domain            `json:"domain,omitempty"`
}

// noteKey is the same for the same headings in any order, unless a column has to be named by its place.
func noteKey(headings sheet.Cells) workspace.NoteKey {
	var names []string
	for _, column := range namedColumns(headings) {
		names = append(names, plain(column.Name)+"="+plain(column.Heading))
	}
	slices.Sort(names)
	return workspace.NoteKey(fmt.Sprintf("sheet-columns-%016x", hash(strings.Join(names, "\n"))))
}

// Recall adds to some choices those that were last made for a file with the same headings, and reports whether there were any.
func Recall(ctx context.Context, w *workspace.Workspace, book *sheet.Book, choices Choices) (Choices, bool, error) {
	given := choices
	choices.Columns = map[string]string{}
	for _, tab := range book.Tabs {
		if !given.wants(tab) {
			continue
		}
		for _, row := range tab.Rows[:min(len(tab.Rows), headingDepth)] {
			note, err := w.Note(ctx, noteKey(row.Cells()))
			if err != nil {
				return given, false, err
			}
			var last remembered
			if json.Unmarshal([]byte(note), &last) != nil {
				continue
			}
			choices.Domain = cmp.Or(choices.Domain, last.Domain)
			for name, field := range last.Columns {
				if _, chosen := (Column{Heading: name, at: -1}).choice(given); !chosen {
					choices.Columns[name] = field
				}
			}
		}
	}
	recalled := len(choices.Columns) > 0 || choices.Domain != given.Domain
	maps.Copy(choices.Columns, given.Columns)
	return choices, recalled, nil
}

// Remember keeps the columns and the domain that were chosen for a file, once it has gone in.
func Remember(ctx context.Context, w *workspace.Workspace, layout *Layout) error {
	for _, tab := range layout.Read() {
		now := remembered{Columns: map[string]string{}, Domain: layout.choices.Domain}
		for _, column := range tab.Columns {
			if column.Field != nil && (column.chosen || column.unknown) {
				now.Columns[column.Name] = column.Field.Key
			}
		}
		key := noteKey(tab.Rows[len(tab.Rows)-len(tab.Body)-1].Cells())
		last, err := w.Note(ctx, key)
		if err == nil && (last != "" || len(now.Columns) > 0 || now.Domain != "") {
			note, _ := json.Marshal(now) // plain strings
			err = w.SetNote(ctx, key, string(note))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Beyond returns the columns and the domain that were not among some given ones.
func (c Choices) Beyond(given Choices) Choices {
	rest := Choices{Columns: maps.Clone(c.Columns)}
	for name := range given.Columns {
		delete(rest.Columns, name)
	}
	if given.Domain == "" {
		rest.Domain = c.Domain
	}
	return rest
}

// String lists the columns and the domain, for saying what was recalled.
func (c Choices) String() string {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(c.Columns)) {
		parts = append(parts, name+"="+headingOf(c.Columns[name]))
	}
	if c.Domain != "" {
		parts = append(parts, "the domain "+string(c.Domain))
	}
	return strings.Join(parts, ", ")
}

// headingOf puts a field's key into the words of its heading.
func headingOf(key string) string {
	for _, shape := range []Shape{UserSheet, Roster} {
		if f := shape.catalogue().byKey[key]; f != nil {
			return f.Heading
		}
	}
	return key
}
