package exchange

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/xcapclient"
)

// run is one pull or push. It stores the results of parallel requests in shared
// transactions, and gives up on a server that cannot be reached or will not let us in.
type run struct {
	*Session
	ctx     context.Context
	kind    workspace.ActionKind
	comment string

	done, total atomic.Int64
	hopeless    sync.Map // the error of each client that is not worth asking again
	outages     outages
	witnesses   witnesses

	queueMu, commitMu sync.Mutex
	queue             []*commit
	batch             workspace.ActionID // guarded by commitMu
}

type commit struct {
	change func(*workspace.Tx) error
	err    error
}

// store runs a change in a transaction, together with whatever other changes are waiting.
// It is not cancelled: what the server has done must be recorded.
func (r *run) store(change func(*workspace.Tx) error) error {
	mine := &commit{change: change}
	r.queueMu.Lock()
	r.queue = append(r.queue, mine)
	r.queueMu.Unlock()
	r.commitMu.Lock()
	defer r.commitMu.Unlock()
	r.queueMu.Lock()
	batch := r.queue
	if !slices.Contains(batch, mine) {
		r.queueMu.Unlock()
		return mine.err
	}
	r.queue = nil
	r.queueMu.Unlock()
	err := work.Guard(func() error { return r.commitTogether(batch) })
	for _, c := range batch {
		c.err = err
	}
	return err
}

func (r *run) commitTogether(commits []*commit) error {
	batch := r.batch
	err := r.w.Transact(context.WithoutCancel(r.ctx), r.kind, "", r.comment, func(tx *workspace.Tx) error {
		tx.Batch = batch
		for _, c := range commits {
			if err := c.change(tx); err != nil {
				return err
			}
		}
		batch = tx.Batch
		return nil
	})
	if err == nil {
		r.batch = batch
	}
	return err
}

// each works through records side by side. A failure, even a panic, is that document's outcome and no more.
func (r *run) each(records []workspace.Record, do func(workspace.Record) []Outcome) []Outcome {
	outcomes := make([][]Outcome, len(records))
	_ = work.Each(context.Background(), len(records), r.settings.Number(workspace.KeyParallel), func(i int) error { // no item returns an error
		record, client := records[i], r.client(records[i].Ref)
		err := cmp.Or(r.ctx.Err(), r.outages.of(record.Ref.Kind))
		if known, ok := r.hopeless.Load(client); ok {
			err, _ = known.(error)
		}
		if err == nil {
			err = work.Guard(func() error { outcomes[i] = do(record); return nil })
		}
		if err != nil {
			outcomes[i] = []Outcome{failure(record, err)}
		}
		for _, o := range outcomes[i] {
			if Hopeless(o.Err) {
				r.hopeless.Store(client, o.Err)
			}
			r.outages.note(record.Ref.Kind, o.Err)
		}
		r.Progress.Report(int(r.done.Add(1)), int(r.total.Load()))
		return nil
	})
	return slices.Concat(outcomes...)
}

// Hopeless reports whether an error is the connection's rather than one document's.
func Hopeless(err error) bool {
	causes := []error{xcapclient.ErrUnreachable, xcapclient.ErrCertificate, xcapclient.ErrUnauthorized, xcapclient.ErrWebPage, xcapclient.ErrRedirected}
	return slices.ContainsFunc(causes, func(cause error) bool { return errors.Is(err, cause) })
}

// ConnectionFault returns the first error that is the connection's, with the documents that it stopped, or nil.
func ConnectionFault(outcomes []Outcome) error {
	var cause error
	var names []string
	for _, o := range outcomes {
		if Hopeless(o.Err) {
			cause = cmp.Or(cause, o.Err)
			names = append(names, o.Ref.String())
		}
	}
	const named = 3
	if len(names) > named {
		names = append(names[:named], fmt.Sprintf("and %d more", len(names)-named))
	}
	if cause == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", strings.Join(names, ", "), cause)
}
