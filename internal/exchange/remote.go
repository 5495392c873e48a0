package exchange

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/mark"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/xcapclient"
)

// remote is what the server holds at a document's address.
type remote struct {
	data      []byte // nil where it holds nothing, or is unchanged
	unchanged bool
	etag      string
	selector  string // set where it is not what the template says
	location  int64
	doc       *model.Document    // nil until it is needed
	content   *workspace.Content // likewise
	// afterWrite says that this exchange has just written there.
	afterWrite bool
}

func (t *remote) isAbsent() bool { return t.data == nil && !t.unchanged }

func (r *run) template(ref model.Ref) string { return r.settings.Get(workspace.PathKey(ref.Kind)) }

func (r *run) fetch(record workspace.Record, selector, etag string) (*remote, error) {
	client := r.client(record.Ref)
	reply, err := client.Get(r.ctx, selector, etag)
	found := &remote{etag: reply.ETag, unchanged: reply.NotModified, location: workspace.Hash(client.URL(selector))}
	if selector != record.Ref.Selector(r.template(record.Ref)) {
		found.selector = selector
	}
	switch {
	case errors.Is(err, xcapclient.ErrNotFound):
		return found, nil
	case err != nil || reply.NotModified:
		return found, err
	}
	found.data = reply.Body
	if found.data == nil {
		found.data = []byte{}
	}
	return found, nil
}

// parse reads the document, and refuses a reply that is of another kind.
func (t *remote) parse(ref model.Ref, release model.Release) (err error) {
	if t.data == nil || t.doc != nil {
		return nil
	}
	if t.doc, err = model.Parse(t.data); err != nil {
		return fmt.Errorf("what the server sent is not well-formed XML: %w", err)
	}
	if ref.Kind != model.KindOther && t.doc.Kind() != ref.Kind && !isMisnamed(t.doc, ref.Kind) {
		return fmt.Errorf("what the server sent is not a %s", ref.Kind.Info().Label)
	}
	t.doc.SetRelease(release)
	t.data = t.doc.Bytes()
	return nil
}

// isMisnamed reports whether a document has a kind's root in a namespace that no kind has. It is kept, and its check names the namespace.
func isMisnamed(doc *model.Document, kind model.Kind) bool {
	return doc.Kind() == model.KindOther && doc.Root().Field.Row().Name == kinds.Of(kind).Element
}

// OtherDocumentError reports a server that answers one document's address with another document.
type OtherDocumentError struct{ Got model.Ref }

func (e *OtherDocumentError) Error() string {
	return fmt.Sprintf("the server answered with another document, %s; test the connection to detect the paths that it uses", e.Got)
}

// read parses a reply, and makes sure that it is the document that was asked for.
func (r *run) read(record workspace.Record, theirs *remote) error {
	asked := record.Ref
	if err := theirs.parse(asked, r.settings.Release()); err != nil || theirs.doc == nil || asked.Kind == model.KindOther {
		return err
	}
	got, err := theirs.doc.Ref()
	if err != nil { // it does not say whose it is, which its findings tell
		return nil
	}
	if !workspace.StatesAddress(asked.Kind) {
		return nil
	}
	owner := theirs.doc.Get(kinds.Field(asked.Kind, mark.Owner)).Text
	isOwn := sipid.Same(got.ID, asked.ID) || sipid.Same(owner, asked.ID) || asked.ID == ""
	if isOwn && (got.Index == asked.Index || !r.servesUnder(got, theirs)) {
		return nil
	}
	if record.Base != 0 && record.Location == theirs.location && r.saysTheSame(record.Base, got) {
		return nil // a mistake in the document itself, which has been known here and can be mended
	}
	return &OtherDocumentError{got}
}

// servesUnder reports whether the server gives the same reply under another profile number.
// If it does not, the reply is the right one, with a wrong number inside.
func (r *run) servesUnder(ref model.Ref, theirs *remote) bool {
	template := r.template(ref)
	if theirs.selector != "" || !strings.Contains(template, "{index}") {
		return false
	}
	reply, err := r.client(ref).Get(r.ctx, ref.Selector(template), "")
	return err == nil && bytes.Equal(reply.Body, theirs.data)
}

func (r *run) saysTheSame(version workspace.Version, ref model.Ref) bool {
	doc, err := r.w.Version(r.ctx, version)
	if err != nil {
		return false
	}
	own, err := doc.Ref()
	return err == nil && own == ref
}
