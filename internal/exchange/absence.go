package exchange

import (
	"errors"
	"fmt"

	"mcadmin/internal/workspace"
)

// ErrUnconfirmed reports a "not found" that is no proof of a deletion. [Session.AcceptMissing] overrides it.
var ErrUnconfirmed = errors.New("the server says that it has no such document")

var (
	errNothingServed = fmt.Errorf("%w, but nothing shows that it is working and is the right one; nothing was dropped", ErrUnconfirmed)
	errOtherAddress  = fmt.Errorf("%w, but the document came from another address, so check the settings; nothing was dropped", ErrUnconfirmed)
)

// look is fetch, except that a document which the server had is absent only if the server shows,
// between two answers of "not found", that it is the right one and is working.
func (r *run) look(record workspace.Record, selector, etag string) (*remote, error) {
	client := r.client(record.Ref)
	theirs, err := r.fetch(record, selector, etag)
	expected := record.Server() != 0
	switch {
	case err != nil:
		return nil, err
	case !theirs.isAbsent():
		if expected {
			r.witnesses.set(record.Ref.Kind, r.documentWitness(client, selector, theirs.etag))
		}
		return theirs, nil
	case r.AcceptMissing, !expected && record.Sent == 0:
		return theirs, nil
	case expected && record.Location != theirs.location:
		return theirs, errOtherAddress
	case !r.serverIsRight(record):
		return theirs, errNothingServed
	}
	return r.fetch(record, selector, etag)
}
