package plan

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"mcadmin/internal/fleet"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
)

func subjectOf(e workspace.Entry) Subject { return Subject{e.Ref, e.Title()} }

func count(n int, one, several string) string {
	if n == 1 {
		return "1 " + one
	}
	return message.NewPrinter(language.English).Sprintf("%d %s", n, several)
}

// predicate is what a line says of its subjects. In it, {one|several} gives the words for each number.
// Users' text goes in through literal.
type predicate string

// literal keeps a text's braces from being read as a choice, by two characters that XML cannot hold.
func literal(text string) predicate {
	return predicate(strings.NewReplacer("{", "\x01", "}", "\x02").Replace(text))
}

func quoted(label string) predicate { return "“" + literal(label) + "”" }

var choice = regexp.MustCompile(`\{([^|}]*)\|([^}]*)\}`)

// sentence puts a predicate after the one subject's name, or after the number of them.
func (p predicate) sentence(subjects []Subject) string {
	who, number := nameOrCount(subjects)
	words := choice.ReplaceAllString(string(p), "$2")
	if number == 1 {
		words = choice.ReplaceAllString(string(p), "$1")
	}
	if !strings.HasPrefix(words, ":") {
		who += " "
	}
	return who + strings.NewReplacer("\x01", "{", "\x02", "}").Replace(words)
}

// nameOrCount counts the documents of one person once.
func nameOrCount(subjects []Subject) (string, int) {
	scope := kinds.Of(subjects[0].Ref.Kind).Scope
	mixed := slices.ContainsFunc(subjects, func(s Subject) bool { return kinds.Of(s.Ref.Kind).Scope != scope })
	noun, number := "documents", len(subjects)
	switch {
	case mixed:
	case scope == schema.Group:
		noun = "groups"
	case scope == schema.User:
		people := sipid.Set{}
		for _, s := range subjects {
			people.Add(s.Ref.ID)
		}
		noun, number = "users", len(people)
	}
	if number == 1 {
		return subjects[0].Name, 1
	}
	return count(number, "", noun), number
}

// Names returns the first few names that the text does not give itself, or "".
func (l Line) Names() string {
	if len(l.Subjects) < 2 {
		return ""
	}
	var names []string
	seen := sipid.Set{}
	for _, s := range l.Subjects {
		if s.Ref.ID == "" || seen.Add(s.Ref.ID) {
			names = append(names, s.Name)
		}
	}
	if len(names) < 2 {
		return ""
	}
	return fleet.NameFew(names)
}

// inService says which service something is in, unless it is the first, which goes without saying.
func inService(f *workspace.Facts) predicate {
	service := f.Service()
	if service == "" || service == kinds.Services()[0] {
		return ""
	}
	return " (" + literal(fleet.ServiceName(service)) + ")"
}
