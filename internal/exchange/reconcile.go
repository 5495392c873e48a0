package exchange

import (
	"bytes"
	"errors"
	"fmt"

	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/xcapclient"
)

// remote is what the server holds at a document's address.
type remote struct {
	data     []byte // nil where it holds nothing
	etag     string
	selector string // set where it is not what the template says
	location int64
	doc      *model.Document    // nil until it is needed
	content  *workspace.Content // likewise
}

func (r *run) fetch(record workspace.Record, selector, etag string) (*remote, bool, error) {
	client := r.client(record.Ref)
	reply, err := client.Get(r.ctx, selector, etag)
	found := &remote{etag: reply.ETag, location: workspace.Hash(client.URL(selector))}
	if usual := record.Ref.Selector(r.settings.Get(workspace.PathKey(record.Ref.Kind))); selector != usual {
		found.selector = selector
	}
	switch {
	case errors.Is(err, xcapclient.ErrNotFound):
		return found, false, nil
	case err != nil || reply.NotModified:
		return found, reply.NotModified, err
	}
	found.data = reply.Body
	if found.data == nil {
		found.data = []byte{}
	}
	return found, false, nil
}

// parse reads the document, and refuses a reply that is something else, such as a proxy's sign-in page.
func (t *remote) parse(ref model.Ref, release model.Release) (err error) {
	if t.data == nil || t.doc != nil {
		return nil
	}
	if t.doc, err = model.Parse(t.data); err != nil {
		return fmt.Errorf("what the server sent is not well-formed XML: %w", err)
	}
	if ref.Kind != model.KindOther && t.doc.Kind() != ref.Kind {
		return fmt.Errorf("what the server sent is not a %s", ref.Kind.Info().Label)
	}
	t.doc.SetRelease(release)
	t.data = t.doc.Bytes()
	return nil
}

// reconciler brings one record up to date with the server, inside a transaction.
type reconciler struct {
	tx     *workspace.Tx
	theirs *remote
	r      workspace.Record
	head   *workspace.Content // set when the head becomes a new version
	// landed says that the server holds what an earlier push sent.
	landed  bool
	outcome Outcome
}

// reconcile never discards a draft: it is merged, or left as it is in a conflict.
func reconcile(tx *workspace.Tx, ref model.Ref, theirs *remote) (*reconciler, error) {
	old, err := tx.Record(ref)
	if err != nil {
		return nil, err
	}
	c := &reconciler{tx: tx, theirs: theirs, r: old, outcome: Outcome{Ref: ref, Name: old.Title(), Result: Unchanged}}
	if theirs.data == nil {
		c.absent()
	} else if err = c.present(); err != nil {
		return nil, err
	}
	c.r.Sent = 0
	if c.r.Base != 0 {
		c.r.Origin = 0
	}
	if old.State == workspace.Gone && c.r.Head == 0 {
		return c, nil
	}
	if err := tx.Save(old, c.r, c.head); err != nil {
		return nil, err
	}
	c.r, err = tx.Record(ref)
	c.outcome.Name = c.r.Title()
	return c, err
}

func (c *reconciler) absent() {
	r := &c.r
	c.landed = r.Sent == workspace.SentDeletion
	switch {
	case r.Base == 0 && r.Head == 0:
		c.outcome.Result = Missing
	case r.Base == 0, c.landed:
	case r.Location != c.theirs.location:
		// Another server or path than last time: nobody deleted it, it just is not there yet.
		r.Origin, c.outcome.Result, c.outcome.Detail = r.Base, Missing, "it is not at the new address, and is kept as a new document"
	case r.Head == r.Base:
		r.Head, c.outcome.Result = 0, Removed
	case r.Head != 0:
		c.clash(0, "it was deleted on the server while you edited it")
		return
	}
	r.Base, r.ETag, r.InConflict, r.Theirs, r.Selector = 0, "", false, 0, ""
}

func (c *reconciler) clash(theirs workspace.Version, detail string) {
	if c.r.Theirs != theirs || !c.r.InConflict {
		c.r.Decisions = nil
	}
	c.r.InConflict, c.r.Theirs, c.r.TheirETag = true, theirs, c.theirs.etag
	c.outcome.Result, c.outcome.Detail = Clashed, detail
}

// known returns the version, of those that the record names, whose bytes the server holds.
func (c *reconciler) known() (workspace.Version, error) {
	for _, v := range []workspace.Version{c.r.Sent, c.r.Base, c.r.Head, c.r.Theirs, c.r.Origin} {
		if data, err := c.tx.Bytes(v); err != nil || data != nil && bytes.Equal(data, c.theirs.data) {
			return v, err
		}
	}
	return 0, nil
}

func (c *reconciler) adopt(base, head workspace.Version) {
	c.r.Base, c.r.Head, c.r.ETag, c.r.InConflict, c.r.Theirs = base, head, c.theirs.etag, false, 0
}

func (c *reconciler) present() error {
	r := &c.r
	r.Selector, r.Location = c.theirs.selector, c.theirs.location
	version, err := c.known()
	if err != nil {
		return err
	}
	if version != 0 && (version == r.Sent || version == r.Base || version == r.Head || version == r.Origin && r.Base == 0 && r.Head != 0) {
		c.landed = version == r.Sent
		c.adopt(version, r.Head)
		return nil
	}
	if err := c.theirs.parse(r.Ref, c.tx.Settings.Release()); err != nil {
		return err
	}
	if c.theirs.content == nil {
		c.theirs.content = workspace.Prepare(r.Ref, c.theirs.doc)
	}
	if version == 0 {
		if version, err = c.tx.Store(c.theirs.content); err != nil {
			return err
		}
	}
	ancestor, err := c.ancestor()
	if err != nil {
		return err
	}
	return c.merge(ancestor, version)
}

// ancestor returns the version that both the draft and the server's come from. That
// is the base, unless the server's holds all of a push whose outcome was not learnt.
func (c *reconciler) ancestor() (*model.Document, error) {
	base, err := c.tx.Version(c.r.Base)
	if err != nil {
		return nil, err
	}
	candidate := c.r.Sent
	if candidate <= 0 && base == nil && c.r.Head != 0 {
		candidate = c.r.Origin
	}
	sent, err := c.tx.Version(candidate)
	if err != nil || sent == nil {
		return base, err
	}
	if candidate == c.r.Sent {
		merged, clashes := model.Merge(base, sent, c.theirs.doc, nil)
		c.landed = len(clashes) == 0 && model.Equal(merged, c.theirs.doc)
	}
	if c.landed || model.Equal(sent, c.theirs.doc) {
		c.r.Base = candidate
		return sent, nil
	}
	return base, nil
}

func (c *reconciler) merge(ancestor *model.Document, version workspace.Version) error {
	r, theirs := &c.r, c.theirs.doc
	c.outcome.Result = Fetched
	if ancestor != nil {
		c.outcome.Result, c.outcome.Changes = Unchanged, model.Diff(ancestor, theirs)
		if c.outcome.Changes != nil {
			c.outcome.Result = Updated
		}
	}
	takeTheirs := func() {
		c.adopt(version, version)
		c.head = c.theirs.content
	}
	if r.Head == r.Base {
		takeTheirs()
		return nil
	}
	mine, err := c.tx.Version(r.Head)
	switch {
	case err != nil:
		return err
	case mine == nil && c.outcome.Changes == nil:
		c.adopt(version, 0)
	case mine == nil:
		c.clash(version, "it was changed on the server while you marked it for deletion")
	case ancestor == nil && model.Equal(mine, theirs):
		takeTheirs()
	case ancestor == nil:
		c.clash(version, "the server has a different document under this ID")
	default:
		merged, clashes := model.Merge(ancestor, mine, theirs, nil)
		if len(clashes) > 0 {
			c.clash(version, "you and somebody else changed "+clashes[0].Label+andMore(len(clashes)-1))
			return nil
		}
		if bytes.Equal(merged.Bytes(), theirs.Bytes()) || bytes.Equal(merged.Bytes(), theirs.Rewritten()) {
			takeTheirs()
			return nil
		}
		if c.outcome.Changes != nil {
			c.outcome.Result = Merged
		}
		c.head = workspace.Prepare(r.Ref, merged)
		head, err := c.tx.Store(c.head)
		c.adopt(version, head)
		return err
	}
	return nil
}

func andMore(n int) string {
	if n == 0 {
		return ""
	}
	return fmt.Sprintf(" and %d more", n)
}
