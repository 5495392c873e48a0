package practice

import (
	"cmp"
	"mime"
	"net/http"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/beevik/etree"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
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
	domain := doc.Get(kinds.Field(doc.Kind(), mark.Domain))
	isKnown := func(known string) bool { return strings.EqualFold(known, domain.Text) }
	if kinds.Of(doc.Kind()).Constrained && domain.Present && len(s.options.Domains) > 0 && !slices.ContainsFunc(s.options.Domains, isKnown) {
		return nil, constraint("unknown domain name")
	}
	return doc, nil
}

func write(st store, r *request, old stored, doc *model.Document) (*answer, error) {
	ref, _ := doc.Ref()
	selector := old.selector
	var err error
	switch kinds.Of(doc.Kind()).Family {
	case schema.Profile:
		err = checkPreselection(st, r, doc)
	case schema.InitialConfiguration:
		err = checkDefaultProfile(st, doc)
	case schema.GroupDocument:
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
	preselected := kinds.Field(doc.Kind(), mark.Preselected)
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

// checkDefaultProfile refuses an initial configuration whose default profile is not on the server.
func checkDefaultProfile(st store, doc *model.Document) error {
	user := doc.Get(kinds.Field(doc.Kind(), mark.DefaultProfileUser))
	if !user.Present {
		return nil
	}
	index, _ := strconv.Atoi(doc.Get(kinds.Field(doc.Kind(), mark.DefaultProfileIndex)).Text) // the schema's check has passed
	wanted := model.Ref{Kind: model.KindProfile, ID: user.Text, Index: index}.Selector("")
	profiles, err := st.under(path.Dir(wanted) + "/")
	switch {
	case err != nil:
		return err
	case len(profiles) == 0:
		return constraint("No MCS User Profile configuration document exists for the user " + user.Text)
	case !slices.ContainsFunc(profiles, func(profile stored) bool { return profile.selector == wanted }):
		return constraint("The user profile index does not identify a profile of the user " + user.Text)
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
