package model

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"mcadmin/internal/kinds/schema"
)

// FieldError reports a field path that is malformed, unknown or ambiguous.
type FieldError struct {
	Path       string
	Reason     string
	Candidates []string
}

func (e *FieldError) Error() string {
	message := fmt.Sprintf("field %q %s", e.Path, e.Reason)
	if len(e.Candidates) > 0 {
		message += "; candidates:\n  " + strings.Join(e.Candidates, "\n  ")
	}
	return message
}

// pathStep is one step of a typed path: {namespace}name[key][n], after @ for an attribute.
type pathStep struct {
	name      string
	attribute bool
	ns        *Namespace
	brackets  []string
}

func splitPath(path string) ([]pathStep, bool) {
	var steps []pathStep
	for rest := strings.TrimPrefix(strings.TrimSpace(path), "/"); ; {
		var step pathStep
		rest, step.attribute = strings.CutPrefix(rest, "@")
		if inside, after, closed := strings.Cut(rest, "}"); closed && strings.HasPrefix(rest, "{") {
			step.ns, rest = new(Namespace(inside[1:])), after
		}
		end := strings.IndexAny(rest+"/", "/[")
		step.name, rest = strings.TrimPrefix(rest[:end], "xml:"), rest[end:]
		for strings.HasPrefix(rest, "[") {
			key, after, ok := cutBracket(rest)
			if !ok {
				return nil, false
			}
			step.brackets, rest = append(step.brackets, key), after
		}
		if step.name == "" || rest != "" && rest[0] != '/' {
			return nil, false
		}
		steps = append(steps, step)
		if rest == "" {
			return steps, true
		}
		rest = rest[1:]
	}
}

// cutBracket reads [key], in which brackets nest or follow a backslash.
func cutBracket(s string) (key, rest string, ok bool) {
	var text strings.Builder
	depth := 1
	for i := 1; i < len(s); i++ {
		switch {
		case s[i] == '\\' && i+1 < len(s):
			i++
		case s[i] == '[':
			depth++
		case s[i] == ']':
			depth--
			if depth == 0 {
				return text.String(), s[i+1:], true
			}
		}
		text.WriteByte(s[i])
	}
	return "", "", false
}

func (s pathStep) names(row *Row) bool {
	return s.name == row.Name && (row.Attribute || !s.attribute) && (s.ns == nil || *s.ns == row.NS)
}

// choose applies the step's brackets to a field.
func (s pathStep) choose(f Field) (Field, bool) {
	brackets := s.brackets
	if f.row.Key != "" && len(brackets) > 0 {
		f, brackets = f.Item(f.KeyField().row.read(brackets[0])), brackets[1:]
	}
	if len(brackets) == 0 {
		if f.row.Type == Unknown {
			f.nth = 0 // the first of its name
		}
		return f, true
	}
	n, err := strconv.Atoi(brackets[0])
	return f.Nth(n), err == nil && n > 0 && len(brackets) == 1 && !f.row.Attribute
}

// match fits the steps to the end of a field, leaving out any anyExt that they do not mention.
// It reports whether they fit, and whether they reach from the root.
func match(steps []pathStep, f Field) (matched Field, fits, whole bool) {
	if len(steps) == 0 {
		return f, true, f.IsZero() || f.parent == nil
	}
	if f.IsZero() {
		return f, false, false
	}
	last := steps[len(steps)-1]
	if last.names(f.row) {
		chosen, ok := last.choose(f)
		if !ok {
			return f, false, false
		}
		f = chosen
		steps = steps[:len(steps)-1]
	} else if f.row.Name != schema.AnyExt {
		return f, false, false
	}
	parent, fits, whole := match(steps, f.Parent())
	if parent.IsZero() {
		return f, fits, whole
	}
	return f.under(parent, f.row), fits, whole
}

// Field reads a path. Leading steps and anyExt may be left out while it stays unique.
// The error is a *FieldError.
func (t *Table) Field(path string) (Field, error) { return t.resolve(path, nil) }

// MustField is Field for paths written in the source code; it panics on a wrong one.
func (t *Table) MustField(path string) Field {
	f, err := t.Field(path)
	if err != nil {
		panic(err)
	}
	return f
}

// Field reads a path as [Table.Field] does, and also finds content that the table does not describe.
func (d *Document) Field(path string) (Field, error) { return d.table.resolve(path, d) }

func (t *Table) resolve(path string, d *Document) (Field, error) {
	steps, ok := splitPath(path)
	if !ok {
		return Field{}, &FieldError{Path: path,
			Reason: "is malformed: write names joined by /, @name for an attribute and entry[ID] for a list item"}
	}
	var found, whole []Field
	try := func(candidate Field) {
		if !steps[len(steps)-1].names(candidate.row) {
			return
		}
		if f, fits, fromRoot := match(steps, candidate); fits && fromRoot {
			whole = append(whole, f)
		} else if fits {
			found = append(found, f)
		}
	}
	for _, candidate := range t.all {
		try(candidate)
	}
	if d != nil && len(found)+len(whole) == 0 {
		d.Walk(func(n Node) bool {
			if n.Field.row.Type == Unknown {
				try(n.Field)
			}
			return true
		})
	}
	if len(whole) > 0 {
		found = whole
	}
	found = narrow(found, d)
	switch len(found) {
	case 0:
		return Field{}, &FieldError{Path: path, Reason: "is not known", Candidates: t.similar(steps[len(steps)-1].name)}
	case 1:
		return found[0], nil
	}
	paths := make([]string, min(len(found), 20))
	for i := range paths {
		paths[i] = found[i].String()
	}
	return Field{}, &FieldError{Path: path, Reason: "is ambiguous", Candidates: paths}
}

// narrow drops the candidates that nobody would mean while another remains.
func narrow(found []Field, d *Document) []Field {
	seen := map[*Row]bool{}
	slices.SortStableFunc(found, func(a, b Field) int { return a.nth - b.nth })
	for _, unlikely := range []func(Field) bool{
		func(f Field) bool { return !f.IsSingle() },
		func(f Field) bool { return f.row.IsAlternative() },
		func(f Field) bool { return f.row.Attribute },
		func(f Field) bool { return d != nil && f.row.Form != 0 && !d.Shows(f) },
		func(f Field) bool { return f.row.Form == Release19 },
	} {
		if rest := slices.DeleteFunc(slices.Clone(found), unlikely); len(rest) > 0 {
			found = rest
		}
	}
	// Repeated unknown elements give the same field more than once.
	paths := map[string]bool{}
	return slices.DeleteFunc(found, func(f Field) bool {
		path := f.String()
		repeated := seen[f.row] || f.row.Type == Unknown && paths[path]
		seen[f.row], paths[path] = true, true
		return repeated
	})
}

// similar returns the paths of the rows whose names are nearest to a misspelt one.
func (t *Table) similar(name string) []string {
	name = strings.ToLower(name)
	distance := func(f Field) int {
		other := strings.ToLower(f.row.Name)
		if len(name) > 3 && other != name && strings.Contains(other, name) {
			return 3
		}
		return editDistance(name, other)
	}
	if len(name) > 128 {
		return nil
	}
	near := slices.DeleteFunc(t.Fields(), func(f Field) bool { return distance(f) > min(3, 1+len(name)/2) })
	slices.SortStableFunc(near, func(a, b Field) int { return distance(a) - distance(b) })
	paths := make([]string, min(len(near), 8))
	for i := range paths {
		paths[i] = near[i].String()
	}
	return paths
}

// editDistance counts the insertions, deletions and substitutions between two names.
func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
