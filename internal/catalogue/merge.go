package catalogue

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
)

func content(e entry) []byte {
	data, _ := xml.Marshal(e.fact) // plain values
	return data
}

// sameInForce reports whether two entries say the same, whoever wrote them. A removed one says what an absent one does.
func sameInForce(a, b entry) bool {
	if !a.stands() || !b.stands() {
		return a.stands() == b.stands()
	}
	return reflect.DeepEqual(a.fact, b.fact) || bytes.Equal(content(a), content(b))
}

// outlasts is a total order, so that every workspace picks the same winner even for equal times.
func (e entry) outlasts(other entry) bool {
	if order := cmp.Or(e.time.Compare(other.time), cmp.Compare(e.author, other.author)); order != 0 {
		return order > 0
	}
	if e.removed != other.removed {
		return other.removed
	}
	return !reflect.DeepEqual(e.fact, other.fact) && bytes.Compare(content(e), content(other)) > 0
}

// News is what an import brought, counted by what it is about.
type News struct {
	Roles    int `json:"roles"`
	Holders  int `json:"holders"`
	Places   int `json:"places"`
	SignOffs int `json:"signOffs"`
	Requests int `json:"requests"`
	Answers  int `json:"answers"`
	// IDs counts the renamings and retirements.
	IDs int `json:"ids"`
	// Replaced says which roles and places were changed where this workspace's author had written last.
	Replaced []string `json:"replaced"`
}

// String says it in a sentence.
func (n News) String() string {
	var parts []string
	for _, count := range []struct {
		n    int
		noun string
	}{
		{n.Roles, "role"}, {n.Holders, "role holder"}, {n.Places, "place"},
		{n.SignOffs, "sign-off"}, {n.Requests, "request"}, {n.Answers, "answer"}, {n.IDs, "renamed or retired ID"},
	} {
		if count.n == 1 {
			parts = append(parts, "1 "+count.noun)
		} else if count.n > 1 {
			parts = append(parts, fmt.Sprintf("%d %ss", count.n, count.noun))
		}
	}
	if parts == nil {
		return "Nothing in it is new here."
	}
	return "New or changed: " + strings.Join(parts, ", ") + "."
}

// Merge takes in a file: for each fact, the later of its two versions.
func (c *Catalogue) Merge(file File) News {
	news := News{Replaced: []string{}}
	roles := map[string]bool{}
	merged := map[PartName]bool{}
	for k, theirs := range file.whole.entries {
		name := theirs.fact.part()
		mine := c.part(name).entries[k]
		if !theirs.outlasts(mine) {
			continue
		}
		c.writable(name).entries[k] = theirs
		merged[name] = true
		if sameInForce(mine, theirs) {
			continue
		}
		news.count(k, roles)
		if what := described(mine); what != "" && mine.author == c.author && theirs.author != c.author {
			news.Replaced = append(news.Replaced, fmt.Sprintf("A later change by %s replaces yours to %s.", theirs.author, what))
		}
	}
	for name := range merged {
		c.writable(name).imports++
	}
	slices.Sort(news.Replaced)
	news.Replaced = slices.Compact(news.Replaced)
	return news
}

func (n *News) count(k key, roles map[string]bool) {
	switch k.element {
	case roleElement, termElement:
		roles[k.subject] = true
		n.Roles = len(roles)
	case holderElement:
		n.Holders++
	case placeElement:
		n.Places++
	case signOffElement:
		n.SignOffs++
	case requestElement:
		n.Requests++
	case answerElement:
		n.Answers++
	case idChangeElement:
		n.IDs++
	}
}

func described(e entry) string {
	switch f := e.fact.(type) {
	case termFact:
		return fmt.Sprintf("the role %q", f.Role)
	case placeFact:
		return fmt.Sprintf("the place %q", f.Name)
	}
	return ""
}

// Reverse takes back what led from one version of a part to another, and reports whether all of it still stood. Either may be nil.
//
// What was done here is answered by later entries, since colleagues may have it already and would bring it back.
// What was imported is only forgotten, since answering it would take it away from them.
func (c *Catalogue) Reverse(name PartName, before, after *Part) (whole bool) {
	before, after = cmp.Or(before, &Part{}), cmp.Or(after, &Part{})
	imported := before.imports != after.imports
	keys := before.clone().entries
	maps.Copy(keys, after.entries)
	part := c.writable(name)
	part.imports += before.imports - after.imports
	whole = true
	for k := range keys {
		was, became, is := before.entries[k], after.entries[k], part.entries[k]
		switch {
		case was.time.Equal(became.time) && sameInForce(was, became):
		case !sameInForce(became, is):
			whole = whole && (sameInForce(was, is) || sameInForce(was, became))
		case imported && was.fact == nil:
			delete(part.entries, k)
		case imported:
			part.entries[k] = was
		case was.stands():
			c.put(was.fact)
		default:
			c.remove(became.fact)
		}
	}
	return whole
}
