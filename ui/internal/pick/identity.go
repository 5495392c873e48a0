package pick

import (
	"strings"
	"unicode"

	"mcadmin/forms/look"
	"mcadmin/internal/synonyms"
)

// NameAndID returns entries for something new. Given a domain, the ID follows the name until it is typed into.
func NameAndID(example, domain string) (name, id *look.Entry) {
	name = look.NewEntry("Name", example)
	id = look.NewEntry("ID", "sip:name@example.org")
	follows := domain != ""
	name.OnChanged = func(text string) {
		if !follows {
			return
		}
		if local := slug(text); local != "" {
			id.Load("sip:" + local + "@" + domain)
		} else {
			id.Load("")
		}
	}
	id.OnChanged = func(string) { follows = false }
	return name, id
}

// slug writes a name in the small ASCII letters, digits and hyphens of an ID.
func slug(name string) string {
	words := strings.FieldsFunc(synonyms.Fold(name), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	ascii := strings.Map(func(r rune) rune {
		if r >= unicode.MaxASCII {
			return -1
		}
		return r
	}, strings.Join(words, "-"))
	return strings.Trim(ascii, "-")
}

// Unfinished returns a look.Dialog's Unfinished for a dialog that creates something from a name and an ID.
func Unfinished(name, id *look.Entry) func() string {
	return func() string {
		for _, entry := range []*look.Entry{name, id} {
			if text := strings.TrimSpace(entry.Text); text != "" {
				return "“" + text + "” has not been created."
			}
		}
		return ""
	}
}
