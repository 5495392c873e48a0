package exchange

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"time"

	"mcadmin/internal/workspace"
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
