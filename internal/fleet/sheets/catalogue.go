package sheets

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"unicode"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/model"
)

// Shape says what the rows of a tab are. It is zero where the headings do not tell.
type Shape int

// The shapes.
const (
	UserSheet Shape = iota + 1 // a row is a user
	Roster                     // a row is a member of a group
)

// plain makes headings comparable whatever their case, spacing and punctuation.
func plain(heading string) string {
	words := strings.FieldsFunc(strings.ToLower(heading), func(r rune) bool {
		return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) || strings.ContainsRune("_-›>:*", r)
	})
	return strings.Replace(strings.Join(words, " "), "organization", "organisation", 1)
}

// catalogue is the fields of one shape.
type catalogue struct {
	fields []*Field
	byKey  map[string]*Field
	// names holds what each heading can mean. The first map that has a heading decides.
	names []map[string][]*Field
}

// add makes fields known, each under its names from the most exact to the least. Fields that were added before go first.
func (c *catalogue) add(fields []*Field, names ...func(*Field) string) {
	for _, name := range names {
		known := map[string][]*Field{}
		for _, f := range fields {
			known[plain(name(f))] = append(known[plain(name(f))], f)
		}
		c.names = append(c.names, known)
	}
	for _, f := range fields {
		c.byKey[f.Key] = f
		if found := c.named(f.Heading); len(found) != 1 || found[0] != f {
			f.Heading = f.spelledOut()
		}
	}
	c.fields = append(c.fields, fields...)
}

func newCatalogue(synonyms map[string]*Field, fields ...*Field) *catalogue {
	c := &catalogue{byKey: map[string]*Field{}}
	c.add(fields, func(f *Field) string { return f.Heading })
	for name, f := range synonyms {
		c.names[0][name] = []*Field{f}
	}
	return c
}

func (c *catalogue) named(heading string) []*Field {
	if f := c.byKey[heading]; f != nil {
		return []*Field{f}
	}
	name := plain(heading)
	for _, known := range c.names {
		if known[name] != nil {
			return known[name]
		}
	}
	if f := c.byKey[string(userKinds()[0])+":"+heading]; f != nil {
		return []*Field{f}
	}
	formerly := func(f *Field) bool { return f.purpose == forValue && f.field.Row().IsCalled(heading) } // in an earlier release
	if at := slices.IndexFunc(c.fields, formerly); at >= 0 {
		return c.fields[at : at+1]
	}
	return nil
}

func userValue(kind model.Kind, f model.Field) *Field {
	field := &Field{Key: string(kind) + ":" + f.String(), title: f.Label(), kind: kind, field: f}
	if kind != userKinds()[0] {
		field.title = kindLabel(kind) + " › " + field.title
	}
	field.Heading = field.title
	return field
}

var userCatalogue = sync.OnceValue(func() *catalogue {
	synonyms := map[string]*Field{"user id": userID, "mcptt id": userID, "profile number": profileNumber, "roles": roleName}
	c := newCatalogue(synonyms, userID, profileNumber, roleName)
	for i, kind := range userKinds() {
		var fields []*Field
		for _, f := range columnFields(kind) {
			field := userValue(kind, f)
			field.Usual = i == 0 && hasRow(usualFields(kind), f.Row())
			fields = append(fields, field)
		}
		c.add(fields, func(f *Field) string { return f.Heading }, ownLabel, elementName)
	}
	groups := c.byKey[userValue(userKinds()[0], kinds.Field(userKinds()[0], mark.Groups)).Key]
	c.names[0]["group"] = []*Field{groups}
	c.names[0]["group id"] = []*Field{groups}
	return c
})

// spelledOut returns the heading of a field whose label does not tell it from the others.
func (f *Field) spelledOut() string { return strings.TrimPrefix(f.Key, string(userKinds()[0])+":") }

func ownLabel(f *Field) string { return f.field.Row().Label }

func elementName(f *Field) string { return f.field.Row().Name }

var rosterCatalogue = sync.OnceValue(func() *catalogue {
	synonyms := map[string]*Field{"group id": groupID, "member id": memberID, "user": memberID, "user id": memberID}
	c := newCatalogue(synonyms, groupID, memberID, memberAction)
	paths := usualMemberPaths()
	for _, row := range membersField().Row().Children {
		if row.IsContainer() {
			paths = append(paths, row.Name+"/"+membersField().Row().Key)
		} else if !row.Attribute && !slices.Contains(paths, row.Name) {
			paths = append(paths, row.Name)
		}
	}
	var fields []*Field
	for i, path := range paths {
		f := &Field{Key: path, kind: groupKind(), field: membersField().At(path), path: path}
		f.title = ownLabel(f)
		f.Heading = f.title
		if i < len(usualMemberPaths()) {
			f.Heading = strings.ToLower(f.Heading)
			f.Usual = true
		}
		fields = append(fields, f)
	}
	c.add(fields, func(f *Field) string { return strings.Split(f.path, "/")[0] }, ownLabel)
	return c
})

func (s Shape) catalogue() *catalogue {
	if s == Roster {
		return rosterCatalogue()
	}
	return userCatalogue()
}

// Fields returns what the columns of a shape can hold.
func (s Shape) Fields() []*Field { return slices.Clone(s.catalogue().fields) }

// errNoField reports a name that is not even like a field's.
var errNoField = errors.New("there is no such field")

// FindField finds the field that a name means: its heading, its label in the form, its element's name or its path.
func (s Shape) FindField(name string) (*Field, error) {
	c := s.catalogue()
	switch found := c.named(name); {
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return nil, fmt.Errorf("this could be %q or %q; write one of those", found[0].Heading, found[1].Heading)
	}
	if s != Roster {
		if f, err := c.byPath(name); !errors.Is(err, errNoField) {
			return f, err
		}
	}
	if like := c.mostLike(plain(name)); like != nil {
		return nil, fmt.Errorf("there is no such field; perhaps %q", like.Heading)
	}
	return nil, errNoField
}

// byPath reads a path as `set` does, after a kind and a colon for any document but the first.
func (c *catalogue) byPath(path string) (*Field, error) {
	kind := userKinds()[0]
	if before, after, _ := strings.Cut(path, ":"); slices.Contains(userKinds(), model.Kind(before)) {
		kind = model.Kind(before)
		path = after
	}
	f, err := model.TableOf(kind).Field(path)
	if err != nil {
		return nil, errNoField
	}
	if id := idIn(f); !id.IsZero() && !f.Row().IsList() {
		f = id
	} else if list := f.List(); !list.IsZero() && list.Row().Key != "" {
		f = list
	}
	if row := f.Row(); !f.IsSingle() || row.Identity || row.IsContainer() && (!row.IsList() || row.Key == "") {
		return nil, errors.New("this field cannot be a column")
	}
	field := userValue(kind, f)
	field.Heading = field.spelledOut()
	return cmp.Or(c.byKey[field.Key], field), nil
}

// idIn returns the address that an entry stands for, or a zero field.
func idIn(entry model.Field) model.Field {
	children := entry.Row().Children
	if at := slices.IndexFunc(children, func(r *model.Row) bool { return r.Type == model.URI && r.Min > 0 && !r.Attribute }); at >= 0 {
		return entry.Child(children[at])
	}
	return model.Field{}
}

// mostLike returns the field of which a heading seems a misspelling, or nil.
func (c *catalogue) mostLike(heading string) (like *Field) {
	limit := min(len(heading)/4, 3)
	for _, known := range c.names {
		for _, name := range slices.Sorted(maps.Keys(known)) {
			if d := distance(heading, name, limit); d < limit || d == limit && like == nil {
				like = known[name][0]
				limit = d
			}
		}
	}
	return like
}

// Offered returns what a person can choose for a column of a shape: skipping it, and the fields that would make it the other shape, too.
func (s Shape) Offered() []*Field {
	switch s {
	case Roster:
		return append([]*Field{Skip}, s.Fields()...)
	case UserSheet:
		return slices.Concat([]*Field{Skip}, s.Fields(), []*Field{groupID, memberID})
	}
	return slices.Concat([]*Field{Skip, userID, groupID, memberID}, UserSheet.Fields()[1:])
}
