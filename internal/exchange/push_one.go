package exchange

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"strings"

	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/xcapclient"
)

// push takes one document through rounds of asking and writing. Every write is followed by
// another round, so one path reads back, learns an unknown outcome, and notices a race.
type push struct {
	*run
	options       PushOptions
	shown, record workspace.Record
	mark          *sentMark // nil once the record has to be read again

	written  []byte // what the last write sent
	wrote    bool
	accepted bool
	refused  bool // so the mark on the record is void
	others   []model.Change

	unconditional bool // a write could not be tied to the version that we had seen
}

const rounds = 6

var errWriteNotFound = errors.New(`the server serves the document, but answers a write with "not found"`)

func (p *push) outcome(result Result, detail string) Outcome {
	return Outcome{Ref: p.record.Ref, Name: p.record.Title(), Result: result, Detail: detail, Changes: p.others}
}

func (p *push) complete() Outcome {
	var err error
	for range rounds {
		var o Outcome
		o, err = p.round()
		if o.Result != "" {
			return o
		}
		if err != nil && !errors.Is(err, xcapclient.ErrPassing) && !errors.Is(err, xcapclient.ErrChanged) && !errors.Is(err, errWriteNotFound) {
			break
		}
	}
	if err == nil {
		err = xcapclient.ErrPassing
	}
	if p.refused {
		o, _ := p.giveUp(Outcome{}, err) // it turns the error into the outcome
		return o
	}
	if p.wrote {
		err = fmt.Errorf("%w; whether the server took the change is not known, and the next push or pull finds out", err)
	}
	return failure(p.record, err)
}

func (p *push) address() string {
	r := p.record
	if xui := p.settings.Get(workspace.KeyGroupXUI); xui != "" && isGroup(r.Ref) && r.Base == 0 && !r.InConflict && r.Selector == "" {
		_, name, _ := strings.Cut(r.Ref.ID, ":")
		return r.Ref.Kind.Info().AUID + "/users/" + url.PathEscape(xui) + "/" + url.PathEscape(name) + ".xml"
	}
	return p.selector(r)
}

// ask finds out what the server holds. Its "not found" needs no evidence after a deletion that it has accepted,
// nor before a creation, which overwrites nothing.
func (p *push) ask(selector string) (theirs *remote, err error) {
	record := p.record
	if p.wrote {
		record.Sent = sentVersion(record)
	}
	if p.accepted && p.written == nil || isCreation(record) && !record.InConflict && !p.accepted {
		theirs, err = p.fetch(record, selector, "")
	} else {
		theirs, err = p.look(record, selector, "")
	}
	if err == nil {
		theirs.afterWrite = p.wrote
	}
	return theirs, err
}

// round returns an outcome without a result if another round is needed.
func (p *push) round() (Outcome, error) {
	selector := p.address()
	theirs, err := p.ask(selector)
	if err != nil {
		return Outcome{}, err
	}
	base, err := p.w.Bytes(p.ctx, p.record.Base)
	if err != nil {
		return Outcome{}, err
	}
	if p.mark == nil || p.wrote || (base == nil) != (theirs.data == nil) || !bytes.Equal(base, theirs.data) {
		if o, err := p.catchUp(theirs); err != nil || o.Result != "" {
			return o, err
		}
	}
	if p.record.Errors > 0 || isGroup(p.record.Ref) {
		draft, err := Describe(p.ctx, p.w, p.record)
		if obstacle := draft.Obstacle(p.options); err != nil || obstacle != "" {
			return p.giveUp(p.outcome(Blocked, obstacle), err)
		}
	}
	return p.write(selector, theirs)
}

// catchUp takes in what the server holds, and marks the draft again if it is to be written.
func (p *push) catchUp(theirs *remote) (o Outcome, err error) {
	if !bytes.Equal(theirs.data, p.written) {
		if err := p.read(p.record, theirs); err != nil {
			return o, err
		}
	}
	unsent := p.refused || p.mark != nil && !p.mark.used
	if p.mark != nil {
		p.mark.used, p.mark = true, nil
	}
	err = p.store(func(tx *workspace.Tx) error {
		before, err := tx.Record(p.record.Ref)
		if err == nil && unsent {
			before, err = setSent(tx, before, 0)
		}
		if err != nil {
			return err
		}
		done, err := reconcile(tx, p.record.Ref, theirs)
		if err != nil {
			return err
		}
		p.record, p.others = done.r, append(p.others, done.outcome.Changes...)
		if o, err = p.judge(done, before, theirs); err == nil && o.Result == "" {
			p.record, err = setSent(tx, p.record, sentVersion(p.record))
		}
		return err
	})
	if err != nil {
		return Outcome{}, err
	}
	p.wrote, p.accepted, p.refused = false, false, false
	return o, nil
}

func (p *push) judge(done *reconciler, before workspace.Record, theirs *remote) (Outcome, error) {
	settled := p.record.State == workspace.Synced || p.record.State == workspace.Gone
	switch {
	case p.record.State == workspace.Gone && done.landed:
		return p.outcome(Deleted, p.caveat()), nil
	case p.record.State == workspace.Gone && p.shown.Head == 0 && p.shown.Base != 0:
		return p.outcome(Deleted, cmp.Or(done.outcome.Detail, "somebody else had deleted it already")), nil
	case settled && p.shown.Head == 0:
		return p.outcome(Unchanged, "nothing was done"), nil
	case done.landed && (p.wrote || settled) && before.Base == 0:
		return p.outcome(Created, ""), nil
	case done.landed && (p.wrote || settled):
		return p.outcome(Pushed, p.caveat()), nil
	case done.carried:
		return p.outcome(Moved, done.outcome.Detail+"; look at that, and push again"), nil
	case p.accepted:
		o := p.outcome(NotKept, "the server accepted the change, but does not serve it; the draft is kept")
		o.Changes = nil
		if p.written != nil && theirs.doc != nil {
			sent, err := model.Parse(p.written)
			if err != nil {
				return o, err
			}
			o.Changes = model.Diff(theirs.doc, sent)
		}
		return o, nil
	case p.record.InConflict:
		return p.outcome(Clashed, done.outcome.Detail), nil
	case settled:
		return p.outcome(Unchanged, "the server has it already"), nil
	case p.options.Exact && (before.Head != p.shown.Head || done.outcome.Result != Unchanged):
		return p.outcome(Moved, "it has changed since it was shown; look at the result, and push again"), nil
	}
	p.shown.Head = p.record.Head // the same changes, in the server's layout
	return Outcome{}, nil
}

func (p *push) caveat() string {
	if !p.unconditional {
		return ""
	}
	return "the server takes no condition with a write, so a colleague's change in the same instant would not have been noticed"
}

// giveUp ends a push that certainly wrote nothing.
func (p *push) giveUp(o Outcome, cause error) (Outcome, error) {
	err := p.store(func(tx *workspace.Tx) error {
		now, err := tx.Record(p.record.Ref)
		if err == nil {
			_, err = setSent(tx, now, 0)
		}
		return err
	})
	if err = errors.Join(cause, err); err != nil {
		return failure(p.record, err), nil
	}
	return o, nil
}

func (p *push) write(selector string, theirs *remote) (o Outcome, err error) {
	if p.written, err = p.w.Bytes(p.ctx, p.record.Head); err != nil {
		return o, err
	}
	if p.mark != nil {
		p.mark.used = true
	}
	client, condition := p.client(p.record.Ref), xcapclient.Condition{ETag: theirs.etag, Absent: theirs.data == nil}
	switch {
	case p.written == nil:
		err = client.Delete(p.ctx, selector, condition)
	case condition.Absent && p.record.Temporary:
		err = client.Post(p.ctx, selector, RegroupMediaType, regroupRequest(p.written))
	default:
		_, err = client.Put(p.ctx, selector, p.record.Ref.Kind.Info().MediaType, p.written, condition)
	}
	p.wrote, p.accepted = true, err == nil
	p.unconditional = client.Unconditional(condition)
	var refusal *xcapclient.StatusError
	switch {
	case errors.Is(err, xcapclient.ErrChanged):
		p.turnedAway()
		return o, xcapclient.ErrChanged
	case errors.Is(err, xcapclient.ErrNotFound) && !condition.Absent:
		p.turnedAway()
		return o, errWriteNotFound
	case errors.As(err, &refusal) && refusal.Status < 500 && !errors.Is(err, xcapclient.ErrPassing), Hopeless(err):
		return p.giveUp(o, err)
	}
	return o, err
}

// turnedAway notes a write that certainly did not happen. If the server now holds the same, that is a colleague's doing.
func (p *push) turnedAway() {
	p.wrote = false
	p.refused = true
	p.mark = nil
}
