package exchange

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"time"

	"mcadmin/internal/workspace"
	"mcadmin/model"
)

// Coverage is how a workspace was filled, which is how Refresh finds what is new, and when that was last done in full.
type Coverage struct {
	// Directories are the users whose directories were read. An empty one stands for that of the settings.
	Directories []string `json:"directories,omitempty"`
	Following   bool     `json:"following,omitempty"`
	// Refreshed is when every document was last compared with the server. It is zero where that is not known.
	Refreshed time.Time `json:"refreshed,omitzero"`
	// Unlisted says that the directories could not be read that time.
	Unlisted bool `json:"unlisted,omitempty"`
	// Awaited is how many documents a directory has listed, until they have all been pulled.
	Awaited int `json:"awaited,omitempty"`
}

// IsComplete reports whether the workspace has all that its directories listed when it was last refreshed.
func (c Coverage) IsComplete() bool { return c.Directories != nil && !c.Unlisted && c.Awaited == 0 }

const coverageNote workspace.NoteKey = "coverage"

// CoverageOf returns how a workspace was filled.
func CoverageOf(ctx context.Context, w *workspace.Workspace) (c Coverage, err error) {
	note, err := w.Note(ctx, coverageNote)
	if err == nil && note != "" {
		err = json.Unmarshal([]byte(note), &c)
	}
	return c, err
}

func (s *Session) noteCoverage(ctx context.Context, change func(*Coverage)) error {
	c, err := CoverageOf(ctx, s.w)
	if err != nil {
		return err
	}
	before, _ := json.Marshal(c) // plain values
	change(&c)
	after, _ := json.Marshal(c)
	if slices.Equal(before, after) {
		return nil
	}
	return s.w.SetNote(ctx, coverageNote, string(after))
}

func (s *Session) noteDirectory(ctx context.Context, xui string, listed int) error {
	return s.noteCoverage(ctx, func(c *Coverage) {
		if !slices.Contains(c.Directories, xui) {
			c.Directories = append(c.Directories, xui)
		}
		c.Awaited = listed
	})
}

// notePull remembers that references were followed, and the time if the pull took in all that the workspace has of the server's.
func (s *Session) notePull(ctx context.Context, started time.Time, outcomes []Outcome, follow bool) error {
	all, allErr := s.w.Count(ctx, workspace.Filter{EveryService: true})
	unsent, err := s.w.Count(ctx, workspace.Filter{EveryService: true, Pending: true, State: workspace.New})
	if err = errors.Join(err, allErr); err != nil {
		return err
	}
	compared := 0
	for _, o := range outcomes {
		if o.Err == nil && o.Result != Missing && o.Result != Removed {
			compared++
		}
	}
	return s.noteCoverage(ctx, func(c *Coverage) {
		c.Following = c.Following || follow && compared > 0
		if slices.ContainsFunc(outcomes, isFailure) {
			return
		}
		if len(outcomes) >= c.Awaited {
			c.Awaited = 0
		}
		if compared > 0 && compared >= all-unsent {
			c.Refreshed = started
		}
	})
}

func isFailure(o Outcome) bool { return o.Err != nil }

// findNew fetches the documents that have appeared since the workspace was filled, by the way that it was.
func (s *Session) findNew(ctx context.Context, started time.Time, refreshed []Outcome) (found []Outcome, err error) {
	c, err := CoverageOf(ctx, s.w)
	if err != nil || ctx.Err() != nil || ConnectionFault(refreshed) != nil {
		return nil, err
	}
	listed, unlisted, err := s.listedAndUnknown(ctx, c.Directories)
	if err != nil {
		return nil, err
	}
	p := s.newPursuit(ctx)
	p.remember(refreshed)
	all, err := p.pursue(slices.Concat(refreshed, p.fetchNew(p.run, listed, namedPatience)), nil, c.Following)
	found = all[len(refreshed):]
	found = slices.DeleteFunc(found, func(o Outcome) bool { return o.Result == Unchanged || o.Result == Missing })
	if err != nil || slices.ContainsFunc(refreshed, isFailure) || slices.ContainsFunc(found, isFailure) {
		return found, err
	}
	return found, s.noteCoverage(ctx, func(c *Coverage) {
		c.Refreshed = started
		c.Unlisted = unlisted
		c.Awaited = 0
	})
}

// listedAndUnknown returns what some directories list and the workspace lacks, and whether one of them could not be read.
func (s *Session) listedAndUnknown(ctx context.Context, directories []string) (refs []model.Ref, unlisted bool, err error) {
	for _, xui := range directories {
		listed, err := s.listDirectory(ctx, xui)
		unlisted = unlisted || err != nil
		for _, ref := range listed {
			record, err := s.w.Record(ctx, ref)
			if err != nil {
				return nil, false, err
			}
			if record.State == workspace.Gone {
				refs = append(refs, ref)
			}
		}
	}
	return refs, unlisted, nil
}
