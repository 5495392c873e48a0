// Package basis says what an answer rests on, and gives the fleet as the server has it.
package basis

import (
	"context"
	"errors"
	"fmt"
	"time"

	"mcadmin/internal/exchange"
	"mcadmin/internal/workspace"
)

// View is which versions of the documents an answer is about.
type View int

// The views.
const (
	WithDrafts View = iota
	OfServer
)

// Basis is how old and how complete the workspace's picture of the server is.
type Basis struct {
	exchange.Coverage
	Server string
	Drafts int
	// Pulled is false while the workspace has nothing from a server, so that its own documents are all there is to go by.
	Pulled bool
}

// Of returns a workspace's basis.
func Of(ctx context.Context, w *workspace.Workspace) (b Basis, err error) {
	var coverageErr, draftsErr, pulledErr error
	settings, err := w.Settings(ctx)
	b.Server = settings.Get(workspace.KeyCMS)
	b.Coverage, coverageErr = exchange.CoverageOf(ctx, w)
	b.Drafts, draftsErr = w.Count(ctx, workspace.Filter{Pending: true, EveryService: true})
	b.Pulled, pulledErr = w.HasExchanged(ctx)
	return b, errors.Join(err, coverageErr, draftsErr, pulledErr)
}

// staleAfter is the age from which an answer is no longer taken for today's.
const staleAfter = 24 * time.Hour

// IsDoubtful reports whether the server may well have something that the answer lacks.
func (b Basis) IsDoubtful(now time.Time) bool {
	return !b.Pulled || !b.IsComplete() || now.Sub(b.Refreshed) > staleAfter
}

// Describe says, in three short sentences, whose state an answer is about, how old that is, and how complete.
func (b Basis) Describe(view View, now time.Time) string {
	if !b.Pulled {
		return "From this workspace's own documents. Nothing has been pulled from a server."
	}
	return b.State(view) + " " + b.Age(now) + " " + b.Completeness()
}

// State says whose state an answer is about.
func (b Basis) State(view View) string {
	drafts := fmt.Sprintf("%d drafts", b.Drafts)
	if b.Drafts == 1 {
		drafts = "1 draft"
	}
	switch {
	case b.Drafts == 0:
		return "The server's state."
	case view == OfServer:
		return "The server's state, without this workspace's " + drafts + "."
	}
	return "The server's state with this workspace's " + drafts + "."
}

// Age says when the workspace was refreshed.
func (b Basis) Age(now time.Time) string {
	if b.Refreshed.IsZero() {
		return "Not refreshed as a whole, so its age is unknown."
	}
	return "Refreshed " + Ago(b.Refreshed, now) + "."
}

// Completeness says what the workspace may lack.
func (b Basis) Completeness() string {
	switch {
	case b.IsComplete():
		return "It has all that the directory lists."
	case b.Directories != nil:
		return "The directory was not read in full, so users and groups may be missing."
	case b.Following:
		return "Found by following references, so users in none of these groups are missing."
	}
	return "Refresh finds no new documents, so some may be missing; pull the directory."
}

// Ago says how long before now a time was.
func Ago(then, now time.Time) string {
	switch age := now.Sub(then); {
	case age < 2*time.Minute:
		return "just now"
	case age < 2*time.Hour:
		return fmt.Sprintf("%d minutes ago", age/time.Minute)
	case age < 48*time.Hour:
		return fmt.Sprintf("%d hours ago", age/time.Hour)
	default:
		return fmt.Sprintf("%d days ago", age/(24*time.Hour))
	}
}
