package practice

import (
	"bytes"
	"cmp"
	"fmt"
	"mime"
	"net/http"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/beevik/etree"

	"mcadmin/model"
)

func conflict(condition, phrase string, fill func(*etree.Element)) *answer {
	root := etree.NewElement("xcap-error")
	cause := root.CreateElement(condition)
	cause.CreateAttr("phrase", phrase)
	if fill != nil {
		fill(cause)
	}
	return xmlAnswer(http.StatusConflict, "application/xcap-error+xml", root, "urn:ietf:params:xml:ns:xcap-error")
}

func constraint(phrase string) *answer { return conflict("constraint-failure", phrase, nil) }

func (s *Server) change(r *request) (a *answer, err error) {
	var doc *model.Document
	switch {
	case r.segments[0] == "xcap-caps" || r.segments[0] == directoryAUID:
		err = status(http.StatusMethodNotAllowed)
	case r.Method == http.MethodPut:
		doc, err = s.accept(r, r.kind().Info().MediaType, r.body)
	case r.Method == http.MethodPost && r.kind() == model.KindGroup:
		doc, err = s.accept(r, "application/vnd.3gpp.GMOP+xml", regroupedGroup(r.body))
	case r.Method != http.MethodDelete:
		err = status(http.StatusMethodNotAllowed)
	}
	if err != nil {
		return nil, err
	}
	err = s.transact(r.Context(), func(st store) error {
		old, err := st.get(r.selector)
		switch wanted := r.Header.Get("If-Match"); {
		case err != nil:
		case doc == nil && old.body == nil:
			err = status(http.StatusNotFound)
		case wanted != "" && !matches(wanted, old.etag), matches(r.Header.Get("If-None-Match"), old.etag):
			err = status(http.StatusPreconditionFailed)
		case doc == nil:
			a, err = status(http.StatusOK), remove(st, old)
		default:
			a, err = write(st, r, old, doc)
		}
		return err
	})
	return a, err
}

// accept checks what can be judged from the document and its address alone.
func (s *Server) accept(r *request, wantedType string, body []byte) (*model.Document, error) {
	if !utf8.Valid(body) {
		return nil, conflict("not-utf-8", "the document is not in UTF-8", nil)
	}
	doc, err := model.Parse(body)
	mediaType, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	switch {
	case err != nil:
		return nil, conflict("not-well-formed", err.Error(), nil)
	case doc.Kind() != r.kind() && doc.Kind() != model.KindOther:
		return nil, constraint("invalid application id used")
	case r.kind() == model.KindOther:
		return nil, status(http.StatusNotFound)
	case !strings.EqualFold(mediaType, wantedType):
		return nil, status(http.StatusUnsupportedMediaType)
	case doc.Kind() == model.KindOther:
		return nil, conflict("schema-validation-error", "the root element is not that of a "+r.kind().Info().Label, nil)
	}
	findings := doc.Check(r.ref)
	for _, withPhrase := range []bool{true, false} {
		for _, finding := range findings {
			switch {
			case withPhrase && finding.Phrase != "":
				return nil, constraint(finding.Phrase)
			case withPhrase || finding.Severity != model.Error:
			case finding.Rule == model.RuleSchema:
				return nil, conflict("schema-validation-error", finding.Message, nil)
			default:
				return nil, constraint(finding.Message)
			}
		}
	}
	domain := doc.Get(doc.Table().Root().At("service-configuration-params/@domain"))
	if domain.Present && len(s.options.Domains) > 0 && !slices.ContainsFunc(s.options.Domains, func(known string) bool { return strings.EqualFold(known, domain.Text) }) {
		return nil, constraint("unknown domain name")
	}
	return doc, nil
}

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

func write(st store, r *request, old stored, doc *model.Document) (*answer, error) {
	ref, _ := doc.Ref()
	selector := old.selector
	var err error
	switch doc.Kind() {
	case model.KindProfile:
		err = checkPreselection(st, r, doc)
	case model.KindGroup:
		selector = ref.Selector("")
		if err = checkGroupID(st, r, old, ref); err == nil && r.Method == http.MethodPost {
			err = regroup(st, ref, doc, cmp.Or(r.sender.id, "sip:administrator@mcadmin.invalid"))
		}
	}
	if err != nil {
		return nil, err
	}
	a := status(http.StatusOK)
	if old.body == nil && r.Method == http.MethodPut {
		a.status = http.StatusCreated
	}
	a.etag, err = st.put(selector, r.selector, doc.Bytes())
	return a, err
}

func checkPreselection(st store, r *request, doc *model.Document) error {
	preselected := doc.Table().Root().At("Pre-selected-indication")
	if !doc.Has(preselected) {
		return nil
	}
	siblings, err := st.under(r.selector[:strings.LastIndexByte(r.selector, '/')+1])
	for i := 0; err == nil && i < len(siblings); i++ {
		var sibling stored
		if sibling, err = st.get(siblings[i].selector); err == nil && sibling.selector != r.selector {
			if other, err := model.Parse(sibling.body); err == nil && other.Has(preselected) {
				return constraint("another profile of this user is pre-selected")
			}
		}
	}
	return err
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
	return group.Keys(group.Table().Root().At("list-service/on-network-temporary/constituent-MCPTT-group-IDs"))
}

func regroupedNote(temporary string) model.Field {
	return model.TableOf(model.KindGroup).MustField("on-network-regrouped").Item(temporary)
}

// regroup notes a new temporary group in each group that it joins.
func regroup(st store, ref model.Ref, group *model.Document, requestor string) error {
	parts, note := constituents(group), regroupedNote(ref.ID)
	if len(parts) < 2 {
		return constraint("a temporary group joins at least two groups")
	}
	for _, id := range parts {
		found, err := st.edit(model.Ref{Kind: model.KindGroup, ID: id}, model.AddAll{List: note, IDs: []string{ref.ID}},
			model.Set{Field: note.At("@temporary-MCPTT-group-requestor"), Value: requestor}, model.AddAll{List: note.At("constituent-MCPTT-group-IDs"), IDs: parts})
		if err == nil && !found {
			err = constraint("the group " + id + " does not exist")
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func remove(st store, old stored) error {
	if doc, err := model.Parse(old.body); err == nil {
		ref, _ := doc.Ref()
		for _, id := range constituents(doc) {
			if _, err := st.edit(model.Ref{Kind: model.KindGroup, ID: id}, model.Unset{Field: regroupedNote(ref.ID)}); err != nil {
				return err
			}
		}
	}
	_, err := st.tx.ExecContext(st.ctx, `DELETE FROM documents WHERE selector = ?`, old.selector)
	return err
}
