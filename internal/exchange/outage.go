package exchange

import (
	"errors"
	"fmt"
	"sync"

	"mcadmin/model"
	"mcadmin/xcapclient"
)

// failuresInARow is how many documents fail, each after its retries, before the rest of their kind are not tried.
const failuresInARow = 32

var errNotTried = fmt.Errorf("%w: the server failed on %d such documents in a row, so this one was not tried",
	xcapclient.ErrPassing, failuresInARow)

// outages notices a server that answers, but only with errors or not in time.
// Kinds count apart, since one part of a server can fail while the others work.
type outages struct {
	mu     sync.Mutex
	failed map[model.Kind]int
}

// note takes in how a document has fared.
func (o *outages) note(kind model.Kind, err error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if !errors.Is(err, xcapclient.ErrPassing) {
		delete(o.failed, kind)
		return
	}
	if o.failed == nil {
		o.failed = map[model.Kind]int{}
	}
	o.failed[kind]++
}

// of returns why a document of a kind is not worth trying, or nil.
func (o *outages) of(kind model.Kind) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.failed[kind] < failuresInARow {
		return nil
	}
	return errNotTried
}
