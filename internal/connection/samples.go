package connection

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// sample is a document that a test asks for.
type sample struct {
	ref      model.Ref
	selector string // where the server keeps it, if not where the template says
	named    string // as the user wrote it. A bare ID gives two samples, a user and a group
	expected bool   // the server is known to have had it
}

// samplesOfAKind is enough to notice a server that gives one document for all.
const samplesOfAKind = 3

// samplesOf returns the documents that the user named, some that the workspace knows, and the service configuration.
func samplesOf(ctx context.Context, w *workspace.Workspace, ids []string) (samples []sample, err error) {
	for _, text := range ids {
		ref, err := model.ParseRef(text)
		if err == nil {
			samples = append(samples, sample{ref: ref, named: text})
			continue
		}
		id, err := model.ParseID(text)
		if err != nil {
			return nil, err
		}
		samples = append(samples,
			sample{ref: model.Ref{Kind: model.KindProfile, ID: id, Index: model.AnyIndex}, named: text},
			sample{ref: model.Ref{Kind: model.KindGroup, ID: id}, named: text})
	}
	for _, info := range model.Kinds() {
		filter := workspace.Filter{Kind: info.Kind, State: workspace.Synced, Order: workspace.Unsorted, Limit: samplesOfAKind}
		records, err := w.Records(ctx, filter)
		if err == nil && len(records) == 0 {
			filter.State = ""
			records, err = w.Records(ctx, filter)
		}
		if err != nil {
			return nil, err
		}
		for _, record := range records {
			samples = append(samples, sample{ref: record.Ref, selector: record.Selector, expected: record.Base != 0})
		}
	}
	service := model.Ref{Kind: model.KindService}
	if !slices.ContainsFunc(samples, func(s sample) bool { return s.ref == service }) {
		samples = append(samples, sample{ref: service})
	}
	return samples, nil
}

// Replies that are not the document asked for.
var (
	errAnother       = errors.New("the server answers with another document")
	errAnotherNumber = errors.New("the server answers with another of this user's profiles")
)

// verify returns an error unless a document is the one asked for. The number counts only where the path has one.
func verify(doc *model.Document, asked model.Ref, numbered bool) error {
	own, err := doc.Ref()
	switch {
	case asked.Kind == model.KindOther:
		return nil
	case doc.Kind() != asked.Kind:
		return fmt.Errorf("what the server sent is not a %s, so this may not be the XCAP root", asked.Kind.Info().Label)
	case err != nil, asked.Device != "", asked.ID == "": // the content does not give the whole address
		return nil
	case !sipid.Same(own.ID, asked.ID) && !sipid.Same(valueOf(doc, "@XUI-URI"), asked.ID):
		return fmt.Errorf("%w, %s", errAnother, own)
	case numbered && own.Index != asked.Index:
		return errAnotherNumber
	}
	return nil
}

// valueOf returns "" for a field that the document's kind lacks.
func valueOf(doc *model.Document, path string) string {
	field, err := doc.Field(path)
	if err != nil {
		return ""
	}
	return doc.Get(field).Text
}

// leadsOf returns a profile's first groups, or a group's first members.
func leadsOf(doc *model.Document) (leads []sample) {
	var list string
	var ref model.Ref
	switch doc.Kind() {
	case model.KindProfile:
		list = "OnNetwork/MCPTTGroupInfo"
		ref = model.Ref{Kind: model.KindGroup}
	case model.KindGroup:
		list = "list-service/list"
		ref = model.Ref{Kind: model.KindProfile, Index: model.AnyIndex}
	default:
		return nil
	}
	for _, ref.ID = range doc.Keys(doc.Table().MustField(list)) {
		if ref.ID != "" && len(leads) < samplesOfAKind {
			leads = append(leads, sample{ref: ref})
		}
	}
	return leads
}
