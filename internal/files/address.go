package files

import (
	"bytes"
	"fmt"
	"net/url"
	"path/filepath"
	"regexp"
	"slices"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// knownAddresses leads from a file to the workspace's document, for the kinds whose content does not say where they belong.
type knownAddresses struct {
	byFileName map[string]model.Ref // as an export names them
	byLikeness map[likeness]model.Ref
}

// likeness is what a master's content says of it.
type likeness struct {
	address model.Ref
	title   string
}

func likenessOf(doc *model.Document) likeness {
	address, _ := doc.Ref() // zero without one
	return likeness{address, doc.Get(kinds.Field(doc.Kind(), mark.Name)).Text}
}

func readKnownAddresses(tx *workspace.Tx) (knownAddresses, error) {
	known := knownAddresses{map[string]model.Ref{}, map[likeness]model.Ref{}}
	for _, kind := range kinds.All() {
		if workspace.StatesAddress(kind) {
			continue
		}
		all, err := tx.Facts(workspace.Filter{Kind: kind, Order: workspace.Unsorted})
		for i := 0; err == nil && i < len(all); i++ {
			err = known.add(tx, all[i].Ref)
		}
		if err != nil {
			return known, err
		}
	}
	return known, nil
}

func (k knownAddresses) add(tx *workspace.Tx, ref model.Ref) error {
	k.byFileName[Name(ref)] = ref
	if ref.Device == "" || schema.IsInstanceID(ref.Device) {
		return nil
	}
	master, err := tx.Document(ref)
	if err != nil {
		return err
	}
	like := likenessOf(master)
	if _, taken := k.byLikeness[like]; like.address.Device != "" && (!taken || like.address == ref) {
		k.byLikeness[like] = ref
	}
	return nil
}

func (s source) prepare(release model.Release, known knownAddresses) prepared {
	file := prepared{seenFile: seenFile{name: s.name}}
	doc, err := s.parse(release)
	var ref model.Ref
	if err == nil {
		ref, err = addressOf(doc, filepath.Base(s.name), known)
	}
	if err != nil {
		file.fault = err
		return file
	}
	file.content = workspace.Prepare(ref, doc)
	file.hash = workspace.Hash(string(doc.Bytes()))
	file.title = likenessOf(doc).title
	return file
}

// addressOf returns where the document in a file with a name belongs.
func addressOf(doc *model.Document, name string, known knownAddresses) (model.Ref, error) {
	if ref, found := known.byFileName[name]; found && ref.Kind == doc.Kind() {
		return ref, nil
	}
	if ref, found := known.byLikeness[likenessOf(doc)]; found {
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
