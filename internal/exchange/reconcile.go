package exchange

import (
	"bytes"
	"fmt"

	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// reconciler brings one record up to date with the server, inside a transaction.
type reconciler struct {
	tx     *workspace.Tx
	theirs *remote
	r      workspace.Record
	head   *workspace.Content // set when the head becomes a new version
	// landed says that the server holds what an earlier push sent.
	landed bool
	// pushed is the server's version as our own writes have left it.
	pushed workspace.Version
	// carried says that what others changed went into the document that takes this one's place.
	carried bool
	outcome Outcome
}

// reconcile never discards a draft: it is merged, or left as it is in a conflict.
func reconcile(tx *workspace.Tx, ref model.Ref, theirs *remote) (*reconciler, error) {
	old, err := tx.Record(ref)
	if err != nil {
		return nil, err
	}
	c := &reconciler{tx: tx, theirs: theirs, r: old, pushed: old.Server()}
	c.outcome = Outcome{Ref: old.Ref, Name: old.Title(), Result: Unchanged}
	if theirs.data == nil {
		err = c.absent()
	} else {
		err = c.present()
	}
	if err != nil {
		return nil, err
	}
	c.r.Sent = 0
	if c.r.Base != 0 {
		c.r.Origin = 0
	}
	if old.State == workspace.Gone && c.r.Head == 0 {
		return c, nil
	}
	if err := tx.SaveExchanged(old, c.r, c.pushed, c.head); err != nil {
		return nil, err
	}
	c.r, err = tx.Record(ref)
	c.outcome.Name = c.r.Title()
	return c, err
}

func (c *reconciler) absent() (err error) {
	r := &c.r
	c.landed = r.Sent == workspace.SentDeletion
	switch {
	case r.Base == 0 && r.Head == 0:
		c.outcome.Result = Missing
	case c.landed:
		c.pushed = 0
	case r.Base == 0:
	case r.Server() != 0 && r.Location != c.theirs.location:
		// The user has insisted on another server or path than last time: nobody deleted it, it just is not there yet.
		r.Origin = r.Base
		c.outcome.Result, c.outcome.Detail = Missing, "it is not at the new address, and is kept as a new document"
	case r.Head == r.Base:
		r.Head = 0
		c.outcome.Result = Removed
	case r.Head != 0:
		c.clash(0, "it was deleted on the server while you edited it")
		return nil
	default:
		err = c.questionSuccessor()
	}
	r.Base, r.ETag, r.Selector = 0, "", ""
	r.InConflict, r.Theirs = false, 0
	return err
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
	if !c.theirs.afterWrite && r.Base == 0 && r.Sent == r.Origin {
		r.Sent = 0 // an import may have been there all along, and counting it as our creation would let Undo delete it
	}
	switch {
	case version == 0:
	case version == r.Sent:
		c.landed, c.pushed = true, version
		c.adopt(version, r.Head)
		return nil
	case version == r.Origin && r.Base == 0 && r.Head != 0:
		c.adopt(version, r.Head)
		return c.tx.AdoptOrigin(*r)
	case version == r.Base && r.Sent <= 0, version == r.Head:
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
	ancestor, err := c.ancestor(version)
	if err != nil {
		return err
	}
	return c.merge(ancestor, version)
}

// ancestor returns the version that both the draft and the server's come from. That is the base, unless the
// server's is what was imported, or holds all of a push whose outcome was not learnt.
func (c *reconciler) ancestor(theirs workspace.Version) (*model.Document, error) {
	base, err := c.tx.Version(c.r.Base)
	if err != nil {
		return nil, err
	}
	if c.r.Sent > 0 {
		return c.sentIfLanded(base, theirs)
	}
	if base != nil || c.r.Head == 0 {
		return base, nil
	}
	origin, err := c.tx.Version(c.r.Origin)
	if err != nil || origin == nil || !c.serverSays(origin) {
		return nil, err
	}
	c.r.Base = c.r.Origin
	return origin, c.tx.AdoptOrigin(c.r)
}

func (c *reconciler) sentIfLanded(base *model.Document, theirs workspace.Version) (*model.Document, error) {
	sent, err := c.tx.Version(c.r.Sent)
	if err != nil {
		return nil, err
	}
	if c.serverSays(sent) {
		c.pushed = theirs
	} else if merged, clashes := model.Merge(base, sent, c.theirs.doc, nil); len(clashes) == 0 && c.serverSays(merged) {
		c.pushed = c.r.Sent
	} else {
		return base, nil
	}
	c.landed = true
	c.r.Base = c.r.Sent
	return sent, nil
}

// serverSays reports whether the server's version means what a document does. Some servers leave out what equals the default.
func (c *reconciler) serverSays(doc *model.Document) bool {
	return model.Equal(doc, c.theirs.doc) || len(workspace.ChangesInForce(doc, c.theirs.doc)) == 0
}

func (c *reconciler) merge(ancestor *model.Document, version workspace.Version) error {
	r, theirs := &c.r, c.theirs.doc
	c.outcome.Result = Fetched
	if ancestor != nil {
		c.outcome.Result = Unchanged
		if changes := workspace.ChangesInForce(ancestor, theirs); len(changes) > 0 {
			c.outcome.Result, c.outcome.Changes = Updated, changes
		}
	}
	if r.Head == r.Base {
		c.takeTheirs(version)
		return nil
	}
	mine, err := c.tx.Version(r.Head)
	switch {
	case err != nil:
		return err
	case mine == nil && ancestor == nil: // a creation whose outcome was unknown, then discarded; this is somebody else's
		c.takeTheirs(version)
	case mine == nil && c.outcome.Changes == nil:
		c.adopt(version, 0)
	case mine == nil:
		return c.mergeWithDeletion(ancestor, version)
	case ancestor == nil && model.Equal(mine, theirs):
		c.takeTheirs(version)
	case version == r.Base:
		c.adopt(version, r.Head)
	case ancestor == nil:
		c.clash(version, "the server has a different document under this ID")
	default:
		return c.mergeWithDraft(ancestor, mine, version)
	}
	return nil
}

func (c *reconciler) takeTheirs(version workspace.Version) {
	c.adopt(version, version)
	c.head = c.theirs.content
}

func (c *reconciler) mergeWithDraft(ancestor, mine *model.Document, version workspace.Version) error {
	theirs := c.theirs.doc
	merged, clashes, err := c.tx.Merger().Merge(ancestor, mine, theirs, nil)
	switch {
	case err != nil:
		return err
	case len(clashes) > 0:
		c.clash(version, "you and somebody else changed "+clashes[0].Label+andMore(len(clashes)-1))
		return nil
	case bytes.Equal(merged.Bytes(), theirs.Bytes()) || bytes.Equal(merged.Bytes(), theirs.Rewritten()):
		c.takeTheirs(version)
		return nil
	}
	if c.outcome.Changes != nil {
		c.outcome.Result = Merged
	}
	c.head = workspace.Prepare(c.r.Ref, merged)
	head, err := c.tx.Store(c.head)
	c.adopt(version, head)
	return err
}

func (c *reconciler) mergeWithDeletion(ancestor *model.Document, version workspace.Version) (err error) {
	if c.carried, err = c.carryOver(ancestor); err != nil {
		return err
	}
	if c.carried {
		c.outcome.Result = Merged
		c.adopt(version, 0)
	} else {
		c.clash(version, "it was changed on the server while you marked it for deletion")
	}
	return nil
}

func andMore(n int) string {
	if n == 0 {
		return ""
	}
	return fmt.Sprintf(" and %d more", n)
}
