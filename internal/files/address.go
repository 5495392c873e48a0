package files

import (
	"bytes"
	"fmt"
	"net/url"
	"path/filepath"
	"regexp"
	"slices"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// exportedNames returns the workspace's documents whose content does not say where they belong, by the names that an export gives them.
func exportedNames(tx *workspace.Tx) (map[string]model.Ref, error) {
	names := map[string]model.Ref{}
	for _, kind := range kinds.All() {
		if workspace.StatesAddress(kind) {
			continue
		}
		all, err := tx.Facts(workspace.Filter{Kind: kind, Order: workspace.Unsorted})
		if err != nil {
			return nil, err
		}
		for _, f := range all {
			names[Name(f.Ref)] = f.Ref
		}
	}
	return names, nil
}

func (s source) prepare(release model.Release, exported map[string]model.Ref) (*workspace.Content, int64, error) {
	doc, err := s.parse(release)
	if err != nil {
		return nil, 0, err
	}
	ref, err := addressOf(doc, filepath.Base(s.name), exported)
	if err != nil {
		return nil, 0, err
	}
	return workspace.Prepare(ref, doc), workspace.Hash(string(doc.Bytes())), nil
}

// addressOf returns where the document in a file with a name belongs.
func addressOf(doc *model.Document, name string, exported map[string]model.Ref) (model.Ref, error) {
	if ref, known := exported[name]; known && ref.Kind == doc.Kind() {
		return ref, nil
	}
	if doc.Kind() != model.KindOther {
		return doc.Ref()
	}
	if ref, ok := intendedAddress(doc); ok {
		return ref, nil
	}
	return model.Ref{Kind: model.KindOther, ID: otherPrefix + url.PathEscape(name)}, nil
}

// intendedAddress returns the address that a document would have if its root were in the namespace of the one kind that has such a root.
// Kept there, it is listed where people look for it, with the error that names the namespace.
func intendedAddress(doc *model.Document) (model.Ref, bool) {
	root := doc.Root().Field.Row()
	alike := slices.DeleteFunc(slices.Clone(schema.All()), func(kind *schema.Kind) bool { return kind.Element != root.Name })
	if len(alike) != 1 {
		return model.Ref{}, false
	}
	right := []byte(alike[0].Namespace.URI)
	data := bytes.ReplaceAll(doc.Bytes(), []byte(root.NS), right)
	if root.NS == "" {
		start := regexp.MustCompile(`<` + regexp.QuoteMeta(root.Name) + `([\s/>])`)
		data = start.ReplaceAll(doc.Bytes(), fmt.Appendf(nil, `<%s xmlns="%s"$1`, root.Name, right))
	}
	mended, err := model.Parse(data)
	if err != nil {
		return model.Ref{}, false
	}
	ref, err := mended.Ref()
	return ref, err == nil
}
