package practice

import (
	"net/http"
	"net/url"
	"strings"

	"github.com/beevik/etree"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/model"
)

const directoryAUID = "org.openmobilealliance.xcap-directory"

func xmlAnswer(code int, mediaType string, root *etree.Element, namespace string) *answer {
	doc := etree.NewDocument()
	doc.CreateProcInst("xml", `version="1.0" encoding="UTF-8"`)
	root.CreateAttr("xmlns", namespace)
	doc.AddChild(root)
	doc.Indent(2)
	body, _ := doc.WriteToBytes() // into memory
	return &answer{status: code, mediaType: mediaType, body: body}
}

func matches(header, etag string) bool {
	for candidate := range strings.SplitSeq(header, ",") {
		candidate = strings.TrimSpace(candidate)
		if etag != "" && (candidate == "*" || candidate == etag) {
			return true
		}
	}
	return false
}

func (s *Server) get(r *request) (a *answer, err error) {
	if r.selector == "xcap-caps/global/index" {
		return capabilities(), nil
	}
	if !r.sender.readsAll && r.owner() != "" && r.owner() != r.sender.id {
		return nil, status(http.StatusForbidden)
	}
	var found stored
	err = s.transact(r.Context(), func(st store) (err error) {
		if r.segments[0] == directoryAUID && r.owner() != "" && r.segments[3] == "directory.xml" {
			a, err = directory(st, r)
		} else {
			found, err = st.get(r.selector)
		}
		return err
	})
	switch {
	case err != nil || a != nil:
		return a, err
	case found.body == nil:
		return nil, status(http.StatusNotFound)
	case r.kind() == model.KindGroup && !r.sender.readsAll:
		found.body, err = forReader(found.body, r.sender.id)
		found.etag = strings.TrimSuffix(found.etag, `"`) + `-reader"`
	}
	if matches(r.Header.Get("If-None-Match"), found.etag) {
		return &answer{status: http.StatusNotModified, etag: found.etag}, err
	}
	return &answer{http.StatusOK, r.kind().Info().MediaType, found.etag, found.body}, err
}

// forReader leaves the members out for somebody whom the group's rules do not let see them.
func forReader(body []byte, id string) ([]byte, error) {
	group, err := model.Parse(body)
	if err != nil {
		return nil, err
	}
	list := kinds.Field(group.Kind(), mark.Members).Parent()
	who := model.Subject{ID: id, Member: group.Has(list.List().Item(id))}
	if !group.Grant(kinds.Field(group.Kind(), mark.MaySeeMembers), who).Bool() {
		err = group.Apply(model.Unset{Field: list})
	}
	return group.Bytes(), err
}

func capabilities() *answer {
	root := etree.NewElement("xcap-caps")
	auids := root.CreateElement("auids")
	auids.CreateElement("auid").SetText("xcap-caps")
	auids.CreateElement("auid").SetText(directoryAUID)
	for _, info := range model.Kinds() {
		auids.CreateElement("auid").SetText(info.AUID)
	}
	root.CreateElement("extensions")
	namespaces := root.CreateElement("namespaces")
	for _, kind := range kinds.WithTables() {
		namespaces.CreateElement("namespace").SetText(string(model.TableOf(kind).Root().Row().NS))
	}
	return xmlAnswer(http.StatusOK, "application/xcap-caps+xml", root, "urn:ietf:params:xml:ns:xcap-caps")
}

// directory lists a user's documents. An administrator gets them all by asking for their own, or for somebody who has none.
func directory(st store, r *request) (*answer, error) {
	scheme := "https"
	if r.TLS == nil {
		scheme = "http"
	}
	root := etree.NewElement("xcap-directory")
	for _, tree := range []string{"users/" + url.PathEscape(r.owner()) + "/", ""} {
		for _, info := range model.Kinds() {
			documents, err := st.under(info.AUID + "/" + tree)
			if err != nil {
				return nil, err
			}
			if len(documents) == 0 {
				continue
			}
			folder := root.CreateElement("folder")
			folder.CreateAttr("auid", info.AUID)
			for _, d := range documents {
				entry := folder.CreateElement("entry")
				entry.CreateAttr("uri", scheme+"://"+r.Host+Root+"/"+d.selector)
				entry.CreateAttr("etag", strings.Trim(d.etag, `"`))
			}
		}
		if !r.sender.administrator || len(root.Child) > 0 && r.owner() != r.sender.id {
			break
		}
		if tree != "" {
			root.Child = nil
		}
	}
	return xmlAnswer(http.StatusOK, "application/vnd.oma.xcap-directory+xml", root, "urn:oma:xml:xdm:xcap-directory"), nil
}
