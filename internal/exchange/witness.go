package exchange

import (
	"slices"
	"sync"

	"mcadmin/internal/workspace"
	"mcadmin/model"
	"mcadmin/xcapclient"
)

// witness asks a server for something that only the right one would serve.
type witness func() bool

// witnesses remembers, for one exchange, how the server has shown that it is the right one for each kind of document.
// Kinds count apart, since one part of a server can fail while the others work.
type witnesses struct {
	mu        sync.Mutex
	known     map[model.Kind]witness
	exhausted map[model.Kind]bool // none was found, and nothing has been served since
	searching sync.Mutex
}

func (w *witnesses) set(kind model.Kind, found witness) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.known == nil {
		w.known = map[model.Kind]witness{}
		w.exhausted = map[model.Kind]bool{}
	}
	w.known[kind] = found
	w.exhausted[kind] = found == nil
}

func (w *witnesses) get(kind model.Kind) (found witness, exhausted bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.known[kind], w.exhausted[kind]
}

func (r *run) documentWitness(client *xcapclient.Client, selector, etag string) witness {
	return func() bool {
		_, err := client.Get(r.ctx, selector, etag)
		return err == nil
	}
}

// fewOfAKind is how many documents of one kind are tried as witnesses. If the workspace
// has that many, it takes a directory to show that they have all been deleted at once.
const fewOfAKind = 8

func (r *run) serverIsRight(missing workspace.Record) bool {
	kind := missing.Ref.Kind
	if known, _ := r.witnesses.get(kind); known != nil && known() {
		return true
	}
	r.witnesses.searching.Lock()
	defer r.witnesses.searching.Unlock()
	if _, exhausted := r.witnesses.get(kind); exhausted {
		return false
	}
	found := r.findWitness(missing)
	r.witnesses.set(kind, found)
	return found != nil
}

func firstThatHolds(candidates []witness) witness {
	for _, candidate := range candidates {
		if candidate() {
			return candidate
		}
	}
	return nil
}

func (r *run) findWitness(missing workspace.Record) witness {
	client := r.client(missing.Ref)
	alike := r.knownDocuments(client, workspace.Filter{Kind: missing.Ref.Kind})
	if found := firstThatHolds(alike); found != nil {
		return found
	}
	directory := func() bool {
		_, err := r.listDirectory(r.ctx, "")
		return err == nil
	}
	listed, _ := r.listDirectory(r.ctx, "") // many servers have none
	if at := slices.IndexFunc(listed, func(d listedDocument) bool { return d.ref.Kind == missing.Ref.Kind }); at >= 0 {
		// What it lists of the kind it has to serve.
		ref := listed[at].ref
		return firstThatHolds([]witness{r.documentWitness(client, ref.Selector(r.template(ref)), "")})
	}
	if len(alike) >= fewOfAKind && len(listed) == 0 {
		return nil
	}
	candidates := []witness{func() bool {
		_, err := client.Capabilities(r.ctx)
		return err == nil
	}}
	for _, category := range []workspace.Category{workspace.System, workspace.Groups, workspace.Users} {
		candidates = append(candidates, r.knownDocuments(client, workspace.Filter{Category: category})...)
	}
	if r.servers.CMS == r.servers.GMS {
		candidates = append(candidates, directory)
	}
	return firstThatHolds(candidates)
}

// knownDocuments returns a few documents that a server has held as witnesses.
func (r *run) knownDocuments(client *xcapclient.Client, filter workspace.Filter) (all []witness) {
	filter.Limit = fewOfAKind
	for _, filter.State = range []workspace.State{workspace.Synced, workspace.Edited} {
		records, _ := r.w.Records(r.ctx, filter) // without them there are fewer witnesses
		for _, record := range records {
			if r.client(record.Ref) == client {
				all = append(all, r.documentWitness(client, r.selector(record), record.ETag))
			}
		}
	}
	return all
}
