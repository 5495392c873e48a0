package sheets

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// directory is the documents of users, or those of groups, that a workspace holds or has held. It is safe for concurrent use.
type directory struct {
	byID   map[string][]workspace.Enrolled // by sipid.Key
	byName map[string][]string             // IDs, by foldName
	// alike holds the IDs that a sheet may spell otherwise, by looseKey.
	alike map[string][]string
	// organisations holds each spelling of an organisation, by foldName.
	organisations map[string][]string
	hasServer     bool // some document is known to be on a server
	advised       atomic.Int32
}

func readDirectory(tx *workspace.Tx, of ...model.Kind) (*directory, error) {
	d := &directory{byID: map[string][]workspace.Enrolled{}, byName: map[string][]string{}, alike: map[string][]string{}}
	d.organisations = map[string][]string{}
	groups := groupKind()
	roll, err := tx.Roll(of)
	for _, doc := range roll {
		key := sipid.Key(doc.Ref.ID)
		if doc.Held && !d.holds(key) {
			d.alike[looseKey(key)] = append(d.alike[looseKey(key)], doc.Ref.ID)
			if doc.Ref.Kind == groups && doc.Name != "" {
				d.byName[foldName(doc.Name)] = append(d.byName[foldName(doc.Name)], doc.Ref.ID)
			}
		}
		if folded := foldName(doc.Organisation); doc.Held && !slices.Contains(d.organisations[folded], doc.Organisation) {
			d.organisations[folded] = append(d.organisations[folded], doc.Organisation)
		}
		d.byID[key] = append(d.byID[key], doc)
		d.hasServer = d.hasServer || doc.OnServer
	}
	return d, err
}

func foldName(name string) string { return strings.ToLower(tidy(name)) }

// looseKey leaves out the scheme, leading zeros and letter case.
func looseKey(id string) string {
	_, address, _ := strings.Cut(id, ":")
	return strings.ToLower(strings.TrimLeft(address, "0"))
}

// held returns the documents that the workspace holds for an ID, of one kind or for "" of any.
func (d *directory) held(id string, kind model.Kind) (docs []workspace.Enrolled) {
	for _, doc := range d.byID[sipid.Key(id)] {
		if doc.Held && (kind == "" || doc.Ref.Kind == kind) {
			docs = append(docs, doc)
		}
	}
	return docs
}

func (d *directory) holds(id string) bool {
	return slices.ContainsFunc(d.byID[sipid.Key(id)], func(doc workspace.Enrolled) bool { return doc.Held })
}

func (d *directory) holdsDocument(ref model.Ref) bool {
	return slices.ContainsFunc(d.held(ref.ID, ref.Kind), func(doc workspace.Enrolled) bool { return doc.Ref.Index == ref.Index })
}

// titles returns the name of each ID that has one, and otherwise the ID.
func (d *directory) titles(ids []string) []string {
	titles := slices.Clone(ids)
	for i, id := range ids {
		if docs := d.held(id, ""); docs != nil {
			titles[i] = cmp.Or(docs[0].Name, id)
		}
	}
	return titles
}

// hasKnown reports whether the workspace holds a document or once did.
func (d *directory) hasKnown(ref model.Ref) bool {
	return slices.ContainsFunc(d.byID[sipid.Key(ref.ID)], func(doc workspace.Enrolled) bool {
		return doc.Ref.Kind == ref.Kind && doc.Ref.Index == ref.Index
	})
}

// spelling returns an ID as the workspace spells it, if it holds it.
func (d *directory) spelling(id string) string {
	if docs := d.held(id, ""); docs != nil {
		return docs[0].Ref.ID
	}
	return id
}

func (d *directory) isName(text string) bool { return d.byName[foldName(text)] != nil }

// find returns the ID that a cell gives, by itself, as a group's name, or with a domain.
func (d *directory) find(cell string, choices Choices) (string, error) {
	if id := visible(cell); d.holds(id) {
		return d.spelling(id), nil
	}
	switch named := d.byName[foldName(visible(cell))]; {
	case len(named) == 1:
		return named[0], nil
	case len(named) > 1:
		return "", fmt.Errorf("%s and %s are both named %q; write the ID", named[0], named[1], cell)
	}
	id, err := choices.Domain.Complete(cell)
	if errors.Is(err, errBare) {
		const advice = "Write the ID in full, as in sip:name@example.org, or give a domain (or tel:) with"
		return "", fmt.Errorf("%w. %s %s", err, advice, choices.Controls.Domain)
	}
	if padded := d.alike[looseKey(id)]; isDigits(cell) && !d.holds(id) && len(padded) == 1 && strings.Contains(padded[0], "0"+cell) {
		return padded[0], nil // a spreadsheet dropped its zeros
	}
	if err == nil && !d.holds(id) {
		others := slices.DeleteFunc(slices.Clone(d.alike[looseKey(id)]), func(other string) bool { return !choices.Domain.differsInCase(cell, other) })
		if len(others) == 1 {
			return others[0], nil
		}
	}
	return d.spelling(id), err
}

// findAll returns the IDs that a cell gives, without those that cannot be read.
func (d *directory) findAll(cell string, choices Choices) (ids []string) {
	for _, item := range splitCell(cell, func(text string) bool { return d.isName(text) || d.holds(text) }) {
		if id, err := d.find(item, choices); err == nil {
			ids = append(ids, id)
		}
	}
	return ids
}

// advise is [nearest] for a problem, of which each is put into words. A file may have very many, so only the first get advice.
func (d *directory) advise(text string) string {
	const most = 200
	if d.advised.Add(1) > most {
		return ""
	}
	return nearest{d, text}.String()
}

// nearest is the advice for an ID or a name that the workspace does not hold. It searches only when it is printed.
type nearest struct {
	in   *directory
	text string
}

func (n nearest) String() string {
	limit, best := min(3, len(n.text)/3), ""
	try := func(wanted, have, id string) {
		if d := distance(wanted, have, limit); d < limit || d == limit && (best == "" || id < best) {
			limit = d
			best = id
		}
	}
	address, name := cmp.Or(looseKey(n.text), n.text), foldName(n.text)
	for key, ids := range n.in.alike {
		try(address, key, ids[0])
	}
	for key, ids := range n.in.byName {
		try(name, key, ids[0])
	}
	if best == "" {
		return ""
	}
	if title := n.in.held(best, "")[0].Name; title != "" {
		return fmt.Sprintf(" The nearest is %s (%s).", best, title)
	}
	return " The nearest is " + best + "."
}
