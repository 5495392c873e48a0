package exchange

import (
	"context"
	"errors"
	"slices"

	"mcadmin/internal/workspace"
	"mcadmin/model"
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
// A draft waits if one that it depends on did not go, and the others still do.
func (s *Session) Push(ctx context.Context, records []workspace.Record, options PushOptions) (outcomes []Outcome, err error) {
	if s.settings.ReadOnly() {
		return nil, workspace.ErrReadOnly
	}
	r := &run{Session: s, ctx: ctx, kind: workspace.ActionPush, comment: options.Comment}
	ahead := newLookAhead(r, records, options)
	if err := ahead.look(records); err != nil {
		return nil, err
	}
	records = slices.Concat(records, ahead.extra)
	if ahead.schedule, err = s.schedule(ctx, records); err != nil {
		return nil, err
	}
	r.total.Store(int64(len(records)))
	for at, staged := range ahead.schedule.byStage {
		done, err := pushStage(ahead, stage(at), staged, options)
		outcomes = append(outcomes, done...)
		if err != nil {
			return outcomes, err
		}
	}
	temporary := slices.DeleteFunc(records, func(record workspace.Record) bool { return !record.Temporary })
	return outcomes, errors.Join(r.refreshConstituents(temporary), ctx.Err())
}

func pushStage(l *lookAhead, at stage, records []workspace.Record, options PushOptions) (outcomes []Outcome, err error) {
	if len(records) == 0 {
		return nil, nil
	}
	if err := l.renew(at); err != nil && l.ctx.Err() == nil { // once cancelled, each draft says so itself
		return nil, err
	}
	for chunk := range slices.Chunk(records, 512) {
		marked, err := l.markSent(chunk)
		if err != nil {
			return outcomes, err
		}
		outcomes = append(outcomes, l.each(chunk, func(record workspace.Record) []Outcome {
			p := &push{run: l.run, options: options, shown: record, record: record, mark: marked[record.Ref]}
			p.others = l.pulled[record.Ref].Changes
			switch why, err := l.on(record, l.changes); {
			case err != nil:
				return []Outcome{failure(record, err)}
			case why != hold{} && l.pulled[record.Ref].Result == Clashed:
				return []Outcome{l.pulled[record.Ref]}
			case why != hold{} && l.pulled[record.Ref].Err != nil:
				return []Outcome{failure(record, l.pulled[record.Ref].Err)}
			case why != hold{}:
				return []Outcome{p.outcome(why.result, why.reason)}
			}
			return []Outcome{p.complete()}
		})...)
		if err := l.unmark(marked); err != nil {
			return outcomes, err
		}
	}
	for _, o := range outcomes {
		l.failed[o.Ref] = !o.Result.OK()
	}
	return outcomes, nil
}

// sentMark is the note, made ahead in one transaction for many documents, that a version may reach the server.
type sentMark struct {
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
func (r *run) markSent(records []workspace.Record) (map[model.Ref]*sentMark, error) {
	marked := map[model.Ref]*sentMark{}
	return marked, r.store(func(tx *workspace.Tx) error {
		for _, shown := range records {
			now, err := tx.Record(shown.Ref)
			if err == nil && now.Sent == 0 && !now.InConflict && now.Head == shown.Head && now.Base == shown.Base && now.Head != now.Base {
				now, err = setSent(tx, now, sentVersion(now))
				marked[now.Ref] = &sentMark{record: now}
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

func (r *run) unmark(marked map[model.Ref]*sentMark) error {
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
