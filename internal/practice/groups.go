package practice

import (
	"bytes"
	"fmt"
	"net/http"
	"strings"

	"github.com/beevik/etree"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/model"
)

// regroupedGroup returns the group document inside a request to form a temporary group, or nothing.
func regroupedGroup(body []byte) []byte {
	operation := etree.NewDocument()
	if _, err := model.Parse(body); err != nil || operation.ReadFromBytes(body) != nil {
		return nil
	}
	group := operation.FindElement("/document/request/group-regroup-creation/group")
	if group == nil || group.Parent().NamespaceURI() != "urn:3gpp:ns:mcpttGMOP:1.0" {
		return nil
	}
	for scope := group.Parent(); scope != nil; scope = scope.Parent() {
		for _, attr := range scope.Attr {
			if attr.Space == "xmlns" && group.SelectAttr(attr.FullKey()) == nil && bytes.Contains(body, []byte("<"+attr.Key+":")) && attr.Key != scope.Space {
				group.CreateAttr(attr.FullKey(), attr.Value)
			}
		}
	}
	inner, _ := etree.NewDocumentWithRoot(group.Copy()).WriteToBytes() // into memory
	return inner
}

func checkGroupID(st store, r *request, old stored, ref model.Ref) error {
	holder, err := st.get(ref.Selector(""))
	switch {
	case err != nil:
		return err
	case old.body != nil && old.selector != holder.selector:
		return constraint("a group's ID cannot change")
	case holder.body == nil, old.body != nil && r.Method == http.MethodPut:
		return nil
	}
	var free []string
	name, domain, hasDomain := strings.Cut(ref.ID, "@")
	for n := 2; len(free) < 3 && err == nil; n++ {
		ref.ID = fmt.Sprintf("%s-%d", name, n)
		if hasDomain {
			ref.ID += "@" + domain
		}
		holder, err = st.get(ref.Selector(""))
		if holder.body == nil {
			free = append(free, ref.ID)
		}
	}
	return conflict("uniqueness-failure", "a group with this ID exists", func(cause *etree.Element) {
		exists := cause.CreateElement("exists")
		exists.CreateAttr("field", "group/list-service/@uri")
		for _, id := range free {
			exists.CreateElement("alt-value").SetText(id)
		}
	})
}

func constituents(group *model.Document) []string {
	return group.Keys(kinds.Field(group.Kind(), mark.Constituents))
}

func regroupedNote(temporary string) model.Field {
	return kinds.Field(model.KindGroup, mark.Regrouped).Item(temporary)
}

// regroup notes a new temporary group in each group that it joins.
func regroup(st store, ref model.Ref, group *model.Document, requestor string) error {
	parts, note := constituents(group), regroupedNote(ref.ID)
	if len(parts) < 2 {
		return constraint("a temporary group joins at least two groups")
	}
	for _, id := range parts {
		found, err := st.edit(model.Ref{Kind: model.KindGroup, ID: id}, model.AddAll{List: note, IDs: []string{ref.ID}},
			model.Set{Field: note.At("@temporary-MCPTT-group-requestor"), Value: requestor}, model.AddAll{List: kinds.In(note, mark.Constituents), IDs: parts})
		if err == nil && !found {
			err = constraint("the group " + id + " does not exist")
		}
		if err != nil {
			return err
		}
	}
	return nil
}
