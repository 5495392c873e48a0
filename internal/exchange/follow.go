package exchange

import (
	"context"
	"slices"
	"strings"
	"time"

	"mcadmin/internal/kinds"
	"mcadmin/internal/kinds/schema"
	"mcadmin/internal/sipid"
	"mcadmin/internal/workspace"
	"mcadmin/model"
)

const (
	// namedPatience and guessedPatience are the highest indexes tried for a user's document that was named, and for one that may not exist.
	namedPatience, guessedPatience = 4, 1
	// guessesPerKind is how many people are asked for a kind of document before a server that has shown none counts as having none.
	guessesPerKind = 50
)

func userRef(kind model.Kind, id string) model.Ref {
	return model.Ref{Kind: kind, ID: id, Index: model.AnyIndex}
}

// Pull fetches documents. With follow, it goes on until nothing new is named: to the groups of a profile, the members of a group,
// a person's documents in the other services, and the service configurations. Those that it cannot find are no failure.
func (s *Session) Pull(ctx context.Context, refs []model.Ref, follow bool) ([]Outcome, error) {
	return s.pullPeople(ctx, refs, nil, follow)
}

// pursuit is a pull that looks further than what it was given.
type pursuit struct {
	*run
	seen    map[model.Ref]bool
	people  []string // whose other documents are guessed at
	known   sipid.Set
	inUse   map[model.Kind]bool
	guessed map[model.Kind]int
}

// pullPeople is Pull, and also looks for the documents that some people have in every service.
func (s *Session) pullPeople(ctx context.Context, refs []model.Ref, people []string, follow bool) ([]Outcome, error) {
	started := time.Now()
	p := s.newPursuit(ctx)
	outcomes, err := p.pursue(p.fetchNew(p.run, refs, namedPatience), people, follow)
	if err != nil {
		return outcomes, err
	}
	return outcomes, s.notePull(ctx, started, outcomes, follow)
}

func (s *Session) newPursuit(ctx context.Context) *pursuit {
	p := &pursuit{run: s.pulling(ctx), seen: map[model.Ref]bool{}, known: sipid.Set{}}
	p.inUse = map[model.Kind]bool{}
	p.guessed = map[model.Kind]int{}
	return p
}

// pursue goes on from some outcomes, and returns them followed by the further ones.
func (p *pursuit) pursue(outcomes []Outcome, people []string, follow bool) (_ []Outcome, err error) {
	for _, o := range outcomes {
		if isGroup(o.Ref) && o.Result.OK() {
			p.known.Add(o.Ref.ID) // it is nobody's ID
		}
	}
	for _, id := range people {
		p.meet(id)
	}
	for got := outcomes; p.ctx.Err() == nil && (follow || p.people != nil); {
		var named []model.Ref
		if follow {
			if named, err = p.namedBy(got); err != nil {
				return outcomes, err
			}
		}
		got = p.fetchNew(p.run, named, namedPatience)
		got = slices.DeleteFunc(got, func(o Outcome) bool { return o.Result == Missing && o.Err == nil })
		got = append(got, p.guess(follow)...)
		if len(got) == 0 {
			break
		}
		outcomes = append(outcomes, got...)
	}
	return outcomes, p.ctx.Err()
}

func seenAs(ref model.Ref) model.Ref {
	ref.ID = sipid.Key(ref.ID)
	return ref
}

// fetchNew fetches those of some documents that have not been asked for yet.
func (p *pursuit) fetchNew(r *run, refs []model.Ref, patience int) []Outcome {
	var records []workspace.Record
	for _, ref := range refs {
		if !p.seen[seenAs(ref)] {
			p.seen[seenAs(ref)] = true
			records = append(records, workspace.Record{Entry: workspace.Entry{Ref: ref}})
		}
	}
	r.total.Add(int64(len(records)))
	outcomes := r.each(records, func(record workspace.Record) []Outcome { return r.pullNamed(record, patience) })
	p.remember(outcomes)
	return outcomes
}

func (p *pursuit) remember(outcomes []Outcome) {
	for _, o := range outcomes {
		p.seen[seenAs(o.Ref)] = true
		p.seen[seenAs(userRef(o.Ref.Kind, o.Ref.ID))] = true
		p.inUse[o.Ref.Kind] = p.inUse[o.Ref.Kind] || o.Result.OK()
	}
}

func (p *pursuit) meet(id string) {
	if p.known.Add(id) {
		p.people = append(p.people, id)
	}
}

// guess asks for the documents that people may have in other services, since no profile names those.
// A failure counts only where the server is known to have such documents.
func (p *pursuit) guess(withSystems bool) (outcomes []Outcome) {
	for _, kind := range slices.Concat(workspace.UserKinds(), kinds.WithScope(schema.Global)) {
		refs := p.guessesOf(kind, withSystems)
		// A run of its own, so that a server which refuses one whole service stops nothing else.
		got := p.fetchNew(p.quietly().pulling(p.ctx), refs, guessedPatience)
		outcomes = append(outcomes, slices.DeleteFunc(got, func(o Outcome) bool {
			return o.Result == Missing && o.Err == nil || o.Result == Failed && !p.inUse[kind]
		})...)
	}
	return outcomes
}

func (p *pursuit) guessesOf(kind model.Kind, withSystems bool) (refs []model.Ref) {
	if kinds.Of(kind).Scope == schema.Global {
		if withSystems {
			refs = append(refs, model.Ref{Kind: kind})
		}
		return refs
	}
	inUse := p.inUse[kind] || p.inUse[kinds.For(schema.ServiceConfiguration, kinds.Of(kind).Service)]
	for _, id := range p.people {
		if ref := userRef(kind, id); !p.seen[seenAs(ref)] && (inUse || p.guessed[kind] < guessesPerKind) {
			p.guessed[kind]++
			refs = append(refs, ref)
		}
	}
	return refs
}

// namedBy returns the documents that some which have just been fetched name, and notes the people among them.
func (p *pursuit) namedBy(outcomes []Outcome) ([]model.Ref, error) {
	refs := []model.Ref{{Kind: kinds.InFamily(schema.ServiceConfiguration)[0]}}
	ids := map[model.Kind][]string{}
	for _, o := range outcomes {
		ids[o.Ref.Kind] = append(ids[o.Ref.Kind], o.Ref.ID)
		if kinds.Of(o.Ref.Kind).Scope == schema.User && o.Result != Failed {
			p.meet(o.Ref.ID)
		}
	}
	for _, kind := range kinds.WithTables() {
		if ids[kind] == nil {
			continue
		}
		all, err := p.w.Facts(p.ctx, workspace.Filter{Kind: kind, IDs: ids[kind], Order: workspace.Unsorted})
		if err != nil {
			return nil, err
		}
		for _, f := range all {
			refs = append(refs, p.linksOf(f)...)
			refs = p.appendMembers(refs, f)
		}
	}
	return refs, nil
}

func (p *pursuit) linksOf(f *workspace.Facts) (refs []model.Ref) {
	groups := slices.Concat(f.Groups, f.Implicit)
	if f.Group != nil {
		groups = append(groups, f.Group.Constituents...)
	}
	for _, id := range groups {
		refs = append(refs, groupRef(id))
	}
	if f.Links == nil {
		return refs
	}
	for _, id := range f.Links.IDs {
		p.meet(id)
	}
	if f.Links.DefaultProfile.ID != "" {
		refs = append(refs, f.Links.DefaultProfile)
	}
	// Only the path counts: nothing is ever fetched from a host that a document names.
	if at := strings.Index(f.Links.LocationDocument, kinds.Of(kinds.Location).AUID+"/"); at >= 0 {
		if ref, ok := p.refOf(f.Links.LocationDocument[at:]); ok {
			refs = append(refs, ref)
		}
	}
	return refs
}

// appendMembers adds the profiles of a group's members: in its first service, and in each other for which an entry has an ID.
func (p *pursuit) appendMembers(refs []model.Ref, group *workspace.Facts) []model.Ref {
	for i, member := range group.Members {
		p.meet(member)
		for _, service := range kinds.Services() {
			kind := kinds.For(schema.Profile, service)
			if id := group.MemberID(i, service); id != "" {
				refs = append(refs, userRef(kind, id))
			} else if len(group.Group.Services) > 0 && service == group.Group.Services[0] {
				refs = append(refs, userRef(kind, member))
			}
		}
	}
	return refs
}
