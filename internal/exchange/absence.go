package exchange

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"mcadmin/internal/workspace"
	"mcadmin/xcapclient"
)

// ErrUnconfirmed reports a "not found" that is no proof of a deletion. [Session.AcceptMissing] overrides it.
var ErrUnconfirmed = errors.New("the server says that it has no such document")

var (
	errNothingServed = fmt.Errorf("%w, but it serves nothing else either, so it may be down or the wrong one; nothing was dropped", ErrUnconfirmed)
	errOtherAddress  = fmt.Errorf("%w, but the document came from another address, so check the settings; nothing was dropped", ErrUnconfirmed)
)

// witness asks a server for something that only the right one would serve.
type witness func() bool

// witnesses remembers, for one exchange, how each server has shown that it is the right one.
type witnesses struct {
	mu        sync.Mutex
	known     map[*xcapclient.Client]witness
	exhausted map[*xcapclient.Client]bool // none was found, and nothing has been served since
	searching sync.Mutex
}

func (w *witnesses) set(client *xcapclient.Client, found witness) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.known == nil {
		w.known = map[*xcapclient.Client]witness{}
		w.exhausted = map[*xcapclient.Client]bool{}
	}
	w.known[client] = found
	w.exhausted[client] = found == nil
}

func (w *witnesses) get(client *xcapclient.Client) (found witness, exhausted bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.known[client], w.exhausted[client]
}

func (r *run) documentWitness(client *xcapclient.Client, selector, etag string) witness {
	return func() bool {
		_, err := client.Get(r.ctx, selector, etag)
		return err == nil
	}
}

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
			r.witnesses.set(client, r.documentWitness(client, selector, theirs.etag))
		}
		return theirs, nil
	case r.AcceptMissing, !expected && record.Sent == 0:
		return theirs, nil
	case expected && record.Location != theirs.location:
		return theirs, errOtherAddress
	case !r.serverIsRight(client):
		return theirs, errNothingServed
	}
	return r.fetch(record, selector, etag)
}

func (r *run) serverIsRight(client *xcapclient.Client) bool {
	if known, _ := r.witnesses.get(client); known != nil && known() {
		return true
	}
	r.witnesses.searching.Lock()
	defer r.witnesses.searching.Unlock()
	known, exhausted := r.witnesses.get(client)
	if exhausted {
		return false
	}
	candidates := r.candidateWitnesses(client)
	if known != nil {
		candidates = slices.Insert(candidates, 0, known)
	}
	for _, candidate := range candidates {
		if candidate() {
			r.witnesses.set(client, candidate)
			return true
		}
	}
	r.witnesses.set(client, nil)
	return false
}

// candidateWitnesses are the server's capabilities, a few known documents of each list, and its directory.
func (r *run) candidateWitnesses(client *xcapclient.Client) []witness {
	candidates := []witness{func() bool {
		_, err := client.Capabilities(r.ctx)
		return err == nil
	}}
	const fromEachList = 4
	for _, category := range []workspace.Category{workspace.System, workspace.Groups, workspace.Users} {
		for _, state := range []workspace.State{workspace.Synced, workspace.Edited} {
			filter := workspace.Filter{Category: category, State: state, Limit: fromEachList}
			records, _ := r.w.Records(r.ctx, filter) // without them there are fewer witnesses, which errs on the safe side
			for _, record := range records {
				if r.client(record.Ref) == client {
					candidates = append(candidates, r.documentWitness(client, r.selector(record), record.ETag))
				}
			}
		}
	}
	return append(candidates, func() bool {
		_, err := client.Directory(r.ctx, r.directoryUser(""))
		return err == nil
	})
}
