package sheets

import (
	"slices"
	"strings"
	"sync"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/model"
)

// userKinds lists the kinds of document that a user has, profiles first. The first is the one that a new user gets.
var userKinds = sync.OnceValue(func() []model.Kind {
	all := kinds.InFamily(schema.Profile)
	for _, kind := range kinds.WithScope(schema.User) {
		if !slices.Contains(all, kind) {
			all = append(all, kind)
		}
	}
	return slices.DeleteFunc(all, func(kind model.Kind) bool { return !kinds.Checked(kind) })
})

func groupKind() model.Kind { return kinds.InFamily(schema.GroupDocument)[0] }

// kindLabel is what stands before the headings of a kind's columns: Video profile.
func kindLabel(kind model.Kind) string {
	noun := kinds.Of(kind).Noun
	return strings.ToUpper(noun[:1]) + noun[1:]
}

func marked(kind model.Kind, marks ...mark.Mark) (fields []model.Field) {
	for _, m := range marks {
		if f := kinds.Field(kind, m); !f.IsZero() {
			fields = append(fields, f)
		}
	}
	return fields
}

// columnFields returns a kind's name, the lists of IDs that people keep in sheets, and then in the order of the form every value
// that lies in no list. Secrets stay out of sheets, and so does a domain, which is a directory's word for something else.
func columnFields(kind model.Kind) []model.Field {
	table := model.TableOf(kind)
	first := marked(kind, mark.Name, mark.Groups, mark.ImplicitAffiliations, mark.Aliases)
	values := slices.DeleteFunc(table.Fields(), func(f model.Field) bool {
		row := f.Row()
		isValue := f.IsSingle() && !row.IsContainer() && !row.IsList()
		return !isValue || row.Technical || row.Identity || row.Secret || kinds.Is(f, mark.Domain) || hasRow(first, row)
	})
	slices.SortStableFunc(values, func(a, b model.Field) int {
		return slices.Index(table.Sections, a.Row().Section) - slices.Index(table.Sections, b.Row().Section)
	})
	return append(first, values...)
}

// usualFields returns those of a short export.
func usualFields(kind model.Kind) []model.Field {
	return marked(kind, mark.Name, mark.Organisation, mark.ParticipantType, mark.Enabled, mark.Priority, mark.Groups)
}

func hasRow(fields []model.Field, row *model.Row) bool {
	return slices.ContainsFunc(fields, func(f model.Field) bool { return f.Row() == row })
}

func membersField() model.Field { return kinds.Field(groupKind(), mark.Members) }

// memberName is the path from a member to their name.
func memberName() string { return kinds.PathIn(membersField(), mark.ShownName) }

// usualMemberPaths returns the paths from a member to the values of a short roster.
func usualMemberPaths() []string {
	return []string{memberName(), kinds.PathIn(membersField(), mark.Priority)}
}
