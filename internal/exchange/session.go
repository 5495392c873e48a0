// Package exchange pulls documents from the servers and pushes drafts to them,
// merging what others have changed and never overwriting it.
package exchange

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"mcadmin/internal/connection"
	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/work"
	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/xcapclient"
)

// Session exchanges one workspace's documents with its servers.
type Session struct {
	// Progress is told of each document that is done.
	Progress work.Progress
	// AcceptMissing takes the server's word that a document is not there, without the evidence that is otherwise needed.
	AcceptMissing bool

	w        *workspace.Workspace
	settings workspace.Settings
	servers  connection.Servers
}

// Connect prepares a session from the workspace's settings. Adjust may change the clients' options, or be nil.
func Connect(ctx context.Context, w *workspace.Workspace, adjust func(*xcapclient.Options)) (*Session, error) {
	settings, err := w.Settings(ctx)
	if err != nil {
		return nil, err
	}
	servers, err := connection.Open(settings, adjust)
	if err != nil {
		return nil, err
	}
	return &Session{w: w, settings: settings, servers: servers}, nil
}

// quietly returns the session without its progress, for a pull within a push.
func (s *Session) quietly() *Session {
	quiet := *s
	quiet.Progress = nil
	return &quiet
}

// Close drops the session's connections.
func (s *Session) Close() { s.servers.Close() }

// Result is what became of one document.
type Result string

// The results.
const (
	Unchanged Result = "unchanged"
	Fetched   Result = "fetched"
	Updated   Result = "updated" // somebody else changed it
	Merged    Result = "merged"  // the same, and the draft took it in
	Removed   Result = "removed" // somebody else deleted it
	Missing   Result = "missing"
	Clashed   Result = "conflict"
	Pushed    Result = "pushed"
	Created   Result = "created"
	Deleted   Result = "deleted"
	Moved     Result = "moved"    // not sent, since it no longer is what was previewed
	Blocked   Result = "blocked"  // not sent, because of what is in it or what it waits for
	NotKept   Result = "not-kept" // accepted, but the server serves something else
	Failed    Result = "failed"
)

// OK reports whether nothing is left for the user to do.
func (r Result) OK() bool {
	return !slices.Contains([]Result{Missing, Clashed, Moved, Blocked, NotKept, Failed}, r)
}

// Outcome is the result for one document.
type Outcome struct {
	Ref    model.Ref `json:"document"`
	Name   string    `json:"name"`
	Result Result    `json:"result"`
	Detail string    `json:"detail,omitempty"`
	// Changes are what others changed; for NotKept, what the server left out.
	Changes []model.Change `json:"changes,omitempty"`
	// Suggestions are IDs that the server offers in place of one that is taken.
	Suggestions []string `json:"suggestions,omitempty"`
	Err         error    `json:"-"`
}

func failure(r workspace.Record, err error) Outcome {
	o := Outcome{Ref: r.Ref, Name: r.Title(), Result: Failed, Detail: err.Error(), Err: err}
	if refusal := (*xcapclient.StatusError)(nil); errors.As(err, &refusal) {
		o.Suggestions = refusal.Alternatives
	}
	return o
}

// Summarise counts outcomes by result, as in "3 pushed, 1 conflict".
func Summarise(outcomes []Outcome) string {
	counts, order := map[Result]int{}, []Result{}
	for _, o := range outcomes {
		counts[o.Result]++
		if counts[o.Result] == 1 {
			order = append(order, o.Result)
		}
	}
	parts := make([]string, len(order))
	for i, result := range order {
		words := map[Result]string{Clashed: "in conflict", Updated: "changed by others", Removed: "deleted by others", Missing: "not on the server", Moved: "to look at again", NotKept: "not kept by the server"}
		parts[i] = fmt.Sprint(counts[result], " ", cmp.Or(words[result], string(result)))
	}
	return cmp.Or(strings.Join(parts, ", "), "nothing to do")
}

func (s *Session) client(ref model.Ref) *xcapclient.Client {
	kind := kinds.Of(ref.Kind).Kind
	if ref.Kind == model.KindOther { // its ID is a selector
		for _, known := range schema.All() {
			if strings.HasPrefix(ref.ID, known.AUID+"/") {
				kind = known
			}
		}
	}
	if kind.Server == schema.GMS {
		return s.servers.GMS
	}
	return s.servers.CMS
}

func isGroup(ref model.Ref) bool { return kinds.Of(ref.Kind).Scope == schema.Group }

func groupRef(id string) model.Ref {
	return model.Ref{Kind: kinds.For(schema.GroupDocument, ""), ID: id}
}

func (s *Session) selector(r workspace.Record) string {
	return cmp.Or(r.Selector, r.Ref.Selector(s.settings.Get(workspace.PathKey(r.Ref.Kind))))
}
