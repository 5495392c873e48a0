package pick

import (
	"fmt"
	"regexp"
	"strings"

	"mcadmin/forms"
	"mcadmin/internal/sipid"
	"mcadmin/internal/synonyms"
	"mcadmin/model"
)

// addressed finds the ID in "Engine 4 <sip:engine-4@example.org>".
var addressed = regexp.MustCompile(`<([^<>\s]+)>`)

// Resolve reads names and IDs as people paste them: one a line, or with commas, semicolons or tabs between them.
// Each fault is a sentence about one that names nobody, or several.
func (d *Directory) Resolve(target model.Target, text string) (found []forms.Known, faults []string) {
	r := d.resolve(target, text)
	return r.found, r.faults
}

// resolution is what became of a pasted text.
type resolution struct {
	found        []forms.Known
	left, faults []string // the pieces that gave nobody, and why
	seen         sipid.Set
}

func (d *Directory) resolve(target model.Target, text string) resolution {
	r := resolution{seen: sipid.Set{}}
	for _, line := range cut(text, "\r\n;") {
		if whole := d.meaning(target, line); len(whole) == 1 && !strings.ContainsAny(line, ":") { // a name may hold a comma
			r.take(target, line, whole)
			continue
		}
		for _, piece := range cut(line, ",\t") {
			if ids := model.SplitIDs(piece); len(ids) > 1 && allAreIDs(ids) {
				for _, id := range ids {
					r.take(target, id, d.meaning(target, id))
				}
			} else {
				r.take(target, piece, d.meaning(target, piece))
			}
		}
	}
	return r
}

// cut splits a text at any of some characters, and trims spaces and quotes.
func cut(text, separators string) (pieces []string) {
	for piece := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
		if piece = strings.Trim(piece, " \t\"“”\u00a0\u200b\ufeff"); piece != "" {
			pieces = append(pieces, piece)
		}
	}
	return pieces
}

func allAreIDs(texts []string) bool {
	for _, text := range texts {
		if _, err := model.ParseID(text); err != nil {
			return false
		}
	}
	return true
}

func (r *resolution) take(target model.Target, piece string, meanings []forms.Known) {
	switch len(meanings) {
	case 0:
		r.left = append(r.left, piece)
		r.faults = append(r.faults, fmt.Sprintf("No %s is called “%s”.", target, piece))
	case 1:
		if r.seen.Add(meanings[0].ID) {
			r.found = append(r.found, meanings[0])
		}
	default:
		r.left = append(r.left, piece)
		r.faults = append(r.faults, fmt.Sprintf("There are %d called “%s”, so choose one.", len(meanings), piece))
	}
}

// meaning returns those who have exactly a name or an ID. An ID stands for itself even if nobody here has it.
func (d *Directory) meaning(target model.Target, piece string) (all []forms.Known) {
	const candidates = 50
	if inner := addressed.FindStringSubmatch(piece); inner != nil {
		piece = inner[1]
	}
	if id, err := model.ParseID(piece); err == nil {
		if known, ok := d.lookUp(target, id); ok {
			return []forms.Known{known}
		}
		return []forms.Known{{ID: id}}
	}
	wanted := plain(piece)
	for _, k := range d.Complete(target, piece, candidates) {
		if plain(k.Name) == wanted || sipid.Same(k.ID, "sip:"+piece) {
			all = append(all, k)
		}
	}
	return all
}

func plain(name string) string { return strings.Join(strings.Fields(synonyms.Fold(name)), " ") }
