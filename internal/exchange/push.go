package exchange

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/xcapclient"
)

// PushOptions say how drafts are pushed.
type PushOptions struct {
	Comment        string
	AllowInvalid   bool
	AllowNoMembers bool
	// Exact sends only what the records were when they were read. Otherwise a draft is merged with what has changed, and goes on.
	Exact bool
}

// Push uploads drafts. Each has its own outcome; the error is for what stops them all.
func (s *Session) Push(ctx context.Context, records []workspace.Record, options PushOptions) (outcomes []Outcome, err error) {
	if s.settings.ReadOnly() {
		return nil, workspace.ErrReadOnly
	}
	byStage, err := s.stagesOf(ctx, records)
	if err != nil {
		return nil, err
	}
	r := &run{Session: s, ctx: ctx, kind: workspace.ActionPush, what: "Pushed to the server", comment: options.Comment}
	r.total.Store(int64(len(records)))
	stuck := map[string]bool{} // users with a profile that did not go
	for at, staged := range byStage {
		for chunk := range slices.Chunk(staged, 512) {
			marked, err := r.markSent(chunk)
			if err != nil {
				return outcomes, err
			}
			outcomes = append(outcomes, r.each(chunk, func(record workspace.Record) []Outcome {
				p := &push{run: r, options: options, shown: record, record: record, mark: marked[record.Ref]}
				if stage(at) == stagePreselected && stuck[record.Ref.ID] {
					return []Outcome{p.outcome(Blocked, "another profile of this user did not go, and only one may be pre-selected")}
				}
				return []Outcome{p.complete()}
			})...)
			if err := r.unmark(marked); err != nil {
				return outcomes, err
			}
		}
		for _, o := range outcomes {
			stuck[o.Ref.ID] = stuck[o.Ref.ID] || !o.Result.OK()
		}
	}
	return outcomes, errors.Join(r.refreshConstituents(slices.Concat(byStage[stageTemporaryGroups], byStage[stageEndTemporaryGroups])), ctx.Err())
}

// mark is the note, made ahead in one transaction for many documents, that a version may reach the server.
type mark struct {
	record workspace.Record
	used   bool // or replaced
}

func sentVersion(r workspace.Record) workspace.Version {
	if r.Head == 0 {
		return workspace.SentDeletion
	}
	return r.Head
}

func setSent(tx *workspace.Tx, old workspace.Record, sent workspace.Version) (workspace.Record, error) {
	r := old
	r.Sent = sent
	return r, tx.Save(old, r, nil)
}

// markSent lets a push that is killed be resumed. A mark left by an earlier one stays until the server has been asked.
func (r *run) markSent(records []workspace.Record) (map[model.Ref]*mark, error) {
	marked := map[model.Ref]*mark{}
	return marked, r.store(func(tx *workspace.Tx) error {
		for _, shown := range records {
			now, err := tx.Record(shown.Ref)
			if err == nil && now.Sent == 0 && !now.InConflict && now.Head == shown.Head && now.Base == shown.Base && now.Head != now.Base {
				now, err = setSent(tx, now, sentVersion(now))
				marked[now.Ref] = &mark{record: now}
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

func (r *run) unmark(marked map[model.Ref]*mark) error {
	return r.store(func(tx *workspace.Tx) error {
		for ref, m := range marked {
			if m.used {
				continue
			}
			now, err := tx.Record(ref)
			if err == nil && now.Sent == m.record.Sent {
				_, err = setSent(tx, now, 0)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// push takes one document through rounds of asking and writing. Every write is followed by
// another round, so one path reads back, learns an unknown outcome, and notices a race.
type push struct {
	*run
	options       PushOptions
	shown, record workspace.Record
	mark          *mark // nil once the record has to be read again

	written  []byte // what the last write sent
	wrote    bool
	accepted bool
	others   []model.Change
}

const rounds = 6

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
		if err != nil && !errors.Is(err, xcapclient.ErrPassing) && !errors.Is(err, xcapclient.ErrChanged) {
			break
		}
	}
	if err == nil {
		err = xcapclient.ErrPassing
	}
	if p.wrote {
		err = fmt.Errorf("%w; whether the server took the change is not known, and the next push or pull finds out", err)
	}
	return failure(p.record, err)
}

func (p *push) address() string {
	r := p.record
	if xui := p.settings.Get(workspace.KeyGroupXUI); xui != "" && r.Ref.Kind == model.KindGroup && r.Base == 0 && !r.InConflict && r.Selector == "" {
		_, name, _ := strings.Cut(r.Ref.ID, ":")
		return r.Ref.Kind.Info().AUID + "/users/" + url.PathEscape(xui) + "/" + url.PathEscape(name) + ".xml"
	}
	return p.selector(r)
}

// round returns an outcome without a result if another round is needed.
func (p *push) round() (Outcome, error) {
	selector := p.address()
	theirs, _, err := p.fetch(p.record, selector, "")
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
	if p.record.Errors > 0 || p.record.Ref.Kind == model.KindGroup {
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
		if err := theirs.parse(p.record.Ref, p.settings.Release()); err != nil {
			return o, err
		}
	}
	unsent := p.mark != nil && !p.mark.used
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
	p.wrote, p.accepted = false, false
	return o, nil
}

func (p *push) judge(done *reconciler, before workspace.Record, theirs *remote) (Outcome, error) {
	settled := p.record.State == workspace.Synced || p.record.State == workspace.Gone
	switch {
	case settled && p.shown.Head == 0:
		return p.outcome(Deleted, ""), nil
	case done.landed && (p.wrote || settled):
		return p.outcome(map[bool]Result{true: Created, false: Pushed}[before.Base == 0], ""), nil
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
	var refusal *xcapclient.StatusError
	switch {
	case errors.Is(err, xcapclient.ErrChanged), errors.Is(err, xcapclient.ErrNotFound) && !condition.Absent:
		p.wrote, p.mark = false, nil
		return o, xcapclient.ErrChanged
	case errors.As(err, &refusal) && refusal.Status < 500 && !errors.Is(err, xcapclient.ErrPassing), Hopeless(err):
		return p.giveUp(o, err)
	}
	return o, err
}
