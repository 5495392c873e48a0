package exchange

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/xcapclient"
)

func (s *Session) pulling(ctx context.Context) *run {
	return &run{Session: s, ctx: ctx, kind: workspace.ActionPull, what: "Pulled from the server"}
}

// Refresh fetches what has changed of every document that the workspace knows.
func (s *Session) Refresh(ctx context.Context) ([]Outcome, error) {
	records, err := s.w.Records(ctx, workspace.Filter{})
	r := s.pulling(ctx)
	r.total.Add(int64(len(records)))
	return r.each(records, r.pull), err
}

// Pull fetches documents. With follow, it goes on to the groups of a profile, the members of a group,
// and the service configuration, until nothing new is named. Those that it cannot find are no failure.
func (s *Session) Pull(ctx context.Context, refs []model.Ref, follow bool) (outcomes []Outcome, err error) {
	r, seen := s.pulling(ctx), map[model.Ref]bool{}
	for round := 0; len(refs) > 0 && ctx.Err() == nil; round++ {
		var records []workspace.Record
		for _, ref := range refs {
			if !seen[ref] {
				seen[ref], records = true, append(records, workspace.Record{Entry: workspace.Entry{Ref: ref}})
			}
		}
		r.total.Add(int64(len(records)))
		got := r.each(records, r.pullNamed)
		if round > 0 {
			got = slices.DeleteFunc(got, func(o Outcome) bool { return o.Result == Missing })
		}
		outcomes, refs = append(outcomes, got...), nil
		if follow {
			if refs, err = s.namedBy(ctx, got, seen); err != nil {
				return outcomes, err
			}
		}
	}
	return outcomes, ctx.Err()
}

func (s *Session) namedBy(ctx context.Context, outcomes []Outcome, seen map[model.Ref]bool) ([]model.Ref, error) {
	ids := map[model.Kind][]string{model.KindProfile: {}, model.KindGroup: {}}
	for _, o := range outcomes {
		seen[o.Ref] = true
		if o.Ref.Kind == model.KindProfile {
			seen[model.Ref{Kind: model.KindProfile, ID: o.Ref.ID, Index: model.AnyIndex}] = true
		}
		if ids[o.Ref.Kind] != nil {
			ids[o.Ref.Kind] = append(ids[o.Ref.Kind], o.Ref.ID)
		}
	}
	refs := []model.Ref{{Kind: model.KindService}}
	for kind, list := range ids {
		facts, err := s.w.Facts(ctx, workspace.Filter{Kind: kind, IDs: list, Order: workspace.Unsorted})
		if err != nil {
			return nil, err
		}
		for _, f := range facts {
			for _, id := range slices.Concat(f.Groups, f.Implicit) {
				refs = append(refs, model.Ref{Kind: model.KindGroup, ID: id})
			}
			for _, id := range f.Members {
				refs = append(refs, model.Ref{Kind: model.KindProfile, ID: id, Index: model.AnyIndex})
			}
		}
	}
	return slices.DeleteFunc(refs, func(ref model.Ref) bool { return seen[ref] }), nil
}

// pullNamed fetches by a reference alone. For a user without an index it tries the profiles
// that are known and the lowest numbers, going on while it finds some, since XCAP cannot list them.
func (r *run) pullNamed(named workspace.Record) (outcomes []Outcome) {
	ref := named.Ref
	one := func(ref model.Ref) []Outcome {
		record, err := r.w.Record(r.ctx, ref)
		if err != nil {
			return []Outcome{failure(named, err)}
		}
		return r.pull(record)
	}
	if ref.Kind != model.KindProfile || ref.Index != model.AnyIndex {
		return one(ref)
	}
	known, err := r.w.Profiles(r.ctx, ref.ID)
	if err != nil {
		return []Outcome{failure(named, err)}
	}
	indexes := []int{1, 0}
	if !strings.Contains(r.settings.Get(workspace.PathKey(model.KindProfile)), "{index}") {
		indexes = nil
	}
	for _, profile := range known {
		indexes = append(indexes, profile.Ref.Index)
	}
	if indexes == nil {
		return one(model.Ref{Kind: model.KindOther, ID: ref.Selector(r.settings.Get(workspace.PathKey(ref.Kind)))})
	}
	const patience = 4 // numbers tried before a user counts as having no profile
	for i, probing := 0, len(indexes) > len(known); i < len(indexes); i++ {
		ref.Index = indexes[i]
		if slices.Index(indexes, ref.Index) < i {
			continue
		}
		o := one(ref)[0]
		if o.Result != Missing || o.Detail != "" {
			outcomes = append(outcomes, o)
		}
		if o.Result == Failed {
			break
		}
		if probing && ref.Index < 255 && (o.Result != Missing || len(outcomes) == 0 && ref.Index < patience) {
			indexes = append(indexes, ref.Index+1)
		}
	}
	if outcomes == nil {
		return []Outcome{{Ref: named.Ref, Name: ref.ID, Result: Missing, Detail: fmt.Sprintf("no profile numbered 0 to %d; name another as profile:ID#INDEX", patience)}}
	}
	return outcomes
}

func (r *run) pull(record workspace.Record) []Outcome {
	selector, etag := r.selector(record), record.ETag
	if record.InConflict || record.Sent != 0 || record.Location != workspace.Hash(r.client(record.Ref).URL(selector)) {
		etag = ""
	}
	theirs, unchanged, err := r.fetch(record, selector, etag)
	if err == nil && unchanged {
		return []Outcome{{Ref: record.Ref, Name: record.Title(), Result: Unchanged}}
	}
	if err == nil {
		err = theirs.parse(record.Ref, r.settings.Release())
	}
	if err != nil {
		return []Outcome{failure(record, err)}
	}
	ref := record.Ref
	if theirs.doc != nil && ref.Kind == model.KindOther { // asked for by its path; its content says what it is
		if own, err := theirs.doc.Ref(); err == nil {
			ref, theirs.selector = own, selector
		}
	}
	if theirs.doc != nil && record.State == workspace.Gone {
		theirs.content = workspace.Prepare(ref, theirs.doc)
	}
	var done *reconciler
	if err := r.store(func(tx *workspace.Tx) (err error) { done, err = reconcile(tx, ref, theirs); return err }); err != nil {
		return []Outcome{failure(record, err)}
	}
	return []Outcome{done.outcome}
}

// Discover lists the documents in a user's directory on both servers. An empty user means the one in the settings.
func (s *Session) Discover(ctx context.Context, xui string) (refs []model.Ref, err error) {
	xui = cmp.Or(xui, s.settings.Get(workspace.KeyDirectory), s.settings.Get(workspace.KeyUser), "sip:administrator@mcadmin.invalid")
	offered := false
	for _, client := range slices.Compact([]*xcapclient.Client{s.servers.CMS, s.servers.GMS}) {
		listed, err := client.Directory(ctx, xui)
		if refusal := (*xcapclient.StatusError)(nil); errors.As(err, &refusal) && !Hopeless(err) && !errors.Is(err, xcapclient.ErrForbidden) {
			continue
		} else if err != nil {
			return nil, err
		}
		offered = true
		for _, entry := range listed {
			if ref, ok := s.refOf(entry.Selector); ok {
				refs = append(refs, ref)
			}
		}
	}
	if !offered {
		return nil, ErrNoDirectory
	}
	return refs, nil
}

// ErrNoDirectory reports a server that cannot list its documents.
var ErrNoDirectory = errors.New("the server offers no directory; pull by ID instead, and follow references from there")

func (s *Session) refOf(selector string) (model.Ref, bool) {
	// A server that knows only the IETF's applications keeps ours in folders of one of those.
	if parts := strings.SplitN(selector, "/", 5); len(parts) == 5 && parts[0] == "resource-lists" && parts[1] == "users" {
		selector = strings.Join([]string{parts[3], "users", parts[2], parts[4]}, "/")
	}
	for _, info := range model.Kinds() {
		if ref, ok := model.MatchSelector(info.Kind, s.settings.Get(workspace.PathKey(info.Kind)), selector); ok {
			return ref, true
		}
		if strings.HasPrefix(selector, info.AUID+"/") {
			return model.Ref{Kind: model.KindOther, ID: selector}, true
		}
	}
	return model.Ref{}, false
}

// ParseList reads documents to pull, one a line or separated by spaces or commas. A bare ID may be a user's or a group's.
func ParseList(text string) (refs []model.Ref, bare map[string]bool, err error) {
	bare = map[string]bool{}
	for number, line := range strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n") {
		line = strings.TrimSpace(line)
		if strings.HasPrefix(line, "#") {
			continue
		}
		for _, word := range model.SplitIDs(line) {
			ref, err := model.ParseRef(word)
			if err == nil {
				refs = append(refs, ref)
				continue
			}
			id, idErr := model.ParseID(word)
			if idErr != nil || strings.HasPrefix(word, "profile:") {
				return nil, nil, fmt.Errorf("line %d: %w", number+1, err)
			}
			bare[id], refs = true, append(refs, model.Ref{Kind: model.KindProfile, ID: id, Index: model.AnyIndex}, model.Ref{Kind: model.KindGroup, ID: id})
		}
	}
	return refs, bare, nil
}

// PullList fetches what [ParseList] reads. A bare ID is missing only if it is neither a user's nor a group's.
func (s *Session) PullList(ctx context.Context, text string, follow bool) ([]Outcome, error) {
	refs, bare, err := ParseList(text)
	if err == nil && len(refs) == 0 {
		err = errors.New("the list names no ID")
	}
	if err != nil {
		return nil, err
	}
	outcomes, err := s.Pull(ctx, refs, follow)
	found := map[string]bool{}
	for _, o := range outcomes {
		found[o.Ref.ID] = found[o.Ref.ID] || o.Result != Missing
	}
	return slices.DeleteFunc(outcomes, func(o Outcome) bool {
		return o.Result == Missing && bare[o.Ref.ID] && (found[o.Ref.ID] || o.Ref.Kind == model.KindGroup)
	}), err
}
