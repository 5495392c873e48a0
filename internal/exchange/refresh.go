package exchange

import (
	"context"
	"errors"
	"slices"
	"time"

	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Refresh fetches what has changed of every document that the workspace knows. It keeps asking for those that have gone,
// and finds new ones by the way that the workspace was filled. A document is not asked for if a directory lists it with the ETag that we hold.
func (s *Session) Refresh(ctx context.Context) ([]Outcome, error) { return s.refresh(ctx, false) }

// refresh is Refresh that, with askEach, takes no directory's word for a document.
func (s *Session) refresh(ctx context.Context, askEach bool) ([]Outcome, error) {
	started := time.Now()
	records, recordsErr := s.w.Records(ctx, workspace.Filter{})
	departed, departedErr := s.w.Departed(ctx)
	coverage, coverageErr := CoverageOf(ctx, s.w)
	if err := errors.Join(recordsErr, departedErr, coverageErr); err != nil {
		return nil, err
	}
	listing := s.readDirectories(ctx, coverage, len(records))
	if askEach {
		listing.etags = nil
	}
	r := s.pulling(ctx)
	r.total.Add(int64(len(records) + len(departed)))
	outcomes := r.each(records, func(record workspace.Record) []Outcome {
		if etag := r.knownETag(record); etag != "" && etag == listing.etags[placeOf(r.client(record.Ref), r.selector(record))] {
			return []Outcome{{Ref: record.Ref, Name: record.Title(), Result: Unchanged}}
		}
		return r.pull(record)
	})
	for i, o := range outcomes { // a document that came later may have shown that the server is the right one
		if _, exhausted := r.witnesses.get(o.Ref.Kind); errors.Is(o.Err, errNothingServed) && !exhausted {
			outcomes[i] = r.pull(records[i])[0]
		}
	}
	returned := slices.DeleteFunc(r.each(departed, r.pull), func(o Outcome) bool { return o.Result != Fetched })
	outcomes = append(outcomes, returned...)
	if ctx.Err() != nil || ConnectionFault(outcomes) != nil {
		return outcomes, nil
	}
	found, err := s.findNew(ctx, listing.refs, coverage.Following, outcomes)
	outcomes = append(outcomes, found...)
	if err != nil || slices.ContainsFunc(outcomes, isFailure) {
		return outcomes, err
	}
	return outcomes, s.noteCoverage(ctx, func(c *Coverage) {
		c.Refreshed = started
		c.Unlisted = listing.unread
		c.Awaited = 0
	})
}

// listing is what the directories say at the start of a refresh.
type listing struct {
	refs   []model.Ref // of the directories that filled the workspace
	unread bool        // one of those could not be read
	etags  map[place]string
}

// worthADirectory is the size from which a workspace that no directory filled asks for one, for its ETags alone.
const worthADirectory = 1000

func (s *Session) readDirectories(ctx context.Context, coverage Coverage, documents int) listing {
	found := listing{etags: map[place]string{}}
	read := func(xui string) ([]listedDocument, error) {
		listed, err := s.listDirectory(ctx, xui)
		for _, d := range listed {
			found.etags[d.place] = d.etag
		}
		return listed, err
	}
	if coverage.Directories == nil && documents >= worthADirectory {
		_, _ = read("") // without it, each document is asked for
	}
	for _, xui := range coverage.Directories {
		listed, err := read(xui)
		found.unread = found.unread || err != nil
		found.refs = append(found.refs, refsOf(listed)...)
	}
	return found
}

// findNew fetches what is listed and was not refreshed, and follows references from everything if asked to.
func (s *Session) findNew(ctx context.Context, listed []model.Ref, follow bool, refreshed []Outcome) ([]Outcome, error) {
	p := s.newPursuit(ctx)
	p.remember(refreshed)
	all, err := p.pursue(slices.Concat(refreshed, p.fetchNew(p.run, listed, namedPatience)), nil, follow)
	return slices.DeleteFunc(all[len(refreshed):], func(o Outcome) bool { return o.Result == Unchanged || o.Result == Missing }), err
}
